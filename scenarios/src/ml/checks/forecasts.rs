//! Forecasts, their intervals, and updates.

use super::define::check;
use super::trial::{INTERVALS, Trial, as_matrix, select_rows};
use crate::check::Check;
use crate::error::Result;
use crate::evidence::ensure;
use crate::ml::kinds::{Forecaster, Interval};
use crate::ml::statistics::range;

pub(super) fn checks() -> Vec<Check> {
    let checks = [
        check("forecast_fits_horizon", "there is one forecast for each step of the horizon", |trial| {
            let (steps, count) = (trial.horizon()?, trial.output.rows());
            ensure!(count == steps, "{steps} steps gave {count} forecasts");
            Ok(())
        }),
        check("same_for_shorter_horizon", "a shorter horizon gives the start of a longer one", |trial| {
            and_intervals(trial, shorter)
        })
        .unless("horizon_at_fit"),
        check("same_for_late_horizon", "it does not matter whether `fit` is told the horizon", |trial| {
            let actual = trial.rerun(&trial.fit.clone().without("horizon"), &trial.query)?;
            trial.identical("if only `predict` is told the horizon", &actual)
        })
        .unless("horizon_at_fit")
        .seeded()
        .not_on("horizon_late"),
        check("same_after_update", "a fit and an update give what one fit of both parts gives", |t| {
            and_intervals(t, after_update)
        })
        .needs("updatable")
        .excused_by("keeps_parameters")
        .seeded()
        .not_on("few_rows"),
        check("in_sample_fits_history", "there is one fitted value for each step of the history", in_sample)
            .needs("in_sample"),
        check("intervals_fit_horizon", "there are two bounds for each step of the horizon", |trial| {
            let (Interval { lower, upper }, steps) = (interval(trial, 0.9)?, trial.horizon()?);
            let (lower, upper) = (lower.len(), upper.len());
            ensure!(
                lower == steps && upper == steps,
                "{steps} steps gave {lower} lower and {upper} upper bounds"
            );
            Ok(())
        })
        .needs("intervals"),
        check("intervals_are_ordered", "bounds are finite, and the lower is not above the upper", |trial| {
            for level in [0.9, 0.5, 0.95] {
                for (step, (lower, upper)) in (1..).zip(pairs(trial, level)?) {
                    let ordered = lower.is_finite() && upper.is_finite() && lower <= upper;
                    ensure!(
                        ordered,
                        "step {step} has the bounds {lower:?} and {upper:?} at the level {level}"
                    );
                }
            }
            Ok(())
        })
        .needs("intervals"),
        check("intervals_hold_forecast", "a 95% interval holds the forecast", |trial| {
            let (pairs, slack) = (pairs(trial, 0.95)?, forecast_slack(trial)?);
            for (step, ((lower, upper), point)) in (1..).zip(pairs.into_iter().zip(trial.output.values())) {
                let outside = *point < lower - slack || *point > upper + slack;
                ensure!(!outside, "step {step} has the forecast {point:?}, outside {lower:?} to {upper:?}");
            }
            Ok(())
        })
        .needs("intervals"),
        check("intervals_have_width", "the forecast of a noisy series is not given as certain", |trial| {
            let slack = trial.slack(&trial.y()?, 0.0);
            for (step, (lower, upper)) in (1..).zip(pairs(trial, 0.95)?) {
                let certain = (upper - lower).abs() <= slack;
                ensure!(!certain, "step {step} has the 95% bounds {lower:?} and {upper:?}");
            }
            Ok(())
        })
        .needs("intervals")
        .easy(),
        check("intervals_are_nested", "a 95% interval holds the 50% interval, and is wider", nested)
            .needs("intervals"),
    ];
    checks.map(Check::kind::<dyn Forecaster>).into()
}

/// Bounds that are simulated may change with how many numbers were drawn before.
pub(super) fn and_intervals(trial: &mut Trial<'_>, property: fn(&mut Trial<'_>) -> Result<()>) -> Result<()> {
    trial.each_method(
        if trial.has("randomised") || !trial.repeats(INTERVALS) { &[] } else { &[INTERVALS] },
        property,
    )
}

fn shorter(trial: &mut Trial<'_>) -> Result<()> {
    let steps = Vec::from_iter(0..trial.horizon()?.min(trial.output.rows()).div_ceil(2));
    let query = select_rows(&trial.query, &steps).with("horizon", steps.len());
    let actual = as_matrix(&trial.model.call(trial.method, &query)?)?;
    let change = format!("with the horizon {}", steps.len());
    trial.within(&change, &actual, &trial.output.select_rows(&steps), forecast_slack(trial)?)
}

pub(super) fn forecast_slack(trial: &Trial<'_>) -> Result<f64> {
    Ok(trial.slack(&trial.y()?, trial.tolerance()))
}

pub(super) fn interval(trial: &mut Trial<'_>, level: f64) -> Result<Interval> {
    let answer = trial.model.call("predict_interval", &trial.query.clone().with("level", level))?;
    Ok(answer.get::<Interval>()?.clone())
}

fn pairs(trial: &mut Trial<'_>, level: f64) -> Result<Vec<(f64, f64)>> {
    let Interval { lower, upper } = interval(trial, level)?;
    Ok(lower.into_iter().zip(upper).take(trial.horizon()?).collect())
}

fn nested(trial: &mut Trial<'_>) -> Result<()> {
    let (narrow, wide, slack) = (pairs(trial, 0.5)?, pairs(trial, 0.95)?, trial.slack(&trial.y()?, 0.0));
    for (step, (narrow, wide)) in (1..).zip(narrow.into_iter().zip(wide)) {
        let sticks_out = narrow.0 < wide.0 - slack || narrow.1 > wide.1 + slack;
        let ignores_level = narrow == wide && wide.1 - wide.0 > slack;
        ensure!(!sticks_out && !ignores_level, "step {step} has {narrow:?} at 50% and {wide:?} at 95%");
    }
    Ok(())
}

fn in_sample(trial: &mut Trial<'_>) -> Result<()> {
    let (fitted, y) = (trial.answer("predict_in_sample")?, trial.y()?);
    ensure!(fitted.rows() == y.len(), "{} steps gave {} fitted values", y.len(), fitted.rows());
    ensure!(fitted.find(f64::is_finite).is_some(), "no fitted value is finite");
    let limit = 1e6 * trial.input_size().max(range(&y)).max(1.0);
    for (step, value) in (1..).zip(fitted.values()) {
        ensure!(value.is_nan() || value.abs() <= limit, "step {step} has the fitted value {value:?}");
    }
    Ok(())
}

fn after_update(trial: &mut Trial<'_>) -> Result<()> {
    let steps = Vec::from_iter(0..trial.y()?.len());
    let (early, late) = steps.split_at(steps.len().saturating_sub(3));
    let mut other = trial.model.fresh();
    other.call("fit", &select_rows(&trial.fit, early))?;
    for part in late.chunks(2) {
        other.call("update", &select_rows(&trial.fit, part))?;
    }
    let actual = as_matrix(&other.call(trial.method, &trial.query)?)?;
    trial.within(
        "if the last 3 steps come by two calls of `update`",
        &actual,
        &trial.output,
        forecast_slack(trial)?,
    )
}
