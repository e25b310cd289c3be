//! Changes to the input that must not change the answer, or must change it in step.

use super::define::check;
use super::trial::{PROBABILITIES, Trial, select_rows};
use crate::check::Check;
use crate::error::Result;
use crate::evidence::ensure;
use crate::ml::kinds::{Classifier, Clusterer, MultiRegressor, OutlierDetector, Regressor, Transformer};
use crate::ml::matrix::{Layout, Matrix};

pub(super) fn checks() -> Vec<Check> {
    let row_wise = |check: Check| check.of_rows().unless("transductive").unless("row_context");
    let refitted = |check: Check| check.of_rows().well_posed().seeded();
    vec![
        row_wise(check("same_row_by_row", "a batch gives what its rows give one by one", |t| {
            t.each_query(row_by_row)
        })),
        row_wise(check("same_for_query_order", "the order of the query's rows does not matter", |t| {
            t.each_query(query_order)
        })),
        check("same_for_equal_rows", "equal rows get equal outputs", equal_rows)
            .of_rows()
            .unless("row_context")
            .on("ties"),
        refitted(check("same_for_row_order", "the order of the training rows does not matter", |t| {
            refit(t, row_order)
        }))
        .unless("order_dependent")
        .unless("randomised"),
        check("same_for_feature_order", "the order of the features does not matter", |trial| {
            let order = trial.shuffled(trial.x()?.columns());
            changed(trial, &format!("with the features in the order {order:?}"), |x| x.select_columns(&order))
        })
        .kind::<dyn Classifier>()
        .kind::<dyn Regressor>()
        .kind::<dyn Clusterer>()
        .kind::<dyn MultiRegressor>()
        .kind::<dyn OutlierDetector>()
        .well_posed()
        .not_on("one_feature")
        .unless("feature_order_dependent")
        .seeded()
        .unless("randomised"),
        refitted(check("same_for_layout", "the memory layout of the input does not matter", layout))
            .not_on("one_feature"),
        refitted(check("same_after_shift", "adding a constant to the features changes nothing", |trial| {
            changed(trial, "with 16 added to every feature", |x| x.map(|value| value + 16.0))
        }))
        .needs("shift_invariant"),
        refitted(check(
            "same_after_huge_shift",
            "a huge offset costs no more digits than it must",
            |trial| {
                let actual = trial.rerun_with_x(|x| x.map(|value| value + 1e8))?;
                let tolerance = trial.tolerance().max(1e-3);
                trial.equivalent_within("with 1e8 added to every feature", &actual, tolerance)
            },
        ))
        .needs("shift_invariant")
        .excused_by("single_precision")
        .easy(),
        refitted(check("same_after_scaling", "the unit of the features does not matter", |trial| {
            [1024.0, 1.0 / 1024.0].into_iter().try_for_each(|factor| {
                changed(trial, &format!("with every feature times {factor}"), |x| {
                    x.map(|value| value * factor)
                })
            })
        }))
        .needs("scale_invariant")
        .unless("integers_only"),
        check("same_for_label_names", "the names of the labels do not matter", |trial| {
            renamed(trial, |rank, _| 5 + 13 * rank)
        })
        .kind::<dyn Classifier>()
        .excused_by("labels_from_zero")
        .seeded()
        .well_posed(),
        check("same_for_label_order", "which label is the greater does not matter on easy data", |trial| {
            renamed(trial, |rank, count| count - 1 - rank)
        })
        .kind::<dyn Classifier>()
        .well_posed()
        .easy()
        .not_on("one_feature")
        .unless("randomised")
        .seeded()
        .unless("poor_score"),
        check(
            "same_without_labels",
            "a transformer that is not tagged `supervised` ignores labels",
            |trial| {
                let blank = trial.fit.clone().with("y", vec![0_i64; trial.x()?.rows()]);
                trial.identical("with every label 0", &trial.rerun(&blank, &trial.query)?)
            },
        )
        .kind::<dyn Transformer>()
        .unless("supervised")
        .seeded()
        .once(),
        check("follows_target_shift", "adding a constant to the targets adds it to the answers", |trial| {
            follows(trial, "once 64 is added to the targets and taken from the answers", 1.0, 64.0)
        })
        .of_numbers()
        .seeded()
        .well_posed()
        .not_on("constant_target")
        .needs("follows_target_shift"),
        check("follows_target_scale", "multiplying the targets multiplies the answers", |trial| {
            follows(trial, "once the targets are multiplied by 64 and the answers divided", 64.0, 0.0)
        })
        .of_numbers()
        .seeded()
        .well_posed()
        .needs("follows_target_scale"),
    ]
}

/// A property of fits holds for a classifier's probabilities too. A clusterer's may come in another order.
pub(super) fn refit(trial: &mut Trial<'_>, property: impl Fn(&mut Trial<'_>) -> Result<()>) -> Result<()> {
    trial.each_method(if trial.estimator().is::<dyn Classifier>() { &[PROBABILITIES] } else { &[] }, property)
}

