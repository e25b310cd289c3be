//! The scenarios and checks of distances. Beside `a` and `b`, a scenario holds more `rows` of the same sort.

use crosscheck::SeededRng;

use super::measured::{Measured, check};
use crate::check::Check;
use crate::error::Result;
use crate::evidence::ensure;
use crate::ml::matrix::Matrix;
use crate::ml::measures::kinds::Distance;
use crate::scenario::{Scenario, ScenarioRecipe};
use crate::value::{ArgSets, Args};

pub(super) fn scenarios() -> Vec<ScenarioRecipe> {
    let of = |name, value: fn(&mut SeededRng) -> f64| {
        Scenario::of::<dyn Distance>(name, move |rng| rows(Matrix::from_fn(6, 5, |_, _| value(rng))))
    };
    vec![
        of("plain_rows", |rng| rng.uniform(1.0, 9.0)).tags(["positive"]),
        of("both_signs", |rng| rng.uniform(-4.0, 4.0)),
        of("huge_offset", |rng| 1e8 + rng.uniform(1.0, 9.0)).tags(["positive", "offset"]),
        of("tiny_scale", |rng| rng.uniform(1e-9, 9e-9)).tags(["positive"]),
        // Each row has a 1 of its own, so that no two are equal and none is all 0.
        Scenario::of::<dyn Distance>("two_labels", |rng| {
            rows(Matrix::from_fn(6, 12, |row, column| {
                f64::from(if column < 6 { row == column } else { rng.chance(0.5) })
            }))
        })
        .tags(["labels"]),
    ]
}

fn rows(all: Matrix) -> ArgSets {
    ArgSets::new().with("distance", Args::new().with("a", all.row(0)).with("b", all.row(1)).with("rows", all))
}

pub(super) fn checks() -> Vec<Check> {
    let checks = [
        check("zero_only_to_itself", "a row is at 0 from itself, and further from any other", zero),
        check("obeys_triangle", "no way through a third row is shorter", triangle).unless("no_triangle"),
        check("uses_every_feature", "rows that differ in any one feature are apart", every_feature).once(),
    ];
    checks.map(Check::kind::<dyn Distance>).into()
}

fn all_rows(measured: &Measured<'_>) -> Result<Vec<Vec<f64>>> {
    let more = measured.args.optional::<Matrix>("rows")?;
    Ok(more.map_or_else(|| vec![measured.a.clone(), measured.b.clone()], Matrix::to_rows))
}

fn zero(measured: &mut Measured<'_>) -> Result<()> {
    let rows = all_rows(measured)?;
    for (at, row) in rows.iter().enumerate() {
        let own = measured.at(row, row)?;
        ensure!(own.abs() <= measured.slack(), "{row:?} is at {own:?} from itself");
        let other = &rows[(at + 1) % rows.len()];
        // Seen from far away, rows have one direction, which is all that some distances measure.
        let apart = measured.at(row, other)?;
        let may_meet = measured.has("scale_invariant") && apart >= -measured.slack();
        ensure!(apart > 0.0 || may_meet, "{row:?} is at {apart:?} from {other:?}");
    }
    Ok(())
}

fn triangle(measured: &mut Measured<'_>) -> Result<()> {
    let rows = all_rows(measured)?;
    for (a, b) in rows.iter().zip(&rows[1..]) {
        // The way through the middle is the one that a squared distance makes too short.
        let middle = Vec::from_iter(a.iter().zip(b).map(|(a, b)| (a + b) / 2.0));
        let direct = measured.at(a, b)?;
        for by in rows.iter().chain((!measured.has("labels")).then_some(&middle)) {
            let detour = measured.at(a, by)? + measured.at(by, b)?;
            let fits = direct <= detour + measured.slack();
            ensure!(fits, "{a:?} is at {direct:?} from {b:?}, but only at {detour:?} by way of {by:?}");
        }
    }
    Ok(())
}

fn every_feature(measured: &mut Measured<'_>) -> Result<()> {
    let row = measured.a.clone();
    for feature in 0..row.len() {
        let mut other = row.clone();
        other[feature] = if measured.has("labels") { 1.0 - row[feature] } else { 2.0 * row[feature] };
        let apart = measured.at(&row, &other)?;
        ensure!(apart > measured.slack(), "rows that differ in feature {feature} are at {apart:?}");
    }
    Ok(())
}
