//! Where answers tie, the order of the training rows does not choose between them.

use super::define::check;
use super::trial::{Trial, select_rows};
use crate::check::Check;
use crate::error::Result;
use crate::evidence::ensure;
use crate::ml::kinds::{Classifier, Regressor};

/// Rounding gives each reversal an even chance of turning a tie, and so turns all of these once in a million.
const REVERSALS: usize = 20;

pub(super) fn checks() -> Vec<Check> {
    let check =
        check("same_for_reversed_rows", "reversing training rows that have ties changes nothing", reversed)
            .kind::<dyn Classifier>()
            .kind::<dyn Regressor>()
            .when(|_, scenario| ["ties", "duplicates"].contains(&scenario.name))
            .unless("order_dependent")
            .unless("ties_by_order")
            .unless("randomised")
            .seeded();
    vec![check]
}

fn reversed(trial: &mut Trial<'_>) -> Result<()> {
    const CHANGE: &str = "with the training rows reversed";
    let rows = trial.x()?.rows();
    let actual = trial.rerun(&select_rows(&trial.fit, &Vec::from_iter((0..rows).rev())), &trial.query)?;
    trial.equivalent(CHANGE, &actual)?;
    // That lets a row on the edge have either label. An iterative solver needs that, but a rule that takes the
    // first of equals does not: it turns the same row at every reversal.
    let Ok(labels) = trial.labels() else { return Ok(()) };
    let mut turned = Vec::from_iter(trial.output.cells().filter(|cell| actual[*cell] != trial.output[*cell]));
    for _ in 0..REVERSALS {
        if turned.is_empty() || trial.tolerance() > 1e-6 {
            return Ok(());
        }
        let mut order = trial.shuffled(rows);
        let other = order.iter().rposition(|row| labels[*row] != labels[order[0]]).unwrap_or(0);
        order.swap(other, rows - 1);
        let forwards = trial.rerun(&select_rows(&trial.fit, &order), &trial.query)?;
        order.reverse();
        let backwards = trial.rerun(&select_rows(&trial.fit, &order), &trial.query)?;
        turned.retain(|(row, _)| forwards.values().get(*row) != backwards.values().get(*row));
    }
    ensure!(turned.is_empty(), "{}", trial.difference(CHANGE, &actual, &trial.output, turned[0]));
    Ok(())
}
