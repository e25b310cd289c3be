//! Intervals that cover about their level, and are no wider than that needs.
//!
//! The distribution of what follows each series is known, so the chance that an interval holds it is exact.

use super::measure::STANDARD_ERRORS;
use crate::check::Check;
use crate::error::Result;
use crate::evidence::ensure;
use crate::ml::checks::define::check;
use crate::ml::checks::forecasts::interval;
use crate::ml::checks::trial::{Trial, ask};
use crate::ml::kinds::{Forecaster, Interval};
use crate::ml::scenarios::planted::{DEVIATION, LEVEL};
use crate::ml::statistics::{deviation, mean, median, normal_below, root_mean_square};

/// Levels, each with the half-width of a standard normal interval.
const LEVELS: [(f64, f64); 2] = [(0.8, 1.2816), (0.95, 1.96)];

pub(super) fn checks() -> Vec<Check> {
    let checks = [
        check(
            "intervals_cover_level",
            "an interval holds the next values about as often as its level says",
            |trial| {
                let all = forecasts(trial, |_| LEVEL)?;
                (0..trial.horizon()?).try_for_each(|step| covers(&all, step, DEVIATION, 0.05))
            },
        )
        .planted(&["planted_noise"]),
        check("intervals_are_tight", "an interval is no wider than its level needs", tight)
            .planted(&["planted_noise"]),
        check(
            "intervals_grow_with_horizon",
            "a model that follows a random walk covers its later steps too",
            grow,
        )
        .planted(&["planted_walk"]),
    ];
    checks.map(|check| check.kind::<dyn Forecaster>().needs("intervals").unless("uncalibrated")).into()
}

/// What a model says about one series, less the true mean of what follows.
struct Forecast {
    points: Vec<f64>,
    /// For each of [`LEVELS`].
    intervals: Vec<Interval>,
}

fn forecasts(trial: &mut Trial<'_>, true_mean: fn(&[f64]) -> f64) -> Result<Vec<Forecast>> {
    let steps = trial.horizon()?;
    let mut all = Vec::new();
    for y in trial.fit.get::<Vec<Vec<f64>>>("series")?.clone() {
        let centre = true_mean(&y);
        let centred = |values: &[f64]| -> Result<Vec<f64>> {
            ensure!(values.len() == steps, "{steps} steps gave {} values", values.len());
            Ok(values.iter().map(|value| value - centre).collect())
        };
        *trial.model = trial.model.fresh();
        trial.model.call("fit", &trial.fit.clone().with("y", y))?;
        let mut intervals = Vec::new();
        for (level, _) in LEVELS {
            let Interval { lower, upper } = interval(trial, level)?;
            intervals.push(Interval::new(centred(&lower)?, centred(&upper)?));
        }
        all.push(Forecast { points: centred(ask(trial.model, &trial.query)?.values())?, intervals });
    }
    Ok(all)
}

/// `allowance` is for intervals that take the fitted parameters for the true ones, as most do.
fn covers(all: &[Forecast], step: usize, spread: f64, allowance: f64) -> Result<()> {
    for (at, (level, _)) in LEVELS.into_iter().enumerate() {
        let chance = |Interval { lower, upper }: &Interval| {
            normal_below(upper[step] / spread) - normal_below(lower[step] / spread)
        };
        let chances = Vec::from_iter(all.iter().map(|one| chance(&one.intervals[at])));
        let (actual, error) = (mean(&chances), deviation(&chances) / (all.len() as f64).sqrt());
        ensure!(
            actual >= level - allowance - STANDARD_ERRORS * error,
            "over {} series, the {:.0}% interval of step {} holds the true value {:.1}% of the time",
            all.len(),
            100.0 * level,
            step + 1,
            100.0 * actual
        );
    }
    Ok(())
}

/// The root mean squared error of one step's forecasts.
fn error(all: &[Forecast], step: usize, spread: f64) -> f64 {
    root_mean_square(&Vec::from_iter(all.iter().map(|one| one.points[step]))).hypot(spread)
}

fn tight(trial: &mut Trial<'_>) -> Result<()> {
    let all = forecasts(trial, |_| LEVEL)?;
    for step in 0..trial.horizon()? {
        // A model may fear that the level and the slope wander, which widens later steps this fast.
        let growth = ((step + 1) as f64).powf(1.5);
        for (at, (level, half)) in LEVELS.into_iter().enumerate() {
            let width = |one: &Forecast| one.intervals[at].upper[step] - one.intervals[at].lower[step];
            let actual = median(&Vec::from_iter(all.iter().map(width)));
            let needed = 2.0 * half * error(&all, step, DEVIATION);
            ensure!(
                actual <= 1.6 * growth * needed,
                "the {:.0}% interval of step {} has the width {actual:.3}, where its errors need {needed:.3}",
                100.0 * level,
                step + 1
            );
        }
    }
    Ok(())
}

fn grow(trial: &mut Trial<'_>) -> Result<()> {
    let all = forecasts(trial, |y| y[y.len() - 1])?;
    if error(&all, 0, DEVIATION) > 1.05 * DEVIATION {
        crosscheck::skip!("it does not take a random walk for one");
    }
    let steps = trial.horizon()?;
    covers(&all, steps - 1, DEVIATION * (steps as f64).sqrt(), 0.2)
}
