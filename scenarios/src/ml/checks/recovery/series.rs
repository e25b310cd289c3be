//! Planted trends and seasons, in forecasts and in fitted values.
//!
//! A flat forecast of a trend is a fair model, so these checks first see what a model makes of the trend.

use super::measure::measure;
use crate::check::Check;
use crate::error::Result;
use crate::evidence::ensure;
use crate::ml::checks::trial::Trial;
use crate::ml::kinds::Forecaster;
use crate::ml::scenarios::planted::RISE;
use crate::ml::statistics::{deviation, differences, distance, median, range};

const SEASONS: &[&str] = &["planted_week", "planted_year"];

/// The error that a fit of a season may have, as a share of the season's deviation. One step late is over 0.6.
const SEASON_ERROR: f64 = 0.35;

pub(super) fn checks() -> Vec<Check> {
    let checks = [
        measure("recovers_trend", "a forecast that continues a trend has its slope, and is on time", trend)
            .planted(&["planted_trend"]),
        measure("recovers_season", "a forecast has the size and phase of the season", season)
            .needs("seasonal")
            .unless("poor_score")
            .planted(SEASONS),
        measure("uses_last_value", "the newest value has a say in the forecast", last_value)
            .unless("poor_score")
            .seeded()
            .planted(&["planted_trend"]),
        measure("in_sample_follows_trend", "fitted values follow the series, and are on time", fitted_trend)
            .needs("in_sample")
            .planted(&["planted_trend"]),
        measure(
            "in_sample_follows_season",
            "fitted values have the size and phase of the season",
            fitted_season,
        )
        .needs("in_sample")
        .needs("seasonal")
        .unless("poor_score")
        .planted(SEASONS),
    ];
    checks.map(Check::kind::<dyn Forecaster>).into()
}

/// The share of the planted rise that the forecast has. Over an even number of steps, to leave out a season of two.
fn share_of_rise(trial: &Trial<'_>) -> f64 {
    (trial.output[(4, 0)] - trial.output[(0, 0)]) / (4.0 * RISE)
}

fn follows_trend(trial: &Trial<'_>) -> bool {
    (share_of_rise(trial) - 1.0).abs() <= 0.1
}

fn trend(trial: &mut Trial<'_>) -> Result<()> {
    let (forecast, share) = (trial.output.values(), share_of_rise(trial));
    let (actual, expected) = (forecast[0], trial.query.get::<Vec<f64>>("truth")?[0]);
    let late = (expected - actual) / RISE;
    let straight = range(&differences(&forecast[1..], forecast)) <= 0.01 * (share * RISE).abs();
    let sloped = straight && share.abs() > 0.02 && !trial.has("poor_score");
    // The Theta method continues half of a trend, by design.
    ensure!(
        !sloped || (0.4..=1.2).contains(&share),
        "the series rises by {RISE} a step, but the forecast by {:.3}",
        share * RISE
    );
    let allowed = match () {
        () if follows_trend(trial) => 0.5,
        () if sloped => 10.0,
        // Even the mean is only half of the series behind.
        () if !trial.has("poor_score") => trial.y()?.len() as f64 / 2.0,
        () => f64::INFINITY,
    };
    ensure!(late.abs() <= allowed, "step 1 gives {actual:.3}, not {expected:.3}: {}", in_steps(late));
    Ok(())
}

fn in_steps(late: f64) -> String {
    format!("{:.1} steps {}", late.abs(), if late > 0.0 { "late" } else { "early" })
}

fn has_season(what: &str, actual: &[f64], expected: &[f64]) -> Result<()> {
    let (error, size) = (distance(actual, expected), deviation(expected));
    ensure!(error <= SEASON_ERROR * size, "{what} by {error:.3}, where the season's deviation is {size:.3}");
    Ok(())
}

fn season(trial: &mut Trial<'_>) -> Result<()> {
    has_season("the forecast misses", trial.output.values(), trial.query.get::<Vec<f64>>("truth")?)
}

fn last_value(trial: &mut Trial<'_>) -> Result<()> {
    let moved = |by: f64| {
        let mut y = trial.y()?;
        *y.last_mut().ok_or("the series is empty")? += by;
        trial.rerun(&trial.fit.clone().with("y", y), &trial.query)
    };
    // Both ways and far, so that even a median notices.
    let by = range(&trial.y()?);
    ensure!(
        moved(by)? != moved(-by)?,
        "the forecast is the same whether {by:.1} is added to it or taken from it"
    );
    Ok(())
}

/// The fitted values and the series, at the steps that have one, once the model has had time to settle.
fn settled(trial: &mut Trial<'_>) -> Result<(Vec<f64>, Vec<f64>)> {
    let (fitted, y) = (trial.answer("predict_in_sample")?, trial.y()?);
    ensure!(fitted.rows() == y.len(), "{} steps gave {} fitted values", y.len(), fitted.rows());
    let later = fitted.values().iter().zip(&y).skip(y.len() / 3);
    let (fitted, seen): (Vec<f64>, Vec<f64>) = later.filter(|pair| !pair.0.is_nan()).unzip();
    ensure!(3 * fitted.len() >= y.len(), "only {} of the later steps have a fitted value", fitted.len());
    let is_copy = distance(&fitted, &seen) <= 1e-9 * deviation(&seen);
    ensure!(!is_copy, "the fitted values are the series itself, noise and all");
    Ok((fitted, seen))
}

fn fitted_trend(trial: &mut Trial<'_>) -> Result<()> {
    let (fitted, seen) = settled(trial)?;
    let (error, spread) = (distance(&fitted, &seen), deviation(&trial.y()?));
    // The mean of the steps so far, the poorest fair fit, misses by 1.2 deviations.
    let allowed = if trial.has("poor_score") { 2.5 } else { 0.75 } * spread;
    ensure!(
        error <= allowed,
        "the fitted values miss by {error:.3}, where the series' deviation is {spread:.3}"
    );
    let late = median(&differences(&seen, &fitted)) / RISE;
    ensure!(!follows_trend(trial) || late.abs() <= 0.5, "the fitted values are {}", in_steps(late));
    Ok(())
}

fn fitted_season(trial: &mut Trial<'_>) -> Result<()> {
    let (fitted, seen) = settled(trial)?;
    has_season("the fitted values miss", &fitted, &seen)
}
