//! Probabilities that mean what they say.

use super::groups::APART;
use super::measure::{STANDARD_ERRORS, measure};
use crate::check::Check;
use crate::error::Result;
use crate::evidence::ensure;
use crate::ml::checks::trial::Trial;
use crate::ml::kinds::Classifier;
use crate::ml::matrix::Matrix;
use crate::ml::statistics::{deviation, differences, mean};

/// How far a penalty or an average of neighbours may move a mean probability.
const ALLOWANCE: f64 = 0.05;

pub(super) fn checks() -> Vec<Check> {
    let checks = [
        measure(
            "probabilities_are_informative",
            "where the class is plain, it gets most of the probability",
            informative,
        )
        .planted(APART),
        measure(
            "probabilities_are_calibrated",
            "probabilities are neither surer nor less sure than the data",
            calibrated,
        )
        .unless("uncalibrated")
        .planted(&["planted_odds"]),
        measure(
            "probabilities_follow_shares",
            "the mean probability of a class is its share of the rows",
            shares,
        )
        .unless("uncalibrated")
        .planted(&["planted_shares"]),
    ];
    checks.map(|check| check.kind::<dyn Classifier>().needs("probabilities").unless("poor_score")).into()
}

fn probabilities(trial: &mut Trial<'_>) -> Result<Matrix> {
    let all = trial.answer("predict_probabilities")?;
    let (actual, expected) = ((all.rows(), all.columns()), (trial.output.rows(), trial.classes()?.len()));
    ensure!(actual == expected, "the probabilities have the shape {actual:?}, not {expected:?}");
    Ok(all)
}

fn informative(trial: &mut Trial<'_>) -> Result<()> {
    let all = probabilities(trial)?;
    let truth = trial.query.get::<Vec<i64>>("truth")?;
    let own = mean(&Vec::from_iter(truth.iter().enumerate().map(|(row, class)| all[(row, *class as usize)])));
    let even = 1.0 / all.columns() as f64;
    let least = even + (1.0 - even) * if trial.has("uncalibrated") { 0.05 } else { 0.5 };
    ensure!(own >= least, "the true class gets {own:.3} on average, where a blind guess gives {even:.3}");
    Ok(())
}

/// Compares means, so that a full-grown tree passes: it says only 0 or 1, but each as often as it should.
fn same_on_average(what: &str, actual: &[f64], expected: &[f64]) -> Result<()> {
    // The training rows and the query, which are as many, each add their share of chance.
    let error = deviation(&differences(actual, expected)) * (2.0 / actual.len() as f64).sqrt();
    let (actual, expected) = (mean(actual), mean(expected));
    let near = (actual - expected).abs() <= ALLOWANCE + STANDARD_ERRORS * error;
    ensure!(near, "{what} gets {actual:.3} on average, but its true chance is {expected:.3}");
    Ok(())
}

fn calibrated(trial: &mut Trial<'_>) -> Result<()> {
    let all = probabilities(trial)?;
    let chances = trial.query.get::<Vec<f64>>("chances")?.iter().enumerate();
    let (actual, expected): (Vec<f64>, Vec<f64>) = chances
        .map(|(row, chance)| (all[(row, usize::from(*chance > 0.5))], chance.max(1.0 - chance)))
        .unzip();
    same_on_average("the likelier class", &actual, &expected)
}

fn shares(trial: &mut Trial<'_>) -> Result<()> {
    let all = probabilities(trial)?;
    same_on_average("the rarer class", &all.column(1), trial.query.get::<Vec<f64>>("chances")?)
}
