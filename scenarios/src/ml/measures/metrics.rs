//! The scenarios and checks of metrics. `a` is the truth and `b` the answers.

use crosscheck::SeededRng;

use super::measured::{Measured, arguments, check};
use crate::check::Check;
use crate::error::Result;
use crate::evidence::ensure;
use crate::ml::measures::kinds::Metric;
use crate::scenario::{Scenario, ScenarioRecipe};
use crate::value::ArgSets;

pub(super) fn scenarios() -> Vec<ScenarioRecipe> {
    let of = |name, data: fn(&mut SeededRng) -> ArgSets| Scenario::of::<dyn Metric>(name, data);
    vec![
        of("near_misses", |rng| numbers(rng, |value| value)).tags(["positive"]),
        of("both_signs", |rng| numbers(rng, |value| value - 6.0)),
        of("huge_offset", |rng| numbers(rng, |value| value + 1e8)).tags(["positive", "offset"]),
        of("tiny_scale", |rng| numbers(rng, |value| value * 1e-9)).tags(["positive"]),
        of("two_labels", |rng| labels(rng, &[12, 12])).tags(["labels"]),
        of("rare_label", |rng| labels(rng, &[18, 6])).tags(["labels"]),
        of("three_labels", |rng| labels(rng, &[12, 6, 6])).tags(["labels", "multiclass"]),
    ]
}

fn numbers(rng: &mut SeededRng, change: fn(f64) -> f64) -> ArgSets {
    let truth = rng.uniforms(3.0, 9.0, 20);
    let answers = truth.iter().map(|value| change(value + rng.uniform(-0.5, 0.5))).collect();
    arguments("score", truth.into_iter().map(change).collect(), answers)
}

/// One row of each class gets the next label, and one more of the first.
fn labels(rng: &mut SeededRng, sizes: &[usize]) -> ArgSets {
    let mut pairs = Vec::new();
    for (label, size) in sizes.iter().enumerate() {
        let wrong = |row| usize::from(row == 0 || (row, label) == (1, 0));
        pairs.extend((0..*size).map(|row| (label as f64, ((label + wrong(row)) % sizes.len()) as f64)));
    }
    rng.shuffle(&mut pairs);
    let (truth, answers) = pairs.into_iter().unzip();
    arguments("score", truth, answers)
}

pub(super) fn checks() -> Vec<Check> {
    let checks = [
        check("prefers_better_answers", "the truth scores best, and greater errors score worse", prefers)
            .not_on("offset"),
        check("same_for_pair_order", "the order of the pairs does not matter", |measured| {
            measured.same_after("with the pairs reversed", |all| all.iter().rev().copied().collect())
        }),
    ];
    checks.map(Check::kind::<dyn Metric>).into()
}

fn prefers(measured: &mut Measured<'_>) -> Result<()> {
    let (truth, answers) = (measured.a.clone(), measured.b.clone());
    let worse = match measured.has("labels") {
        // Every third row of each class gets another label too.
        true => {
            let classes = truth.iter().copied().fold(0.0, f64::max) + 1.0;
            let rank = |row: usize| truth[..row].iter().filter(|label| **label == truth[row]).count();
            let spoilt = |row| if rank(row) % 3 == 0 { (truth[row] + 1.0) % classes } else { answers[row] };
            Vec::from_iter((0..truth.len()).map(spoilt))
        }
        false => truth.iter().zip(&answers).map(|(truth, answer)| truth + 4.0 * (answer - truth)).collect(),
    };
    let (best, given, worst) = (measured.at(&truth, &truth)?, measured.value, measured.at(&truth, &worse)?);
    let sign = if measured.has("greater_is_better") { -1.0 } else { 1.0 };
    ensure!(
        sign * best < sign * given && sign * given < sign * worst,
        "the truth scores {best:?}, answers with errors {given:?}, and those with greater errors {worst:?}"
    );
    Ok(())
}
