//! A weight counts as so many copies of its row.

use super::define::check;
use super::invariance::refit;
use super::trial::{Trial, as_matrix, select_rows};
use crate::check::{Check, Tier};
use crate::error::Result;
use crate::evidence::refusal;

pub(super) fn checks() -> Vec<Check> {
    let compared = |check: Check| check.well_posed().not_on("few_rows").seeded();
    let checks = [
        compared(check("same_for_unit_weights", "weights of 1 change nothing", |trial| {
            as_copies(trial, &[1])
        }))
        .unless("randomised")
        .once(),
        compared(check(
            "same_for_weights_as_copies",
            "a weight of n counts as n copies of its row",
            |trial| as_copies(trial, &[1, 4, 2]),
        ))
        .unless("randomised")
        .unless("order_dependent"),
        compared(check("same_for_zero_weights", "a row with the weight 0 counts as absent", |trial| {
            as_copies(trial, &[1, 1, 0])
        }))
        .unless("randomised")
        .unless("order_dependent"),
        check("refuses_bad_weights", "weights of a wrong number, all 0, or NaN give an error", bad)
            .in_tier(Tier::InvalidInput)
            .once(),
    ];
    checks.map(|check| check.of_targets().needs("weighted")).into()
}

/// The rows in the order of their labels, so that what is dealt out along them reaches every class.
pub(super) fn rows_by_class(trial: &Trial<'_>) -> Result<Vec<usize>> {
    let mut rows = Vec::from_iter(0..trial.x()?.rows());
    if let Ok(labels) = trial.labels() {
        rows.sort_by_key(|row| labels[*row]);
    }
    Ok(rows)
}

fn as_copies(trial: &mut Trial<'_>, cycle: &[usize]) -> Result<()> {
    let mut counts = vec![0; trial.x()?.rows()];
    rows_by_class(trial)?.into_iter().zip(cycle.iter().cycle()).for_each(|(row, count)| counts[row] = *count);
    let weighted =
        trial.fit.clone().with("weights", Vec::from_iter(counts.iter().map(|count| *count as f64)));
    let copies = Vec::from_iter(counts.iter().enumerate().flat_map(|(row, count)| vec![row; *count]));
    trial.fit = select_rows(&trial.fit, &copies);
    trial.model.call("fit", &trial.fit)?;
    trial.output = trial.answer(trial.method)?;
    let mut other = trial.model.fresh();
    other.call("fit_weighted", &weighted)?;
    let other = std::cell::RefCell::new(other);
    refit(trial, |trial| {
        let actual = as_matrix(&other.borrow_mut().call(trial.method, &trial.query)?)?;
        trial.equivalent(&format!("with the weights {cycle:?} in place of so many copies"), &actual)
    })
}

fn bad(trial: &mut Trial<'_>) -> Result<()> {
    let rows = trial.x()?.rows();
    let inputs = [
        ("a weight too few", vec![1.0; rows - 1]),
        ("a weight too many", vec![1.0; rows + 1]),
        ("weights that are all 0", vec![0.0; rows]),
        ("a weight of NaN", [vec![1.0; rows - 1], vec![f64::NAN]].concat()),
    ];
    inputs.into_iter().try_for_each(|(input, weights)| {
        refusal(input, trial.model.fresh().call("fit_weighted", &trial.fit.clone().with("weights", weights)))
    })
}
