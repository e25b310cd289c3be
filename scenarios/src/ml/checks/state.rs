//! A model's answers depend on its seed and its last fit, and on nothing else.

use super::agreement::slack;
use super::trial::{Trial, as_matrix, ask, select_rows};
use super::{check, ensure};
use crate::{Args, Check, Instance, Matrix, Result, Scenario};

pub(super) fn checks() -> Vec<Check> {
    vec![
        Check::new("same_when_repeated", "asking again gives the same answer, ties included", when_repeated)
            .of_all(),
        check("same_for_any_seed", "a model that is not tagged `randomised` ignores its seed", |trial| {
            let mut other = trial.model.reseeded(trial.rng.next_u64());
            other.call("fit", &trial.fit)?;
            trial.identical("with another seed", &ask(&mut other, &trial.query)?)
        })
        .of_all()
        .unless("randomised"),
        check(
            "same_after_other_queries",
            "answering a query changes nothing in the model",
            after_other_queries,
        )
        .of_all()
        .unless("transductive"),
        check("same_after_refit", "a fit forgets any earlier fit", after_refit).of_all(),
        check("same_after_reload", "a saved and loaded model gives the same answers", |trial| {
            let bytes = trial.model.call("save", &trial.fit)?.get::<Vec<u8>>()?.clone();
            let mut loaded = trial.model.fresh();
            loaded.call("load", &Args::new().with("bytes", bytes))?;
            let expected = Answers::of(trial);
            expected
                .compare(trial, "after loading", Some(&mut loaded))
                .map_err(|e| format!("once loaded, {e}").into())
        })
        .of_all()
        .needs("serialisable"),
    ]
}

/// The answers of the optional methods that a model has. One that fails is for its own check to report.
struct Answers(Vec<(&'static str, Matrix)>);

impl Answers {
    fn of(trial: &mut Trial<'_>) -> Answers {
        let methods = [
            ("probabilities", "predict_probabilities"),
            ("intervals", "predict_interval"),
            ("in_sample", "predict_in_sample"),
        ];
        let answer = |(tag, method)| trial.has(tag).then(|| Some((method, trial.answer(method).ok()?)))?;
        Answers(methods.into_iter().filter_map(answer).collect())
    }

    /// Asks `other`, or else the trial's own model, for the main answer and for each of these.
    fn compare(&self, trial: &mut Trial<'_>, change: &str, other: Option<&mut Instance>) -> Result<()> {
        let model = other.unwrap_or(trial.model);
        let main = ask(model, &trial.query)?;
        let answer = |(method, _): &(&str, Matrix)| as_matrix(&model.call(method, &trial.query)?);
        let answers: Vec<Matrix> = self.0.iter().map(answer).collect::<Result<_>>()?;
        trial.identical(change, &main)?;
        self.0.iter().zip(answers).try_for_each(|((method, expected), actual)| {
            let change = format!("from `{method}` {change}");
            trial.within(&change, &actual, expected, slack(expected.values(), 0.0))
        })
    }
}

/// A tie that is broken by a coin's toss survives 24 tries once in 16 million.
fn tries(scenario: &Scenario) -> usize {
    if scenario.has("ties") && !scenario.has("real") { 24 } else { 2 }
}

fn when_repeated(instance: &mut Instance, scenario: &Scenario) -> Result<()> {
    let trial = &mut Trial::start(instance, scenario)?;
    let expected = Answers::of(trial);
    (0..tries(scenario)).try_for_each(|_| expected.compare(trial, "when asked again", None))
}

pub(crate) fn same_for_same_seed(instance: &mut Instance, scenario: &Scenario) -> Result<()> {
    let trial = &mut Trial::start(instance, scenario)?;
    let expected = Answers::of(trial);
    (0..tries(scenario) / 2).try_for_each(|_| {
        let mut other = trial.model.fresh();
        other.call("fit", &trial.fit)?;
        expected.compare(trial, "after a new fit with the same seed", Some(&mut other))
    })
}

fn after_other_queries(trial: &mut Trial<'_>) -> Result<()> {
    let (expected, before) = (Answers::of(trial), trial.attributes().ok());
    if trial.is_forecaster() {
        // One that was given its horizon at fit may refuse another.
        let _ = ask(trial.model, &select_rows(&trial.query, &[0]).with("horizon", 1_usize));
    } else {
        trial.ask_about(trial.x()?)?;
    }
    expected.compare(trial, "after another query", None)?;
    for (before, after) in before.into_iter().flatten().zip(trial.attributes().unwrap_or_default()) {
        let changed = before.1.iter().zip(&after.1).position(|(a, b)| a.to_bits() != b.to_bits());
        if let Some(at) = changed {
            return Err(format!(
                "a query changed `{}[{at}]` from {:?} to {:?}",
                after.0, before.1[at], after.1[at]
            )
            .into());
        }
        ensure!(before.1.len() == after.1.len(), "a query changed the length of `{}`", after.0);
    }
    Ok(())
}

fn after_refit(trial: &mut Trial<'_>) -> Result<()> {
    // The same values in other places are as valid as the scenario's own, whatever the estimator needs.
    let earlier = if trial.is_forecaster() {
        let y = trial.y()?;
        trial.fit.clone().with("y", y.iter().rev().map(|value| value * 0.5).collect::<Vec<f64>>())
    } else {
        let x = trial.x()?;
        let columns = Vec::from_iter((0..x.columns()).rev());
        let x = x.select_rows(&trial.shuffled(x.rows())).select_columns(&columns);
        let factor = if trial.has("integers_only") { 2.0 } else { 0.5 };
        trial.fit.clone().with("x", x.map(|value| value * factor))
    };
    let (expected, mut other) = (Answers::of(trial), trial.model.fresh());
    // Whether that fit works or not, the next must leave no trace of it.
    let _ = other.call("fit", &earlier);
    other.call("fit", &trial.fit)?;
    expected.compare(trial, "if the model was fitted on other data before", Some(&mut other))
}
