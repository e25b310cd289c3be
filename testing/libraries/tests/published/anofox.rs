//! anofox-forecast 0.19.0.

use anofox_forecast::core::TimeSeries;
use anofox_forecast::models::arima::ARIMA;
use anofox_forecast::models::baseline::{
    HistoricAverage, Naive, RandomWalkWithDrift, SeasonalNaive, SeasonalWindowAverage, SimpleMovingAverage,
    WindowAverage,
};
use anofox_forecast::models::exponential::{
    ETS, ETSSpec, HoltLinearTrend, HoltWinters, SeasonalES, SimpleExponentialSmoothing,
};
use anofox_forecast::models::intermittent::{ADIDA, Croston, IMAPA, TSB};
use anofox_forecast::models::theta::{DynamicTheta, Theta};
use anofox_forecast::models::{
    Forecaster as Theirs, IncrementalForecaster, KalmanForecaster, MFLES, MSTLForecaster,
};
use anofox_forecast::utils::metrics;
use chrono::DateTime;
use crosscheck_scenarios::prelude::*;
use crosscheck_scenarios::{Forecaster, History, Horizon, Interval, Result, unimplemented};

type Update<M> = fn(&mut M, &[f64]) -> anofox_forecast::Result<()>;

/// A model is built for one period, and again only if that changes: a refit must reach the library's own object.
struct Model<M> {
    build: Box<dyn Fn(usize) -> M>,
    period: usize,
    model: M,
    update: Option<Update<M>>,
}

fn model<M: Theirs>(build: impl Fn(usize) -> M + 'static) -> Box<Model<M>> {
    Box::new(Model { model: build(2), period: 2, build: Box::new(build), update: None })
}

fn updatable<M: IncrementalForecaster>(build: impl Fn(usize) -> M + 'static) -> Box<Model<M>> {
    Box::new(Model { update: Some(M::update), ..*model(build) })
}

impl<M: Theirs> Forecaster for Model<M> {
    fn fit(&mut self, history: &History<'_>) -> Result<()> {
        if history.period != self.period {
            (self.model, self.period) = ((self.build)(history.period), history.period);
        }
        let days = (0..history.y.len() as i64).filter_map(|day| DateTime::from_timestamp(day * 86_400, 0));
        Ok(self.model.fit(&TimeSeries::univariate(days.collect(), history.y.to_vec())?)?)
    }

    fn predict(&self, horizon: &Horizon<'_>) -> Result<Vec<f64>> {
        Ok(self.model.predict(horizon.steps)?.primary().to_vec())
    }

    fn predict_interval(&self, horizon: &Horizon<'_>, level: f64) -> Result<Interval> {
        let forecast = self.model.predict_with_intervals(horizon.steps, level)?;
        Ok(Interval::new(forecast.lower_series(0)?.to_vec(), forecast.upper_series(0)?.to_vec()))
    }

    fn predict_in_sample(&self) -> Result<Vec<f64>> {
        Ok(self.model.fitted_values().ok_or("it has no fitted values")?.to_vec())
    }

    fn update(&mut self, history: &History<'_>) -> Result<()> {
        self.update.map_or_else(unimplemented, |update| Ok(update(&mut self.model, history.y)?))
    }
}

/// An estimator with the methods that all have, and these tags, separated by spaces.
fn forecaster(
    name: &'static str,
    tags: &'static str,
) -> crosscheck_scenarios::EstimatorBuilder<dyn Forecaster> {
    Estimator::forecaster(name)
        .tags(["intervals", "in_sample", "follows_target_scale"])
        .tags(tags.split_whitespace())
}

