//! The slopes and level of a planted plane.

use super::measure::{STANDARD_ERRORS, measure};
use crate::check::Check;
use crate::error::Result;
use crate::evidence::ensure;
use crate::ml::checks::attributes::named;
use crate::ml::checks::trial::{Trial, as_matrix};
use crate::ml::kinds::{Classifier, Forecaster, MultiRegressor, Regressor};
use crate::ml::matrix::Matrix;
use crate::ml::scenarios::planted::{INTERCEPT, SLOPES};
use crate::ml::statistics::{Plane, deviation, differences, distance, mean, median, range};
use crate::value::Args;

const PLANES: &[&str] = &["planted_plane", "planted_line"];

pub(super) fn checks() -> Vec<Check> {
    let skilled = |check: Check| check.unless("poor_score");
    vec![
        skilled(measure("recovers_slopes", "the answers rise with each feature as the targets do", slopes))
            .kind::<dyn Regressor>()
            .planted(PLANES),
        skilled(measure("recovers_level", "the answers for the training rows have the targets' mean", level))
            .kind::<dyn Regressor>()
            .planted(PLANES),
        skilled(measure("recovers_each_target", "each output rises with its own feature", each_target))
            .kind::<dyn MultiRegressor>()
            .planted(PLANES),
        measure("coefficients_are_slopes", "the coefficients are the slopes of the answers", coefficients)
            .kind::<dyn Regressor>()
            .needs("coefficients")
            .planted(PLANES),
        skilled(measure(
            "importances_find_feature",
            "the one feature that matters is the most important",
            importances,
        ))
        .kind::<dyn Regressor>()
        .kind::<dyn Classifier>()
        .needs("importances")
        .planted(&["planted_plane", "planted_odds"]),
        measure(
            "follows_huge_target_shift",
            "a model that follows a small shift of its targets is as accurate after a huge one",
            huge_shift,
        )
        .kind::<dyn Regressor>()
        .kind::<dyn Forecaster>()
        .unless("single_precision")
        .seeded()
        .planted(&["planted_plane", "planted_line", "planted_trend", "planted_week"]),
    ]
}

fn is_linear(plane: &Plane, answers: &[f64]) -> bool {
    plane.residual <= 1e-3 * deviation(answers)
}

/// A penalty may shrink a linear model's slope, and never grows it. Steps and averages follow a slope more roughly.
fn judge_slope(x: &Matrix, answers: &[f64], feature: usize, planted: f64) -> Result<()> {
    let plane = Plane::fit(x, answers);
    let (least, most) = if is_linear(&plane, answers) { (0.7, 1.15) } else { (0.6, 1.4) };
    let error = plane.residual / (deviation(&x.column(feature)) * (x.rows() as f64).sqrt());
    // Capped, or answers that are mere noise would excuse themselves.
    let chance = (STANDARD_ERRORS * error / planted.abs()).min(0.3);
    let slope = plane.slopes[feature];
    ensure!(
        (least - chance..=most + chance).contains(&(slope / planted)),
        "feature {feature} has the slope {planted} in the targets, but {slope:.3} in the answers"
    );
    Ok(())
}

/// The training data with the slope of only this feature left in the targets.
fn with_one_slope(trial: &Trial<'_>, feature: usize) -> Result<Args> {
    let (x, mut y) = (trial.x()?, trial.y()?);
    for (row, column) in x.cells().filter(|cell| cell.1 != feature) {
        y[row] -= SLOPES[column] * x[(row, column)];
    }
    Ok(trial.fit.clone().with("y", y))
}

fn slopes(trial: &mut Trial<'_>) -> Result<()> {
    let (x, answers) = (trial.query_x()?, trial.output.values());
    let at_once = x.columns() == 1 || is_linear(&Plane::fit(&x, answers), answers);
    (0..x.columns()).try_for_each(|feature| {
        // A small tree has no room for all the slopes, but it has for any one.
        let answers = if at_once {
            trial.output.clone()
        } else {
            trial.rerun(&with_one_slope(trial, feature)?, &trial.query)?
        };
        ensure!(answers.rows() == x.rows(), "{} rows gave {} outputs", x.rows(), answers.rows());
        judge_slope(&x, answers.values(), feature, SLOPES[feature])
    })
}

