//! Learning from one batch of rows after another.

use super::define::check;
use super::invariance::refit;
use super::trial::{PROBABILITIES, Trial, as_matrix, select_rows};
use super::weights::rows_by_class;
use crate::check::{Check, Tier};
use crate::error::Result;
use crate::evidence::{ensure, refusal};
use crate::instance::Instance;
use crate::ml::matrix::Matrix;
use crate::value::Args;

pub(super) fn checks() -> Vec<Check> {
    let checks = [
        check("same_in_batches", "three batches give what one fit of all their rows gives", |trial| {
            refit(trial, |trial| {
                let actual = as_matrix(&taught(trial, &batches(trial)?)?.call(trial.method, &trial.query)?)?;
                trial.equivalent("if the rows come in three calls of `partial_fit`", &actual)
            })
        })
        .well_posed()
        .not_on("few_rows")
        .unless("order_dependent")
        .unless("randomised")
        .seeded(),
        check("learns_from_each_batch", "neither the first batch nor the last is ignored", each_batch)
            .seeded()
            .once(),
        check("refuses_wide_batch", "a batch with a feature too many gives an error", |trial| {
            let (all, columns) = (batches(trial)?, trial.x()?.columns());
            let wide = all[1].get::<Matrix>("x")?.select_columns(&vec![0; columns + 1]);
            let outcome = taught(trial, &all[..1])?.call("partial_fit", &all[1].clone().with("x", wide));
            refusal("a second batch with a feature too many", outcome)
        })
        .in_tier(Tier::InvalidInput)
        .once(),
    ];
    checks.map(|check| check.of_targets().needs("incremental")).into()
}

/// Three batches of unequal sizes, the first with a row of every class.
fn batches(trial: &Trial<'_>) -> Result<[Args; 3]> {
    let (rows, labels) = (rows_by_class(trial)?, trial.labels().unwrap_or_default());
    let mut dealt = [const { Vec::new() }; 3];
    for class in rows.chunk_by(|one, other| labels.get(*one) == labels.get(*other)) {
        class.iter().zip([0, 1, 2, 0].into_iter().cycle()).for_each(|(row, batch)| dealt[batch].push(*row));
    }
    Ok(dealt.map(|rows| select_rows(&trial.fit, &rows)))
}

fn taught(trial: &Trial<'_>, batches: &[Args]) -> Result<Instance> {
    let mut model = trial.model.fresh();
    batches.iter().try_for_each(|batch| model.call("partial_fit", batch).map(drop))?;
    Ok(model)
}

/// Replaces a batch by one that teaches something else, over and over, so that even bare labels must change.
fn each_batch(trial: &mut Trial<'_>) -> Result<()> {
    let plain = trial.fit.clone();
    let contrary = match (trial.y(), trial.labels()) {
        (Ok(y), _) => plain.clone().with("y", Vec::from_iter(y.iter().map(|target| 2.0 * target))),
        (_, Ok(labels)) if trial.method == "predict" => {
            let classes = trial.classes()?;
            let next = |label: &i64| classes[classes.partition_point(|other| other <= label) % classes.len()];
            plain.clone().with("y", Vec::from_iter(labels.iter().map(next)))
        }
        _ => plain
            .clone()
            .with("x", trial.x()?.map(|value| if value < 1.0 { value / 2.0 } else { value * 2.0 })),
    };
    let method = if trial.has(PROBABILITIES.0) { PROBABILITIES.1 } else { trial.method };
    let answer = |batches: &[Args]| as_matrix(&taught(trial, batches)?.call(method, &trial.query)?);
    let (alone, many) = (answer(std::slice::from_ref(&plain))?, vec![contrary; 8]);
    ensure!(answer(&[vec![plain.clone()], many.clone()].concat())? != alone, "later batches change nothing");
    // A model that learns by steps may have all but forgotten, which only numbers can show.
    let shows_memory = method != "predict" || !trial.gives_labels();
    ensure!(!shows_memory || answer(&[many, vec![plain]].concat())? != alone, "only the last batch counts");
    Ok(())
}
