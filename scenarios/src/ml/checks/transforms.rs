//! What a transformer's output is like, and the way back from it.

use super::define::check;
use super::trial::Trial;
use crate::check::Check;
use crate::error::Result;
use crate::evidence::ensure;
use crate::ml::kinds::Transformer;
use crate::ml::statistics::{covariance, magnitude, mean, range};

pub(super) fn checks() -> Vec<Check> {
    let checks = [
        check("keeps_its_width", "every query gives the same number of columns, and at least one", |trial| {
            let (trained, asked) = (trial.ask_about(trial.x()?)?.columns(), trial.output.columns());
            ensure!(
                trained == asked && asked > 0,
                "the training rows give {trained} columns, the query {asked}"
            );
            Ok(())
        }),
        check("inverse_restores_input", "the inverse of the output is the input", |trial| {
            let (x, restored) = (trial.query_x()?, trial.answer("inverse_transform")?);
            let slack = trial.slack(x.values(), trial.tolerance());
            trial.within("after `transform` and `inverse_transform`", &restored, &x, slack)
        })
        .needs("inverse")
        .unless("lossy")
        .not_on("missing_values"),
        check("inverse_keeps_output", "the inverse of an output transforms to that output", |trial| {
            let restored = trial.answer("inverse_transform")?;
            let actual = trial.ask_about(restored)?;
            let slack = trial.slack(trial.output.values(), trial.tolerance());
            trial.within("after `inverse_transform` and `transform`", &actual, &trial.output, slack)
        })
        .needs("inverse")
        .needs("lossy")
        .well_posed(),
        check("output_is_centred", "each column of the transformed training rows has the mean 0", centred)
            .needs("centres")
            .not_on("missing_values"),
        check(
            "output_has_unit_variance",
            "each column of the transformed training rows has the variance 1",
            unit,
        )
        .needs("unit_variance")
        .not_on("missing_values")
        .not_on("rank_deficient"),
        check(
            "output_is_uncorrelated",
            "the columns of the transformed training rows are uncorrelated",
            uncorrelated,
        )
        .needs("decorrelates")
        .not_on("missing_values")
        .not_on("rank_deficient")
        .not_on("one_feature"),
        check(
            "constant_is_not_amplified",
            "a feature that was constant is not blown up by a small change",
            constant,
        )
        .on("constant")
        .unless("transductive")
        .unless("integers_only"),
    ];
    checks.map(Check::kind::<dyn Transformer>).into()
}

fn training_columns(trial: &mut Trial<'_>) -> Result<Vec<Vec<f64>>> {
    let output = trial.ask_about(trial.x()?)?;
    Ok((0..output.columns()).map(|column| output.column(column)).collect())
}

fn centred(trial: &mut Trial<'_>) -> Result<()> {
    let columns = training_columns(trial)?;
    let slack = trial.tolerance().max(1e-5) * magnitude(&columns.concat()) + 1e-12;
    for (at, column) in columns.iter().enumerate() {
        ensure!(mean(column).abs() <= slack, "column {at} has the mean {:?}", mean(column));
    }
    Ok(())
}

fn unit(trial: &mut Trial<'_>) -> Result<()> {
    for (at, column) in training_columns(trial)?.iter().enumerate() {
        let (variance, rows) = (covariance(column, column), column.len() as f64);
        // Either divisor will do.
        let fits = [variance, variance * rows / (rows - 1.0)].iter().any(|real| (real - 1.0).abs() <= 1e-3);
        ensure!(fits, "column {at} has the variance {variance:?}");
    }
    Ok(())
}

fn uncorrelated(trial: &mut Trial<'_>) -> Result<()> {
    let (columns, limit) = (training_columns(trial)?, trial.tolerance().max(1e-3));
    for (later, b) in columns.iter().enumerate() {
        for (first, a) in columns[..later].iter().enumerate() {
            let correlation = covariance(a, b) / (covariance(a, a) * covariance(b, b)).sqrt();
            let fine = correlation.is_nan() || correlation.abs() <= limit;
            ensure!(fine, "columns {first} and {later} have the correlation {correlation:?}");
        }
    }
    Ok(())
}

/// Dividing by a deviation that is only rounding noise leaves the training rows looking fine.
fn constant(trial: &mut Trial<'_>) -> Result<()> {
    let (train, mut query) = (trial.x()?, trial.query_x()?);
    for cell in query.cells().filter(|cell| range(&train.column(cell.1)) == 0.0) {
        query[cell] += 0.01;
    }
    let (actual, limit) = (trial.ask_about(query)?, 1e6 * trial.input_size().max(1.0));
    match actual.find(|value| value.is_nan() || value.abs() > limit) {
        Some(cell) => {
            let place = trial.place(&actual, cell);
            Err(format!("with 0.01 added to the constant feature, {place} gives {:?}", actual[cell]).into())
        }
        None => Ok(()),
    }
}
