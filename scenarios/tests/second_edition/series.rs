//! Textbook forecasters. With the fault `""` they are correct.

use crosscheck_scenarios::{Estimator, Forecaster, History, Horizon, Interval, Result};

use crate::{dot, mean};

/// Holt and Winters's method, of which the naive forecasts, the mean and a fitted line are special cases.
#[derive(Clone, Copy, Default)]
struct Method {
    /// The shares of an error that go to the level, the slope and the season.
    gains: [f64; 3],
    /// The share of the series' own slope that it starts with.
    drift: f64,
    seasonal: bool,
}

#[derive(Default)]
struct Smoother {
    method: Method,
    fault: &'static str,
    level: f64,
    slope: f64,
    season: Vec<f64>,
    y: Vec<f64>,
    fitted: Vec<f64>,
}

impl Smoother {
    fn take_in(&mut self, values: &[f64]) {
        for value in values {
            let phase = self.y.len() % self.season.len();
            let fitted = self.level + self.slope + self.season[phase];
            let [level, slope, season] = self.method.gains.map(|gain| gain * (value - fitted));
            self.level += self.slope + level;
            self.slope += slope;
            self.season[phase] += season;
            self.y.push(*value);
            self.fitted.push(fitted);
        }
    }
}

impl Forecaster for Smoother {
    fn fit(&mut self, history: &History<'_>) -> Result<()> {
        let (y, period) = (history.y, if self.method.seasonal { history.period } else { 1 });
        assert!(self.fault != "one value" || y.len() > 1, "index out of bounds");
        assert!(self.fault != "one season" || y.len() != period || period < 4, "index out of bounds");
        if period < 2 && self.method.seasonal && self.method.gains[2] > 0.0 {
            return Err("the period must be 2 or more".into());
        }
        if y.len() < 2 * period {
            return Err("it needs two seasons".into());
        }
        // Least squares for a slope and a level for each phase.
        let steps = Vec::from_iter((0..y.len()).map(|step| step as f64));
        let phases = |of: &[f64]| {
            Vec::from_iter(
                (0..period).map(|at| mean(&Vec::from_iter(of[at..].iter().step_by(period).copied()))),
            )
        };
        let (levels, times) = (phases(y), phases(&steps));
        let rest = |of: &[f64], means: &[f64]| {
            Vec::from_iter(of.iter().zip(means.iter().cycle()).map(|(a, b)| a - b))
        };
        let time = rest(&steps, &times);
        self.slope = self.method.drift * dot(&rest(y, &levels), &time) / dot(&time, &time);
        self.season = levels.iter().zip(&times).map(|(level, time)| level - self.slope * time).collect();
        (self.level, self.y, self.fitted) = (-self.slope, Vec::new(), Vec::new());
        self.take_in(y);
        Ok(())
    }

    fn predict(&self, horizon: &Horizon<'_>) -> Result<Vec<f64>> {
        let (end, last) = (self.y.len(), self.y.len() - 1);
        let value = |ahead: usize| {
            let (rise, phase) = match (self.fault, ahead as f64) {
                ("late", rise) => (rise, last + ahead),
                ("early", rise) => (rise + 2.0, end + ahead + 1),
                ("tenth", rise) => (0.1 * (rise + 1.0), end + ahead),
                ("new season", rise) => (rise + 1.0, ahead),
                (_, rise) => (rise + 1.0, end + ahead),
            };
            self.level + self.slope * rise + self.season[phase % self.season.len()]
        };
        Ok((0..horizon.steps)
            .map(|ahead| if self.fault == "stale" { self.y[last - 1] } else { value(ahead) })
            .collect())
    }

    fn predict_interval(&self, horizon: &Horizon<'_>, level: f64) -> Result<Interval> {
        let errors = Vec::from_iter(self.y.iter().zip(&self.fitted).map(|(y, fitted)| y - fitted));
        let deviation = match (dot(&errors, &errors) / errors.len() as f64).sqrt() {
            deviation if self.fault == "narrow" => 0.7 * deviation,
            deviation if self.fault == "wide" => 2.0 * deviation,
            deviation if self.fault == "variance" => deviation * deviation,
            deviation => deviation,
        };
        // Shore's approximation of the normal quantile.
        let below = if self.fault == "one-sided" { level } else { (1.0 + level) / 2.0 };
        let quantile = 5.5556 * (1.0 - ((1.0 - below) / below).powf(0.1186));
        let [alpha, beta, gamma] = self.method.gains;
        let effect =
            |lag: usize| alpha + beta * lag as f64 + gamma * f64::from(lag.is_multiple_of(self.season.len()));
        let growth = |ahead: usize| (1.0 + (1..=ahead).map(|lag| effect(lag).powi(2)).sum::<f64>()).sqrt();
        let half =
            |ahead| quantile * deviation * if self.fault == "level bounds" { 1.0 } else { growth(ahead) };
        let points = self.predict(horizon)?;
        let bound =
            |side: f64| points.iter().enumerate().map(|(ahead, point)| point + side * half(ahead)).collect();
        Ok(Interval::new(bound(-1.0), bound(1.0)))
    }

    fn predict_in_sample(&self) -> Result<Vec<f64>> {
        Ok(match self.fault {
            "fitted zeros" => vec![0.0; self.y.len()],
            "fitted late" => [&[f64::NAN], &self.fitted[..self.y.len() - 1]].concat(),
            "fitted copy" => self.y.clone(),
            _ => self.fitted.clone(),
        })
    }

    fn update(&mut self, history: &History<'_>) -> Result<()> {
        self.take_in(match self.fault {
            "no update" => &[],
            "short update" => &history.y[..1],
            _ => history.y,
        });
        Ok(())
    }
}

pub(crate) fn all(fault: &'static str) -> Vec<Estimator> {
    let one = |name, tags: &[&'static str], gains, drift| {
        let method = Method { gains, drift, seasonal: tags.contains(&"seasonal") };
        Estimator::forecaster(name)
            .tags(["intervals", "in_sample", "updatable", "keeps_parameters"])
            .tags(tags.iter().copied())
            .instance("plain", move |_| Box::new(Smoother { method, fault, ..Smoother::default() }))
            .into()
    };
    vec![
        one("Line", &["seasonal"], [0.0; 3], 1.0),
        one("Mean", &["poor_score"], [0.0; 3], 0.0),
        one("Naive", &[], [1.0, 0.0, 0.0], 0.0),
        one("Drift", &[], [1.0, 0.0, 0.0], 1.0),
        one("Smoothing", &[], [0.2, 0.0, 0.0], 0.0),
        one("Theta", &[], [0.5, 0.0, 0.0], 0.5),
        one("Holt", &[], [0.5, 0.1, 0.0], 0.0),
        one("SeasonalNaive", &["seasonal", "needs_period"], [0.0, 0.0, 1.0], 0.0),
        one("Winters", &["seasonal", "needs_period"], [0.3, 0.03, 0.2], 1.0),
    ]
}
