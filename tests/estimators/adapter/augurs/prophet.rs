use std::collections::HashMap;
use std::num::NonZeroU32;

use augurs::prophet::SeasonalityOption::Manual;
use augurs::prophet::optimizer::OptimizeOpts;
use augurs::prophet::{
    FeaturePrediction, IncludeHistory, Prophet, ProphetOptions, Regressor, Seasonality, TrainingData,
};
use crosscheck_scenarios::prelude::*;
use crosscheck_scenarios::{Forecaster, History, Horizon, Interval, Result};

use super::optimiser::CoordinateDescent;

/// A step of a series is a day.
const DAY: i64 = 86_400;

struct Model(Prophet<CoordinateDescent>);

fn unfitted() -> Prophet<CoordinateDescent> {
    let options = ProphetOptions {
        yearly_seasonality: Manual(false),
        weekly_seasonality: Manual(false),
        daily_seasonality: Manual(false),
        uncertainty_samples: 0,
        ..ProphetOptions::default()
    };
    Prophet::new(options, CoordinateDescent)
}

fn regressors(x: Option<&Matrix>) -> HashMap<String, Vec<f64>> {
    let Some(x) = x else { return HashMap::new() };
    (0..x.columns()).map(|at| (format!("x{at}"), (0..x.rows()).map(|row| x[(row, at)]).collect())).collect()
}

fn forecast(model: &Prophet<CoordinateDescent>, horizon: &Horizon<'_>) -> Result<FeaturePrediction> {
    let steps = NonZeroU32::new(horizon.steps.try_into()?).ok_or("the horizon has no steps")?;
    let future = model.make_future_dataframe(steps, IncludeHistory::No)?;
    Ok(model.predict(future.with_regressors(regressors(horizon.x))?)?.yhat)
}

impl Forecaster for Model {
    fn fit(&mut self, history: &History<'_>) -> Result<()> {
        // Seasons and regressors cannot be taken off a model again.
        self.0 = unfitted();
        if let Some(order) = NonZeroU32::new((history.period / 2).min(3) as u32) {
            let season = Seasonality::new((history.period as f64).try_into()?, order);
            self.0.add_seasonality("season".into(), season)?;
        }
        let x = regressors(history.x);
        for name in x.keys() {
            self.0.add_regressor(name.clone(), Regressor::additive());
        }
        let days = (0..history.y.len() as i64).map(|day| day * DAY).collect();
        let data = TrainingData::new(days, history.y.to_vec())?.with_regressors(x)?;
        Ok(self.0.fit(data, OptimizeOpts::default())?)
    }

    fn predict(&self, horizon: &Horizon<'_>) -> Result<Vec<f64>> {
        Ok(forecast(&self.0, horizon)?.point)
    }

    fn predict_interval(&self, horizon: &Horizon<'_>, level: f64) -> Result<Interval> {
        let mut model = self.0.clone();
        model.opts_mut().uncertainty_samples = 300;
        model.set_interval_width(level.try_into()?);
        let bounds = forecast(&model, horizon)?;
        Ok(Interval::new(bounds.lower.ok_or("no lower bounds")?, bounds.upper.ok_or("no upper bounds")?))
    }

    fn predict_in_sample(&self) -> Result<Vec<f64>> {
        Ok(self.0.predict(None)?.yhat.point)
    }
}

register_estimator!(
    Estimator::forecaster("augurs.Prophet")
        .tags(["intervals", "in_sample", "seasonal", "exogenous", "missing_values", "follows_target_scale"])
        .tags(["simulated_intervals"])
        .instance("linear", |_| Box::new(Model(unfitted())))
);