/// Refits with one change to both the training rows and the query.
fn changed(trial: &mut Trial<'_>, change: &str, with: impl Fn(&Matrix) -> Matrix) -> Result<()> {
    refit(trial, |trial| {
        let actual = trial.rerun_with_x(&with).map_err(|error| format!("{change}, {error}"))?;
        trial.equivalent(change, &actual)
    })
}

fn row_by_row(trial: &mut Trial<'_>) -> Result<()> {
    let (x, mut rows) = (trial.query_x()?, Vec::new());
    for row in 0..x.rows() {
        let answer =
            trial.ask_about(x.select_rows(&[row])).map_err(|e| format!("for row {row} alone, {e}"))?;
        let (count, width) = (answer.rows(), answer.columns());
        ensure!(
            (count, width) == (1, trial.output.columns()),
            "row {row} alone gives {count} x {width} values"
        );
        rows.push(answer.row(0));
    }
    trial.equivalent("on its own", &Matrix::from_rows(&rows))
}

/// Puts back the rows of an answer to rows that were asked about in `order`.
fn unshuffled(answer: Matrix, order: &[usize]) -> Matrix {
    let mut back = Vec::from_iter(0..order.len());
    back.sort_by_key(|at| order[*at]);
    if answer.rows() == order.len() { answer.select_rows(&back) } else { answer }
}

fn query_order(trial: &mut Trial<'_>) -> Result<()> {
    let x = trial.query_x()?;
    let order = trial.shuffled(x.rows());
    let actual = unshuffled(trial.ask_about(x.select_rows(&order))?, &order);
    trial.equivalent("with the query's rows shuffled", &actual)
}

fn equal_rows(trial: &mut Trial<'_>) -> Result<()> {
    let x = trial.x()?;
    let (rows, output) = (x.to_rows(), trial.ask_about(x)?);
    ensure!(output.rows() == rows.len(), "{} rows gave {} outputs", rows.len(), output.rows());
    let slack = trial.slack(output.values(), trial.tolerance());
    for (later, row) in rows.iter().enumerate() {
        let first = rows.iter().position(|other| other == row).unwrap_or(later);
        let (a, b) = (output.row(first), output.row(later));
        let differs = a.iter().zip(&b).any(|(a, b)| (a - b).abs() > slack);
        ensure!(!differs, "training rows {first} and {later} are both {row:?}, but give {a:?} and {b:?}");
    }
    Ok(())
}

fn row_order(trial: &mut Trial<'_>) -> Result<()> {
    let order = trial.shuffled(trial.x()?.rows());
    let fit = select_rows(&trial.fit, &order);
    let actual = if trial.has("transductive") {
        unshuffled(trial.rerun(&fit, &fit)?, &order)
    } else {
        trial.rerun(&fit, &trial.query)?
    };
    trial.equivalent("with the training rows shuffled", &actual)
}

fn layout(trial: &mut Trial<'_>) -> Result<()> {
    let other = |x: Matrix| match x.layout() {
        Layout::RowMajor => (Layout::ColumnMajor, "column-major"),
        Layout::ColumnMajor => (Layout::RowMajor, "row-major"),
    };
    let (layout, name) = other(trial.x()?);
    changed(trial, &format!("with {name} input"), |x| x.with_layout(layout))?;
    trial.each_query(|trial| {
        let (layout, name) = other(trial.query_x()?);
        let change = format!("with a {name} query");
        let actual = trial.ask_about(trial.query_x()?.with_layout(layout));
        trial.equivalent(&change, &actual.map_err(|error| format!("{change}, {error}"))?)
    })
}

/// Refits with each label replaced by `name(rank, count)`.
fn renamed(trial: &mut Trial<'_>, name: fn(i64, i64) -> i64) -> Result<()> {
    let old = trial.classes()?;
    let new: Vec<i64> = (0..old.len() as i64).map(|rank| name(rank, old.len() as i64)).collect();
    let rename = |label: &i64| new[old.partition_point(|other| other < label)];
    let fit = trial.fit.clone().with("y", trial.labels()?.iter().map(rename).collect::<Vec<i64>>());
    let change = format!("with the labels {old:?} renamed {new:?}");
    let actual = trial.rerun(&fit, &trial.query).map_err(|error| format!("{change}, {error}"))?;
    if let Some(cell) = actual.find(|label| !new.contains(&(label as i64))) {
        return Err(format!("{change}, {} gives {}", trial.place(&actual, cell), actual[cell]).into());
    }
    let restore =
        |label: f64| new.iter().position(|other| *other == label as i64).map_or(label, |at| old[at] as f64);
    trial.equivalent(&format!("{change} and back"), &actual.map(restore))
}

fn follows(trial: &mut Trial<'_>, change: &str, factor: f64, shift: f64) -> Result<()> {
    let y = trial.y()?;
    let fit = trial.fit.clone().with("y", y.iter().map(|value| value * factor + shift).collect::<Vec<f64>>());
    let actual = trial.rerun(&fit, &trial.query)?.map(|value| (value - shift) / factor);
    trial.equivalent(change, &actual)
}
