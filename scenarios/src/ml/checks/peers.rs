//! Two implementations of one algorithm give the same answers.

use std::cell::RefCell;

use super::agreement::is_near;
use super::trial::{IN_SAMPLE, INTERVALS, PROBABILITIES, Trial, as_matrix, select_rows};
use crate::error::Result;
use crate::instance::Instance;
use crate::ml::kinds::Clusterer;
use crate::ml::matrix::Matrix;
use crate::scenario::Scenario;

pub(crate) fn same_as(instance: &mut Instance, peer: &mut Instance, scenario: &Scenario) -> Result<()> {
    let change = format!("in {}", peer.name());
    let trial = &mut Trial::start(instance, scenario)?;
    let mut other = Trial::start(peer, scenario).map_err(|error| format!("{change}, {error}"))?;
    if other.has("transductive") != trial.has("transductive") {
        // Only the training rows can be put to both.
        for one in [&mut *trial, &mut other] {
            one.query = one.fit.clone();
            one.output = one.answer(one.method)?;
        }
    }
    // An offset of 1e8 leaves eight digits, and a solver may lose half of them.
    let least = if scenario.has("offset") { 1e-3 } else { 0.0 };
    let tolerance = trial.tolerance().max(other.tolerance()).max(least);
    let any_sign = trial.has("arbitrary_signs") || other.has("arbitrary_signs");
    // A clusterer's probabilities may come in another order.
    let optional = if trial.estimator().is::<dyn Clusterer>() {
        &[][..]
    } else {
        &[PROBABILITIES, INTERVALS, IN_SAMPLE]
    };
    let shared = Vec::from_iter(
        optional.iter().copied().filter(|method| trial.repeats(*method) && other.repeats(*method)),
    );
    let other = RefCell::new(other);
    trial.each_method(&shared, |trial| {
        let other = &mut *other.borrow_mut();
        other.method = trial.method;
        other.output = other.answer(trial.method).map_err(|error| format!("{change}, {error}"))?;
        let (actual, mut cells) = trial.disagreements(&change, &other.output, tolerance, any_sign)?;
        if trial.method == IN_SAMPLE.1 {
            cells.retain(|cell| !actual[*cell].is_nan() && !trial.output[*cell].is_nan());
        }
        if !cells.is_empty() && trial.gives_labels() {
            let tied = [tied_labels(trial, tolerance), tied_labels(other, tolerance)].concat();
            cells.retain(|cell| !tied.contains(cell));
        }
        if !cells.is_empty() && (scenario.has("ties") || scenario.has("rank_deficient")) {
            let open = [open_cells(trial, tolerance), open_cells(other, tolerance)].concat();
            cells.retain(|cell| !open.contains(cell));
        }
        match cells.first() {
            Some(cell) => Err(trial.difference(&change, &actual, &trial.output, *cell).into()),
            None => Ok(()),
        }
    })
}

/// The cells that the algorithm leaves open: the model itself answers otherwise if the rows, the features or
/// the labels come in another order.
fn open_cells(trial: &mut Trial<'_>, tolerance: f64) -> Vec<(usize, usize)> {
    let Some(x) = trial.x().ok().filter(|_| !trial.is_forecaster() && !trial.has("transductive")) else {
        return Vec::new();
    };
    let mut orders = vec![Vec::from_iter((0..x.rows()).rev())];
    orders.extend((0..6).map(|_| trial.shuffled(x.rows())));
    let mut answers =
        Vec::from_iter(orders.iter().map(|rows| trial.rerun(&select_rows(&trial.fit, rows), &trial.query)));
    if trial.method != "transform" {
        answers.push(trial.rerun_with_x(|x| x.select_columns(&Vec::from_iter((0..x.columns()).rev()))));
    }
    let mut open = Vec::new();
    if trial.gives_labels() && !trial.estimator().is::<dyn Clusterer>() {
        answers.push(with_labels_reversed(trial));
    }
    for answer in answers.into_iter().flatten() {
        let found = trial.disagreements("", &answer, tolerance, trial.has("arbitrary_signs"));
        open.extend(found.into_iter().flat_map(|(_, cells)| cells));
    }
    open
}

fn with_labels_reversed(trial: &Trial<'_>) -> Result<Matrix> {
    let classes = trial.classes()?;
    let opposite =
        |label: i64| classes.binary_search(&label).map_or(label, |at| classes[classes.len() - 1 - at]);
    let fit = trial.fit.clone().with("y", Vec::from_iter(trial.labels()?.into_iter().map(opposite)));
    Ok(trial.rerun(&fit, &trial.query)?.map(|label| opposite(label as i64) as f64))
}

/// The rows for which two labels are the most probable.
fn tied_labels(trial: &mut Trial<'_>, tolerance: f64) -> Vec<(usize, usize)> {
    let all = trial.model.call(PROBABILITIES.1, &trial.query).ok().and_then(|answer| as_matrix(&answer).ok());
    let tied = |row: &[f64]| {
        let best = row.iter().copied().fold(0.0, f64::max);
        row.iter().filter(|share| is_near(**share, best, tolerance)).count() > 1
    };
    let rows = all.map(|all| all.to_rows()).unwrap_or_default();
    rows.iter().enumerate().filter(|(_, row)| tied(row)).map(|(row, _)| (row, 0)).collect()
}