fn level(trial: &mut Trial<'_>) -> Result<()> {
    let (y, asked) = (trial.y()?, trial.query_x()?);
    let linear = is_linear(&Plane::fit(&asked, trial.output.values()), trial.output.values());
    let fitted = trial.ask_about(trial.x()?)?;
    let (actual, expected) = (mean(fitted.values()), mean(&y));
    let allowed = if linear { 0.1 } else { 0.2 } * deviation(&y);
    ensure!(
        (actual - expected).abs() <= allowed,
        "the targets have the mean {expected:.3}, but the answers {actual:.3}"
    );
    Ok(())
}

fn each_target(trial: &mut Trial<'_>) -> Result<()> {
    let x = trial.query_x()?;
    ensure!(
        trial.output.columns() == x.columns(),
        "{} targets gave {} outputs",
        x.columns(),
        trial.output.columns()
    );
    (0..x.columns()).try_for_each(|target| {
        let answers = trial.output.column(target);
        judge_slope(&x, &answers, target, SLOPES[target])
            .map_err(|why| format!("in output {target}, {why}"))?;
        let (actual, expected) = (mean(&answers), INTERCEPT + SLOPES[target] * mean(&x.column(target)));
        ensure!(
            (actual - expected).abs() <= SLOPES[target].abs(),
            "output {target} has the mean {actual:.3}, but its target {expected:.3}"
        );
        Ok(())
    })
}

fn coefficients(trial: &mut Trial<'_>) -> Result<()> {
    let (claims, x) = (named(trial, "coefficients")?, trial.query_x()?);
    ensure!(claims.len() == x.columns(), "{} features have {} coefficients", x.columns(), claims.len());
    for (at, (claim, slope)) in claims.iter().zip(Plane::fit(&x, trial.output.values()).slopes).enumerate() {
        ensure!(
            (claim - slope).abs() <= 1e-3,
            "`coefficients[{at}]` is {claim:?}, but the slope is {slope:?}"
        );
    }
    Ok(())
}

fn importances(trial: &mut Trial<'_>) -> Result<()> {
    // The classes of `planted_odds` differ in the first feature.
    let feature = usize::from(trial.estimator().is::<dyn Regressor>());
    if feature > 0 {
        trial.model.call("fit", &with_one_slope(trial, feature)?)?;
    } else {
        let labels = Vec::from_iter(trial.x()?.column(0).iter().map(|value| i64::from(*value > 5.0)));
        trial.model.call("fit", &trial.fit.clone().with("y", labels))?;
    }
    let all = named(trial, "feature_importances")?;
    let leads =
        all.get(feature).is_some_and(|own| all.iter().filter(|other| own > other).count() + 1 == all.len());
    ensure!(leads, "only feature {feature} matters, but the importances are {all:?}");
    Ok(())
}

/// Needs no tag: a model whose answers move with a shift of 64 has no reason but rounding to do worse at 1e8.
fn huge_shift(trial: &mut Trial<'_>) -> Result<()> {
    let (y, truth) = (trial.y()?, trial.query.get::<Vec<f64>>("truth")?.clone());
    let shifted = |shift: f64| -> Result<_> {
        let mut model = trial.model.fresh();
        model.call("fit", &trial.fit.clone().with("y", Vec::from_iter(y.iter().map(|y| y + shift))))?;
        let answer = as_matrix(&model.call("predict", &trial.query)?)?.map(|value| value - shift);
        Ok((model, answer))
    };
    let strays = |answer: &Matrix| {
        median(&Vec::from_iter(differences(answer.values(), trial.output.values()).into_iter().map(f64::abs)))
    };
    if !trial.has("follows_target_shift")
        && !shifted(64.0).is_ok_and(|(_, small)| strays(&small) <= 1e-5 * range(&y))
    {
        crosscheck::skip!("its answers do not follow even a small shift of its targets");
    }
    let (mut model, answer) =
        shifted(1e8).map_err(|error| format!("with 1e8 added to the targets, {error}"))?;
    let (before, after) = (distance(trial.output.values(), &truth), distance(answer.values(), &truth));
    ensure!(
        after <= 1.5 * before + 0.02 * deviation(&y),
        "the root mean squared error is {before:.4}, but {after:.4} with 1e8 added to the targets"
    );
    // A variance is what an offset spoils first.
    let width = |bounds: Matrix| mean(&differences(&bounds.column(1), &bounds.column(0)));
    if let Some(Ok(before)) = trial.has("intervals").then(|| trial.answer("predict_interval").map(width)) {
        let after = width(as_matrix(&model.call("predict_interval", &trial.query)?)?);
        ensure!(
            (before / 2.0..=before * 2.0).contains(&after),
            "the intervals have the width {before:.4}, but {after:.4} with 1e8 added to the targets"
        );
    }
    Ok(())
}
