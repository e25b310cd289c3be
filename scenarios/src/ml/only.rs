//! Fixtures that limit a test to one kind: `fn name(_classifiers: (), estimator_instance: Instance)`.

use crosscheck::prelude::*;

use crate::only_kind;

/// Only each [`Classifier`](crate::Classifier).
#[fixture(params)]
pub fn classifiers() -> Params<()> {
    only_kind::<dyn crate::Classifier>()
}

/// Only each [`Regressor`](crate::Regressor).
#[fixture(params)]
pub fn regressors() -> Params<()> {
    only_kind::<dyn crate::Regressor>()
}

/// Only each [`Transformer`](crate::Transformer).
#[fixture(params)]
pub fn transformers() -> Params<()> {
    only_kind::<dyn crate::Transformer>()
}

/// Only each [`Clusterer`](crate::Clusterer).
#[fixture(params)]
pub fn clusterers() -> Params<()> {
    only_kind::<dyn crate::Clusterer>()
}

/// Only each [`Forecaster`](crate::Forecaster).
#[fixture(params)]
pub fn forecasters() -> Params<()> {
    only_kind::<dyn crate::Forecaster>()
}

/// Only each [`MultiRegressor`](crate::MultiRegressor).
#[fixture(params)]
pub fn multi_regressors() -> Params<()> {
    only_kind::<dyn crate::MultiRegressor>()
}

/// Only each [`OutlierDetector`](crate::OutlierDetector).
#[fixture(params)]
pub fn outlier_detectors() -> Params<()> {
    only_kind::<dyn crate::OutlierDetector>()
}

/// Only each [`Metric`](crate::Metric).
#[fixture(params)]
pub fn metrics() -> Params<()> {
    only_kind::<dyn crate::Metric>()
}

/// Only each [`Distance`](crate::Distance).
#[fixture(params)]
pub fn distances() -> Params<()> {
    only_kind::<dyn crate::Distance>()
}