register_estimator!(
    forecaster("anofox.Naive", "averages follows_target_shift")
        .instance("plain", |_| model(|_| Naive::new()))
);
register_estimator!(
    forecaster("anofox.RandomWalkWithDrift", "follows_target_shift")
        .instance("plain", |_| model(|_| RandomWalkWithDrift::new()))
);
register_estimator!(
    forecaster("anofox.SeasonalNaive", "seasonal needs_period averages follows_target_shift")
        .instance("plain", |_| model(SeasonalNaive::new))
        .parameter("period", [0], [], |period, _| Ok(model(move |_| SeasonalNaive::new(period))))
);
register_estimator!(
    forecaster("anofox.HistoricAverage", "averages poor_score follows_target_shift")
        .instance("plain", |_| model(|_| HistoricAverage::new()))
);
register_estimator!(
    forecaster("anofox.WindowAverage", "averages follows_target_shift")
        .instance("three", |_| model(|_| WindowAverage::new(3)))
        .instance("moving", |_| model(|_| SimpleMovingAverage::new(3)))
        .agrees_with("three", "anofox.WindowAverage-moving")
        .parameter("window", [0, 1000], [], |window, _| Ok(model(move |_| WindowAverage::new(window))))
);
register_estimator!(
    forecaster("anofox.SeasonalWindowAverage", "seasonal needs_period averages follows_target_shift")
        .instance("two", |_| model(|period| SeasonalWindowAverage::new(period, 2)))
        .parameter("period", [0], [], |period, _| Ok(model(move |_| SeasonalWindowAverage::new(period, 2))))
);
register_estimator!(
    forecaster("anofox.SimpleExponentialSmoothing", "averages updatable follows_target_shift")
        .tolerance(1e-3)
        .instance("fixed", |_| updatable(|_| SimpleExponentialSmoothing::new(0.4)))
        .tagged_instance("auto", ["keeps_parameters"], |_| updatable(|_| SimpleExponentialSmoothing::auto()))
        .parameter("alpha", [0.0, 1.0], [], |alpha, _| Ok(model(move |_| SimpleExponentialSmoothing::new(
            alpha
        ))))
);
register_estimator!(
    forecaster("anofox.Holt", "updatable follows_target_shift")
        .instance("fixed", |_| updatable(|_| HoltLinearTrend::new(0.5, 0.2)))
        .instance("damped", |_| updatable(|_| HoltLinearTrend::damped(0.5, 0.2, 0.9)))
);
register_estimator!(
    forecaster("anofox.HoltWinters", "seasonal needs_period updatable")
        .tagged_instance("additive", ["follows_target_shift", "keeps_parameters"], |_| {
            updatable(|period| HoltWinters::additive(0.5, 0.2, 0.2, period))
        })
        .tagged_instance(
            "multiplicative",
            ["positive_only", "keeps_parameters", "simulated_intervals"],
            |_| { updatable(|period| HoltWinters::multiplicative(0.5, 0.2, 0.2, period)) }
        )
        .parameter("period", [0, 1], [], |period, _| Ok(model(move |_| HoltWinters::additive(
            0.5, 0.2, 0.2, period
        ))))
);
// Its fixed weight of 0.1 for each new season leaves it far behind a trend.
register_estimator!(
    forecaster("anofox.SeasonalES", "seasonal needs_period poor_score follows_target_shift")
        .instance("plain", |_| model(SeasonalES::new))
        .parameter("period", [0], [], |period, _| Ok(model(move |_| SeasonalES::new(period))))
);
register_estimator!(
    forecaster("anofox.ETS", "updatable keeps_parameters")
        .tolerance(2e-2)
        .instance("ANN", |_| updatable(|_| ETS::new(ETSSpec::ann(), 1)))
        .parameter("period", [0], [], |period, _| Ok(model(move |_| ETS::new(ETSSpec::aaa(), period))))
);
register_estimator!(
    forecaster("anofox.Theta", "")
        .tolerance(1e-3)
        .tagged_instance("plain", ["follows_target_shift"], |_| model(|_| Theta::new()))
        .tagged_instance("seasonal", ["seasonal"], |_| model(Theta::seasonal))
        .tagged_instance("dynamic", ["follows_target_shift"], |_| model(|_| DynamicTheta::new(0.5)))
        .parameter("theta", [0.0, 1.0], [], |theta, _| Ok(model(move |_| Theta::with_theta(theta))))
);
register_estimator!(
    forecaster("anofox.ARIMA", "follows_target_shift")
        .tolerance(2e-2)
        .instance("010", |_| model(|_| ARIMA::new(0, 1, 0)))
        .tagged_instance("110", ["many_rows_only"], |_| model(|_| ARIMA::new(1, 1, 0)))
);
register_estimator!(
    forecaster("anofox.Intermittent", "non_negative_only poor_score")
        .tolerance(1e-3)
        .instance("croston", |_| model(|_| Croston::new()))
        .instance("tsb", |_| model(|_| TSB::new()))
        .instance("adida", |_| model(|_| ADIDA::new()))
        .instance("imapa", |_| model(|_| IMAPA::new()))
);
register_estimator!(
    forecaster("anofox.Kalman", "")
        .tolerance(1e-2)
        .instance("level", |_| model(|_| KalmanForecaster::local_level()))
);
// It may work on logarithms, and so does not promise to follow the scale of its targets.
register_estimator!(
    Estimator::forecaster("anofox.MFLES")
        .tags(["intervals", "in_sample", "seasonal", "needs_period", "many_rows_only"])
        .tolerance(1e-2)
        .instance("plain", |_| model(|period| MFLES::new(vec![period])))
);
register_estimator!(
    forecaster("anofox.MSTL", "seasonal needs_period many_rows_only follows_target_shift")
        .tolerance(2e-2)
        .instance("linear", |_| {
            model(|period| {
                MSTLForecaster::new(vec![period])
                    .with_trend_method(anofox_forecast::models::TrendForecastMethod::Linear)
            })
        })
);

register_estimator!(
    Estimator::metric("anofox.Error")
        .tags(["symmetric"])
        .tagged_instance("mae", ["shift_invariant"], |_| Adapter::metric(|a, b| Ok(metrics::mae(a, b))))
        .tagged_instance("rmse", ["shift_invariant"], |_| Adapter::metric(|a, b| Ok(metrics::rmse(a, b))))
        .tagged_instance("smape", ["scale_invariant"], |_| Adapter::metric(|a, b| Ok(metrics::smape(a, b))))
);
