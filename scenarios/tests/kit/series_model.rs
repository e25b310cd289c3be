//! A correct forecaster, with one fault that can be switched on by the name of the check that must catch it.

use crosscheck_scenarios::{Forecaster, History, Horizon, Interval, Matrix, Result};

/// A line in time, or in the exogenous data if there are any, plus the mean of each season's residuals.
#[derive(Default)]
pub(crate) struct SeriesModel {
    fault: &'static str,
    y: Vec<f64>,
    exogenous: Option<Vec<f64>>,
    period: usize,
    bias: f64,
    updates: f64,
}

fn mean(values: impl Iterator<Item = f64>) -> f64 {
    let (sum, count) = values.fold((0.0, 0.0), |(sum, count), value| (sum + value, count + 1.0));
    sum / count
}

impl SeriesModel {
    pub(crate) fn boxed(fault: &'static str) -> Box<SeriesModel> {
        Box::new(SeriesModel { fault, ..SeriesModel::default() })
    }

    fn check_exogenous(&self, x: Option<&Matrix>, steps: usize) -> Result<()> {
        let finite =
            |x: &Matrix| self.fault == "refuses_bad_exogenous" || x.values().iter().all(|v| v.is_finite());
        if x.is_some_and(|x| (x.rows(), x.columns()) != (steps, 1) || !finite(x)) {
            return Err("each step needs one finite exogenous value".into());
        }
        Ok(())
    }

    fn input(&self, step: usize) -> f64 {
        self.exogenous.as_ref().map_or(step as f64, |x| x[step])
    }

    fn at(&self, step: usize, input: f64) -> f64 {
        let steps = || 0..self.y.len();
        let (centre, level) = (mean(steps().map(|at| self.input(at))), mean(self.y.iter().copied()));
        let spread = mean(steps().map(|at| (self.input(at) - centre).powi(2)));
        let slope = mean(steps().map(|at| (self.input(at) - centre) * (self.y[at] - level))) / spread;
        let line = |input: f64| {
            if self.fault == "uses_exogenous" { level } else { level + slope * (input - centre) }
        };
        let season = steps().filter(|at| at % self.period == step % self.period);
        line(input) + mean(season.map(|at| self.y[at] - line(self.input(at)))) + self.bias
    }
}

impl Forecaster for SeriesModel {
    fn fit(&mut self, history: &History<'_>) -> Result<()> {
        if history.y.is_empty() || history.y.iter().any(|value| !value.is_finite()) {
            return Err("the series must be finite, and not empty".into());
        }
        self.check_exogenous(history.x, history.y.len())?;
        (self.y, self.exogenous) = (history.y.to_vec(), history.x.map(|x| x.column(0)));
        self.period = history.period;
        if self.fault == "learns_season" {
            self.y.rotate_left(1);
        }
        self.bias = f64::from(self.fault == "same_for_late_horizon" && history.horizon.is_some());
        Ok(())
    }

    fn predict(&self, horizon: &Horizon<'_>) -> Result<Vec<f64>> {
        if self.y.is_empty() {
            return Err("it has not been fitted".into());
        }
        if self.exogenous.is_some() && horizon.x.is_none() && self.fault != "refuses_missing_exogenous" {
            return Err("it needs exogenous data".into());
        }
        self.check_exogenous(horizon.x, horizon.steps)?;
        let start = self.y.len() + if self.fault == "same_for_shorter_horizon" { horizon.steps } else { 0 };
        let value = |step| self.at(start + step, horizon.x.map_or((start + step) as f64, |x| x[(step, 0)]));
        let extra = self.fault == "forecast_fits_horizon"
            || (self.fault, horizon.steps) == ("handles_empty_query", 0);
        Ok((0..horizon.steps + usize::from(extra)).map(value).collect())
    }

    fn predict_interval(&self, horizon: &Horizon<'_>, level: f64) -> Result<Interval> {
        if !(0.0..1.0).contains(&level) && self.fault != "refuses_bad_level" {
            return Err("the level must lie between 0 and 1".into());
        }
        let (below, above) = match self.fault {
            "intervals_are_ordered" => (-level, -level),
            "intervals_hold_forecast" => (-0.1, level),
            "intervals_are_nested" => (1.0 - level, 1.0 - level),
            "intervals_have_width" => (0.0, 0.0),
            "intervals_are_ordered/at_95" if level == 0.95 => (f64::NAN, level),
            "same_for_shorter_horizon/intervals" => (level, level * horizon.steps as f64),
            "same_after_update/intervals" => (level, level + self.updates),
            _ => (level, level),
        };
        let points = self.predict(horizon)?.repeat(1 + usize::from(self.fault == "intervals_fit_horizon"));
        let moved = |by: f64| points.iter().map(|point| point + by).collect();
        Ok(Interval::new(moved(-below), moved(above)))
    }

    fn predict_in_sample(&self) -> Result<Vec<f64>> {
        if self.y.is_empty() && self.fault != "refuses_use_before_fit/in_sample" {
            return Err("it has not been fitted".into());
        }
        let first = usize::from(self.fault == "in_sample_fits_history");
        Ok((first..self.y.len()).map(|step| self.at(step, self.input(step))).collect())
    }

    fn update(&mut self, history: &History<'_>) -> Result<()> {
        self.updates += 1.0;
        if self.fault != "same_after_update"
            && (self.fault, self.updates) != ("same_after_update/second", 2.0)
        {
            self.y.extend(history.y);
            self.exogenous.iter_mut().zip(history.x).for_each(|(known, new)| known.extend(new.column(0)));
        }
        Ok(())
    }
}
