//! On easy data, a model does better than one that learns next to nothing.

use super::define::check;
use super::trial::Trial;
use crate::check::Check;
use crate::error::Result;
use crate::evidence::ensure;
use crate::ml::kinds::{Classifier, Clusterer, Forecaster, NOISE, Transformer};
use crate::ml::matrix::Matrix;
use crate::ml::statistics::mean;

pub(super) fn checks() -> Vec<Check> {
    let checks = [
        // One feature says nothing to a model of proportions, or to one without an intercept.
        check("beats_majority", "it beats the commonest label on easy data", beats_majority)
            .kind::<dyn Classifier>()
            .not_on("one_feature")
            .easy(),
        check("beats_mean", "it beats the mean of the targets on easy data", beats_mean).of_numbers().easy(),
        check("learns_season", "it beats the mean on a plainly seasonal series", beats_mean)
            .kind::<dyn Forecaster>()
            .needs("seasonal")
            .on("periodic"),
        check("uses_exogenous", "it beats the mean where exogenous data decide the series", beats_mean)
            .kind::<dyn Forecaster>()
            .on("exogenous"),
        check("learns_constant", "it predicts a constant target", |trial| {
            let constant = mean(&trial.y()?);
            trial
                .no_output(|value| (value - constant).abs() > 0.1 * constant.abs())
                .map_err(|evidence| format!("{evidence}, though every target is {constant:?}").into())
        })
        .of_numbers()
        .on("constant_target"),
        check("finds_groups", "it finds groups that lie well apart better than chance", finds_groups)
            .kind::<dyn Clusterer>()
            .easy()
            .not_on("real"),
        check(
            "keeps_rows_apart",
            "rows from groups that lie well apart do not all get one output",
            |trial| {
                let rows = trial.output.to_rows();
                ensure!(rows.iter().any(|row| *row != rows[0]), "every row gives {:?}", rows.first());
                Ok(())
            },
        )
        .kind::<dyn Transformer>()
        .easy()
        .not_on("one_feature"),
    ];
    checks.map(|check| check.unless("poor_score")).into()
}

fn beats_majority(trial: &mut Trial<'_>) -> Result<()> {
    let truth = trial.query.get::<Vec<i64>>("truth")?;
    let right =
        truth.iter().zip(trial.output.values()).filter(|(truth, label)| **truth as f64 == **label).count();
    let count = |label: &i64| truth.iter().filter(|other| *other == label).count();
    let trivial = truth.iter().map(count).max().unwrap_or(0);
    ensure!(right > trivial, "{right} of {} rows are right; one label for all gets {trivial}", truth.len());
    Ok(())
}

fn beats_mean(trial: &mut Trial<'_>) -> Result<()> {
    let (truth, level) = (trial.query.get::<Vec<f64>>("truth")?, mean(&trial.y()?));
    let error = |answer: &Matrix| {
        let squares = truth.iter().zip(answer.values()).map(|(truth, value)| (truth - value).powi(2));
        mean(&squares.collect::<Vec<f64>>()).sqrt()
    };
    let (actual, trivial) = (error(&trial.output), error(&trial.output.map(|_| level)));
    ensure!(actual < 0.95 * trivial, "the root mean squared error is {actual:?}; the mean's is {trivial:?}");
    Ok(())
}

/// By the adjusted Rand index, which is 0 for chance and does not need the right number of clusters.
fn finds_groups(trial: &mut Trial<'_>) -> Result<()> {
    let rows: Vec<_> = trial.query.get::<Vec<i64>>("truth")?.iter().zip(trial.output.values()).collect();
    let (mut pairs, mut grouped, mut clustered, mut both) = (0.0, 0.0, 0.0, 0.0);
    for (at, a) in rows.iter().enumerate() {
        for b in &rows[..at] {
            let (one_group, one_cluster) = (a.0 == b.0, a.1 == b.1 && *a.1 != NOISE as f64);
            pairs += 1.0;
            grouped += f64::from(one_group);
            clustered += f64::from(one_cluster);
            both += f64::from(one_group && one_cluster);
        }
    }
    let chance = grouped * clustered / pairs;
    let index = (both - chance) / ((grouped + clustered) / 2.0 - chance);
    ensure!(index > 0.15, "the adjusted Rand index is {index:.2}, where chance gives 0 and the truth 1");
    Ok(())
}
