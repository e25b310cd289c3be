//! An output has the size that was asked for.

use std::collections::BTreeSet;

use super::define::check;
use super::trial::Trial;
use crate::check::Check;
use crate::error::Result;
use crate::evidence::ensure;
use crate::ml::kinds::{Clusterer, MultiRegressor, NOISE, Transformer};
use crate::ml::matrix::Matrix;

pub(super) fn checks() -> Vec<Check> {
    let declared = |check: Check| check.when(|estimator, _| estimator.output_size.is_some());
    vec![
        declared(check("has_asked_columns", "the output has as many columns as were asked for", |trial| {
            let (actual, asked) = (trial.output.columns(), asked(trial));
            ensure!(actual == asked, "{asked} columns were asked for, but there are {actual}");
            Ok(())
        }))
        .kind::<dyn Transformer>(),
        declared(check("has_asked_clusters", "there are as many clusters as were asked for", clusters))
            .kind::<dyn Clusterer>()
            .easy(),
        check("one_column_per_target", "the output has a column for each target, be they 1, 2 or 4", columns)
            .kind::<dyn MultiRegressor>()
            .once(),
        check("same_for_target_order", "the order of the targets does not matter", |trial| {
            let swapped = trial.fit.get::<Matrix>("y")?.select_columns(&[1, 0]);
            let actual = trial.rerun(&trial.fit.clone().with("y", swapped), &trial.query)?;
            ensure!(actual.columns() == 2, "2 targets gave {} columns", actual.columns());
            trial.equivalent("with the targets swapped", &actual.select_columns(&[1, 0]))
        })
        .kind::<dyn MultiRegressor>()
        .unless("randomised")
        .seeded()
        .once(),
        check("same_in_large_query", "a query of hundreds of rows gives what a small one gives", |trial| {
            trial.each_query(large_query)
        })
        .of_rows()
        .unless("transductive")
        .unless("row_context")
        .once(),
    ]
}

fn asked(trial: &Trial<'_>) -> usize {
    trial.estimator().output_size.unwrap_or_default()
}

fn clusters(trial: &mut Trial<'_>) -> Result<()> {
    let all = trial.ask_about(trial.x()?)?;
    let used = BTreeSet::from_iter(all.values().iter().map(|at| *at as i64).filter(|at| *at != NOISE)).len();
    ensure!(
        used == asked(trial),
        "{} clusters were asked for, but the training rows have {used}",
        asked(trial)
    );
    if trial.has("probabilities") {
        let columns = trial.answer("predict_probabilities")?.columns();
        ensure!(columns == used, "{used} clusters gave {columns} columns of probabilities");
    }
    Ok(())
}

fn columns(trial: &mut Trial<'_>) -> Result<()> {
    let y = trial.fit.get::<Matrix>("y")?;
    for targets in [&[0, 1][..], &[1], &[0, 1, 1, 0]] {
        let actual =
            trial.rerun(&trial.fit.clone().with("y", y.select_columns(targets)), &trial.query)?.columns();
        ensure!(actual == targets.len(), "{} targets gave {actual} columns", targets.len());
    }
    Ok(())
}

/// Just over a power of two, where code that works in blocks has a few rows left over.
fn large_query(trial: &mut Trial<'_>) -> Result<()> {
    let x = trial.query_x()?;
    let rows = Vec::from_iter((0..x.rows()).cycle().take(259));
    let answer = trial.ask_about(x.select_rows(&rows))?;
    ensure!(answer.rows() == rows.len(), "{} rows gave {} outputs", rows.len(), answer.rows());
    // The last copy of each row.
    let last = Vec::from_iter((0..x.rows()).filter_map(|row| rows.iter().rposition(|other| *other == row)));
    trial.equivalent("at the end of a query of 259 rows", &answer.select_rows(&last))
}
