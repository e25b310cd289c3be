//! Fixtures that limit a test to one kind: `fn name(_classifiers: (), estimator_instance: Instance)`.

use crosscheck::prelude::*;

use crate::fixtures::only_kind;
use crate::ml::kinds::{
    Classifier, Clusterer, Forecaster, MultiRegressor, OutlierDetector, Regressor, Transformer,
};
use crate::ml::measures::kinds::{Distance, Metric};

/// Only each [`Classifier`](crate::Classifier).
#[fixture(params)]
pub fn classifiers() -> Params<()> {
    only_kind::<dyn Classifier>()
}

/// Only each [`Regressor`](crate::Regressor).
#[fixture(params)]
pub fn regressors() -> Params<()> {
    only_kind::<dyn Regressor>()
}

/// Only each [`Transformer`](crate::Transformer).
#[fixture(params)]
pub fn transformers() -> Params<()> {
    only_kind::<dyn Transformer>()
}

/// Only each [`Clusterer`](crate::Clusterer).
#[fixture(params)]
pub fn clusterers() -> Params<()> {
    only_kind::<dyn Clusterer>()
}

/// Only each [`Forecaster`](crate::Forecaster).
#[fixture(params)]
pub fn forecasters() -> Params<()> {
    only_kind::<dyn Forecaster>()
}

/// Only each [`MultiRegressor`](crate::MultiRegressor).
#[fixture(params)]
pub fn multi_regressors() -> Params<()> {
    only_kind::<dyn MultiRegressor>()
}

/// Only each [`OutlierDetector`](crate::OutlierDetector).
#[fixture(params)]
pub fn outlier_detectors() -> Params<()> {
    only_kind::<dyn OutlierDetector>()
}

/// Only each [`Metric`](crate::Metric).
#[fixture(params)]
pub fn metrics() -> Params<()> {
    only_kind::<dyn Metric>()
}

/// Only each [`Distance`](crate::Distance).
#[fixture(params)]
pub fn distances() -> Params<()> {
    only_kind::<dyn Distance>()
}
