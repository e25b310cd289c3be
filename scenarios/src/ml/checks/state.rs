//! A model's answers depend on its seed and its last fit, and on nothing else.

use super::answers::Answers;
use super::define::check;
use super::trial::{Trial, ask, select_rows};
use crate::check::Check;
use crate::error::Result;
use crate::instance::Instance;
use crate::ml::kinds::Forecaster;
use crate::ml::matrix::Matrix;
use crate::scenario::Scenario;
use crate::value::Args;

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
        .seeded()
        .unless("randomised"),
        check(
            "same_after_other_queries",
            "answering a query changes nothing in the model",
            after_other_queries,
        )
        .of_all()
        .unless("transductive"),
        check("same_after_refit", "a fit forgets any earlier fit", after_refit).of_all().seeded(),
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
    let query = if trial.is_forecaster() {
        select_rows(&trial.query, &[0]).with("horizon", 1_usize)
    } else {
        trial.query.clone().with("x", trial.x()?)
    };
    let (expected, mut other) = (Answers::of(trial), trial.model.fresh());
    other.call("fit", &trial.fit)?;
    for model in [&mut *trial.model, &mut other] {
        // A forecaster that was given its horizon at fit may refuse another.
        if let Err(error) = ask(model, &query)
            && !model.estimator().is::<dyn Forecaster>()
        {
            return Err(error);
        }
    }
    expected.compare(trial, "after another query", None)?;
    if trial.has_second("unseeded") {
        return Ok(());
    }
    expected.compare(trial, "if another query comes first", Some(&mut other))
}

fn after_refit(trial: &mut Trial<'_>) -> Result<()> {
    let (expected, mut other) = (Answers::of(trial), trial.model.fresh());
    // The first finds what is set up only once; the second, a warm start from a fit of the same shape.
    let alike = rearranged(trial)?;
    for earlier in [reshaped(trial, &alike)?, alike] {
        // Whether that fit works or not, the next must leave no trace of it.
        let _ = other.call("fit", &earlier);
    }
    other.call("fit", &trial.fit)?;
    expected.compare(trial, "if the model was fitted on other data before", Some(&mut other))
}

/// The same values in other places, which are as valid as the scenario's own, whatever the estimator needs.
fn rearranged(trial: &mut Trial<'_>) -> Result<Args> {
    if trial.is_forecaster() {
        let y: Vec<f64> = trial.y()?.iter().rev().map(|value| value * 0.5).collect();
        return Ok(trial.fit.clone().with("y", y));
    }
    let x = trial.x()?;
    let columns = Vec::from_iter((0..x.columns()).rev());
    let x = x.select_rows(&trial.shuffled(x.rows())).select_columns(&columns);
    let factor = if trial.has("integers_only") { 2.0 } else { 0.5 };
    Ok(trial.fit.clone().with("x", x.map(|value| value * factor)))
}

/// A row fewer, and other labels, targets, features or period.
fn reshaped(trial: &Trial<'_>, fit: &Args) -> Result<Args> {
    if trial.is_forecaster() {
        let period = fit.optional::<usize>("period")?.map_or(2, |period| period + 1);
        return Ok(select_rows(fit, &Vec::from_iter(1..trial.y()?.len())).with("period", period));
    }
    let fit = select_rows(fit, &Vec::from_iter(1..trial.x()?.rows()));
    let x = fit.get::<Matrix>("x")?;
    let narrower = x.select_columns(&Vec::from_iter(usize::from(x.columns() > 1)..x.columns()));
    let fit = fit.clone().with("x", narrower);
    Ok(match (fit.get::<Vec<i64>>("y"), fit.get::<Vec<f64>>("y")) {
        (Ok(labels), _) => fit.clone().with("y", Vec::from_iter(labels.iter().map(|label| label + 2))),
        (_, Ok(targets)) => fit.clone().with("y", Vec::from_iter(targets.iter().map(|target| target * 0.5))),
        _ => fit,
    })
}
