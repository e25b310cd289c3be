//! The five kinds of machine learning, with their scenarios and checks.

pub(crate) mod adapter;
pub(crate) mod checks;
pub(crate) mod kinds;
pub(crate) mod matrix;
pub(crate) mod scenarios;
pub(crate) mod tags;

use crate::{Classifier, Clusterer, Estimator, Forecaster, Regressor, Transformer};

pub(crate) fn is_ml(estimator: &Estimator) -> bool {
    estimator.is::<dyn Classifier>()
        || estimator.is::<dyn Regressor>()
        || estimator.is::<dyn Transformer>()
        || estimator.is::<dyn Clusterer>()
        || estimator.is::<dyn Forecaster>()
}
