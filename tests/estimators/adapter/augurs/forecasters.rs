use augurs::Fit;
use augurs::ets::AutoETS;
use augurs::forecaster::Transformer;
use augurs::forecaster::transforms::{LinearInterpolator, Log, StandardScaler};
use augurs::mstl::MSTLModel;
use crosscheck_scenarios::prelude::*;
use crosscheck_scenarios::{Forecaster, History, Horizon, Interval, Result};

type Pipeline<M> = augurs::forecaster::Forecaster<M>;

/// A model with its transforms. MSTL needs the period, so it is built at the first fit, and again only if
/// the period changes: a refit must reach the library's own object.
struct Model<M: Fit> {
    build: Box<dyn Fn(usize) -> Result<Pipeline<M>>>,
    built: Option<(usize, Pipeline<M>)>,
}

fn model<M: Fit + 'static>(build: impl Fn(usize) -> Result<Pipeline<M>> + 'static) -> Box<dyn Forecaster> {
    Box::new(Model { build: Box::new(build), built: None })
}

impl<M: Fit> Model<M> {
    fn ask<T>(&self, question: impl Fn(&Pipeline<M>) -> Result<T, augurs::forecaster::Error>) -> Result<T> {
        Ok(match &self.built {
            Some((_, pipeline)) => question(pipeline)?,
            None => question(&(self.build)(2)?)?,
        })
    }
}

impl<M: Fit> Forecaster for Model<M> {
    fn fit(&mut self, history: &History<'_>) -> Result<()> {
        if history.x.is_some() {
            return Err("these models take no exogenous data".into());
        }
        let kept = self.built.take().filter(|(period, _)| *period == history.period);
        let built = kept.map_or_else(|| (self.build)(history.period).map(|new| (history.period, new)), Ok)?;
        Ok(self.built.insert(built).1.fit(history.y)?)
    }

    fn predict(&self, horizon: &Horizon<'_>) -> Result<Vec<f64>> {
        Ok(self.ask(|model| model.predict(horizon.steps, None))?.point)
    }

    fn predict_interval(&self, horizon: &Horizon<'_>, level: f64) -> Result<Interval> {
        let bounds =
            self.ask(|model| model.predict(horizon.steps, level))?.intervals.ok_or("no intervals")?;
        Ok(Interval::new(bounds.lower, bounds.upper))
    }

    fn predict_in_sample(&self) -> Result<Vec<f64>> {
        Ok(self.ask(|model| model.predict_in_sample(None))?.point)
    }
}

fn ets(spec: &'static str, transforms: fn() -> Vec<Box<dyn Transformer>>) -> Box<dyn Forecaster> {
    model(move |_| Ok(Pipeline::new(AutoETS::new(1, spec)?).with_transformers(transforms())))
}

register_estimator!(
    Estimator::forecaster("augurs.AutoETS")
        .tags(["intervals", "in_sample", "many_rows_only"])
        .instance("ANN", |_| ets("ANN", Vec::new))
        .instance("AAN", |_| ets("AAN", Vec::new))
        .instance("ZZN", |_| ets("ZZN", Vec::new))
        .tagged_instance("MMN", ["positive_only", "simulated_intervals"], |_| ets("MMN", Vec::new))
);

register_estimator!(
    Estimator::forecaster("augurs.Forecaster")
        .tags(["intervals", "in_sample", "many_rows_only"])
        .tagged_instance("log", ["positive_only"], |_| ets("AAN", || vec![Log::new().boxed()]))
        .tagged_instance("filled", ["missing_values", "varying_only"], |_| {
            ets("AAN", || vec![LinearInterpolator::new().boxed(), StandardScaler::new().boxed()])
        })
);

register_estimator!(
    Estimator::forecaster("augurs.MSTL")
        .tags(["intervals", "in_sample", "seasonal", "needs_period", "single_precision"])
        .tagged_instance("naive", ["follows_target_shift", "follows_target_scale"], |_| {
            model(|period| Ok(Pipeline::new(MSTLModel::naive(vec![period]))))
        })
        .tagged_instance("ets", ["many_rows_only"], |_| {
            model(|period| {
                Ok(Pipeline::new(MSTLModel::new(vec![period], AutoETS::new(1, "AAN")?.into_trend_model())))
            })
        })
);
