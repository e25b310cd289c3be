//! Labels, cluster numbers and their probabilities.

use std::collections::BTreeSet;

use super::define::check;
use super::shrink::smallest;
use super::trial::Trial;
use crate::check::Check;
use crate::error::Result;
use crate::evidence::ensure;
use crate::ml::kinds::{Classifier, Clusterer, NOISE};

/// Some libraries hold probabilities in single precision.
const SLACK: f64 = 1e-5;

pub(super) fn checks() -> Vec<Check> {
    let probabilistic = |check: Check| {
        check.kind::<dyn Classifier>().kind::<dyn Clusterer>().needs("probabilities").shrinking(smallest)
    };
    vec![
        check("labels_from_training", "each predicted label is one of the training labels", |trial| {
            let classes = trial.classes()?;
            trial
                .no_output(|label| !classes.contains(&(label as i64)))
                .map_err(|evidence| format!("{evidence}, which is not among {classes:?}").into())
        })
        .kind::<dyn Classifier>(),
        check(
            "clusters_are_numbered",
            "clusters count from 0, and only the tag `noise` allows none",
            |trial| {
                let (least, rows) =
                    (if trial.has("noise") { NOISE as f64 } else { 0.0 }, trial.x()?.rows() as f64);
                trial.no_output(|cluster| cluster < least || cluster >= rows)
            },
        )
        .kind::<dyn Clusterer>(),
        check(
            "clusters_have_no_gaps",
            "on easy data, the training rows use each number up to the greatest",
            gaps,
        )
        .kind::<dyn Clusterer>()
        .easy(),
        probabilistic(check("probabilities_shape", "each row has one probability for each class", shape)),
        probabilistic(check("probabilities_in_range", "each probability lies between 0 and 1", |trial| {
            let all = trial.answer("predict_probabilities")?;
            match all.find(|value| !(0.0..=1.0 + SLACK).contains(&value)) {
                Some(cell) => {
                    Err(format!("{} has the probability {:?}", trial.place(&all, cell), all[cell]).into())
                }
                None => Ok(()),
            }
        })),
        probabilistic(check("probabilities_sum_to_one", "the probabilities of a row sum to 1", |trial| {
            for (row, shares) in trial.answer("predict_probabilities")?.to_rows().iter().enumerate() {
                let place = || trial.place(&trial.output, (row, 0));
                ensure!((shares.iter().sum::<f64>() - 1.0).abs() <= SLACK, "{} has {shares:?}", place());
            }
            Ok(())
        })),
        probabilistic(check(
            "probabilities_match_labels",
            "the predicted label is a most probable one",
            agree,
        )),
    ]
}

fn gaps(trial: &mut Trial<'_>) -> Result<()> {
    let clusters = trial.ask_about(trial.x()?)?;
    let used: BTreeSet<i64> =
        clusters.values().iter().map(|at| *at as i64).filter(|at| *at != NOISE).collect();
    ensure!(used.iter().copied().eq(0..used.len() as i64), "the training rows have the clusters {used:?}");
    Ok(())
}

fn shape(trial: &mut Trial<'_>) -> Result<()> {
    let (all, rows) = (trial.answer("predict_probabilities")?, trial.query_x()?.rows());
    ensure!(all.rows() == rows, "{rows} rows gave {} rows of probabilities", all.rows());
    if trial.estimator().is::<dyn Classifier>() {
        let classes = trial.classes()?.len();
        ensure!(
            all.columns() == classes,
            "{classes} classes gave {} columns of probabilities",
            all.columns()
        );
    }
    Ok(())
}

fn agree(trial: &mut Trial<'_>) -> Result<()> {
    let all = trial.answer("predict_probabilities")?.to_rows();
    let classes = if trial.estimator().is::<dyn Classifier>() { Some(trial.classes()?) } else { None };
    for (row, (shares, label)) in all.iter().zip(trial.output.values()).enumerate() {
        let label = *label as i64;
        let column = match &classes {
            Some(classes) => classes.binary_search(&label).ok(),
            None if label == NOISE => continue,
            None => usize::try_from(label).ok(),
        };
        let own = column.and_then(|column| shares.get(column)).copied().unwrap_or(0.0);
        let beaten = shares.iter().any(|share| *share > own + SLACK);
        ensure!(
            !beaten,
            "{} gets {label}, with the probabilities {shares:?}",
            trial.place(&trial.output, (row, 0))
        );
    }
    Ok(())
}
