//! Data that is valid but leaves next to nothing to learn gives an answer or an error, never a panic.
//!
//! Each input is cut from the plainest scenario, so that its values are of the sort that the estimator takes.

use super::define::check;
use super::trial::{IN_SAMPLE, INTERVALS, PROBABILITIES, Trial, as_matrix, main_method, select_rows};
use crate::check::Check;
use crate::error::Result;
use crate::evidence::{brief, ensure, refusal};
use crate::instance::Instance;
use crate::ml::kinds::{Classifier, Forecaster, Transformer};
use crate::ml::matrix::Matrix;
use crate::scenario::Scenario;
use crate::value::Args;

pub(super) fn checks() -> Vec<Check> {
    let checks = [
        check("handles_one_row", "a fit of one row gives an answer or an error", |trial| {
            handles(trial, "one row", select_rows(&trial.fit, &one_of_each_class(trial)?[..1]))
        })
        .of_rows(),
        check("handles_two_rows", "a fit of two rows gives an answer or an error", |trial| {
            handles(trial, "two rows", select_rows(&trial.fit, &one_of_each_class(trial)?))
        })
        .of_rows(),
        check("handles_one_class", "a fit of one class gives that class or an error", one_class)
            .kind::<dyn Classifier>()
            .kind::<dyn Transformer>()
            .when(|estimator, _| estimator.is::<dyn Classifier>() || estimator.tags.contains(&"supervised")),
        check(
            "handles_one_weighted_class",
            "weights that leave one class give an answer or an error",
            |trial| {
                let (labels, least) = (trial.labels()?, trial.classes()?[0]);
                let weights = Vec::from_iter(labels.iter().map(|label| f64::from(*label == least)));
                handles(
                    trial,
                    "weights of 0 for all but one class",
                    trial.fit.clone().with("weights", weights),
                )
            },
        )
        .kind::<dyn Classifier>()
        .needs("weighted"),
        check("handles_constant_features", "a fit of equal rows gives an answer or an error", |trial| {
            let x = trial.x()?;
            handles(trial, "equal rows", trial.fit.clone().with("x", x.select_rows(&vec![0; x.rows()])))
        })
        .of_rows(),
        check(
            "handles_rank_one",
            "a fit of features that are all alike gives an answer or an error",
            |trial| {
                let x = trial.x()?;
                handles(
                    trial,
                    "equal features",
                    trial.fit.clone().with("x", x.select_columns(&vec![0; x.columns()])),
                )
            },
        )
        .of_rows()
        .not_on("one_feature"),
        check("handles_zeros", "a fit of nothing but zeros gives an answer or an error", zeros)
            .of_all()
            .unless("positive_only")
            .unless("proportions_only"),
        check("handles_short_series", "a series of a few values gives an answer or an error", |trial| {
            (1..=3).try_for_each(|length| shortened(trial, length))
        })
        .kind::<dyn Forecaster>(),
        check("handles_short_season", "a series of under two seasons gives an answer or an error", |trial| {
            let period = *trial.fit.get::<usize>("period")?;
            [period - 1, period, period + 1, 2 * period - 1, 2 * period]
                .into_iter()
                .try_for_each(|n| shortened(trial, n))
        })
        .kind::<dyn Forecaster>()
        .needs("seasonal")
        .on("periodic"),
    ];
    checks.map(Check::once).into()
}

/// The first row of the least label and of the greatest, or else the first two.
fn one_of_each_class(trial: &Trial<'_>) -> Result<[usize; 2]> {
    let Ok(labels) = trial.labels() else { return Ok([0, 1]) };
    let first =
        |label: Option<&i64>| labels.iter().position(|other| Some(other) == label).ok_or("there is no row");
    Ok([first(labels.iter().min())?, first(labels.iter().max())?])
}

fn one_class(trial: &mut Trial<'_>) -> Result<()> {
    let labels = vec![trial.classes()?[0]; trial.x()?.rows()];
    handles(trial, "one class", trial.fit.clone().with("y", labels))
}

fn zeros(trial: &mut Trial<'_>) -> Result<()> {
    if let Ok(x) = trial.x() {
        handles(trial, "features of 0", trial.fit.clone().with("x", x.map(|_| 0.0)))?;
    }
    match trial.y() {
        Ok(y) if !trial.has("positive_target_only") => {
            handles(trial, "targets of 0", trial.fit.clone().with("y", vec![0.0; y.len()]))
        }
        _ => Ok(()),
    }
}

fn shortened(trial: &Trial<'_>, length: usize) -> Result<()> {
    let fit = select_rows(&trial.fit, &Vec::from_iter(0..length));
    let (y, period) = (fit.get::<Vec<f64>>("y")?, fit.optional::<usize>("period")?.unwrap_or(&1));
    handles(trial, &format!("the series {} with the period {period}", brief(y)), fit.clone())
}

fn handles(trial: &Trial<'_>, input: &str, fit: Args) -> Result<()> {
    let query = if trial.has("transductive") { &fit } else { &trial.query };
    usable(input, &mut trial.model.fresh(), &fit, query)
}

pub(crate) fn answers_or_refuses(input: &str, model: &mut Instance, scenario: &Scenario) -> Result<()> {
    let (fit, query) =
        (scenario.args("fit", model.estimator())?, scenario.args("predict", model.estimator())?);
    usable(input, model, fit, query)
}

/// NaN is no answer, and nor is a label that the model never saw.
fn usable(input: &str, model: &mut Instance, fit: &Args, query: &Args) -> Result<()> {
    let method = if fit.get::<Vec<f64>>("weights").is_ok() { "fit_weighted" } else { "fit" };
    if let Err(error) = model.call(method, fit) {
        return refusal(input, Err(error));
    }
    let estimator = model.estimator().clone();
    let asked =
        query.get::<usize>("horizon").copied().or_else(|_| query.get::<Matrix>("x").map(Matrix::rows))?;
    let optional = [PROBABILITIES, INTERVALS, IN_SAMPLE].into_iter().filter(|(tag, _)| estimator.has(tag));
    for method in [main_method(&estimator)].into_iter().chain(optional.map(|(_, method)| method)) {
        let answer = match model.call(method, query) {
            Ok(answer) => as_matrix(&answer)?,
            Err(error) => {
                refusal(input, Err(error))?;
                continue;
            }
        };
        // So little data may leave the spread unknown, and no step with a fitted value.
        if method == INTERVALS.1 || method == IN_SAMPLE.1 {
            continue;
        }
        ensure!(
            answer.rows() == asked,
            "given {input}, `{method}` gives {} outputs, not {asked}",
            answer.rows()
        );
        let labels =
            fit.get::<Vec<i64>>("y").ok().filter(|_| method == "predict" && estimator.is::<dyn Classifier>());
        let unknown = |value: f64| labels.is_some_and(|labels| !labels.contains(&(value as i64)));
        if let Some(cell) = answer.find(|value| !value.is_finite() || unknown(value)) {
            return Err(format!(
                "given {input}, there was no error, but `{method}` gives {:?}",
                answer[cell]
            )
            .into());
        }
    }
    Ok(())
}
