//! A conformance kit for the Crosscheck harness: register an estimator, and every check runs on it in every
//! scenario that applies.
//!
//! ```no_run
//! #[macro_use]
//! extern crate crosscheck;
//! use crosscheck_scenarios::prelude::*;
//!
//! crosscheck::main!();
//! conformance!(edition = 2);
//!
//! register_estimator!(Estimator::regressor("Mean").tags(["averages", "poor_score"]).instance("plain", |_seed| {
//!     Adapter::regressor(|_x, y| Ok(y.iter().sum::<f64>() / y.len() as f64), |mean, x| Ok(vec![*mean; x.rows()]))
//! }));
//! ```
//!
//! [`Classifier`], [`Regressor`], [`Transformer`], [`Clusterer`], [`Forecaster`], [`MultiRegressor`],
//! [`OutlierDetector`], [`Metric`] and [`Distance`] come with scenarios and checks.
//! [`Kind`] defines others, for anything that has several implementations.

#![cfg_attr(docsrs, feature(doc_cfg))]

mod any_kind;
mod builder;
mod check;
mod conformance;
mod declared;
mod edition;
mod error;
mod estimator;
mod evidence;
mod family;
mod fixtures;
mod general;
mod instance;
mod kind;
mod macros;
mod ml;
mod registry;
mod rule;
mod scenario;
mod tag;
mod value;

pub use crate::builder::EstimatorBuilder;
pub use crate::check::{Check, Tier, Violation};
pub use crate::error::{CallError, Result, unimplemented};
pub use crate::estimator::Estimator;
pub use crate::fixtures::only_kind;
pub use crate::instance::Instance;
pub use crate::kind::{Kind, Method};
pub use crate::ml::adapter::{Adapter, keep};
pub use crate::ml::kinds::{
    Attributes, Classifier, Clusterer, Forecaster, History, Horizon, Interval, MultiRegressor, NOISE,
    OutlierDetector, Regressor, Transformer,
};
pub use crate::ml::matrix::{Layout, Matrix};
pub use crate::ml::measures::kinds::{Distance, Metric};
pub use crate::ml::only;
pub use crate::registry::{checks, estimators, scenarios};
pub use crate::rule::{Pairing, Rule};
pub use crate::scenario::{Scenario, ScenarioRecipe};
pub use crate::tag::Tag;
pub use crate::value::{ArgSets, Args, Outputs, Value};

/// The fixtures, the macros, and the types that an adapter or a test needs.
///
/// It leaves out [`Result`] and the kinds' traits, whose names libraries often use too.
pub mod prelude {
    pub use crate::fixtures::{estimator, estimator_instance, inapplicable_scenario, scenario};
    pub use crate::{
        Adapter, ArgSets, Args, CallError, Check, Estimator, Instance, Matrix, Rule, Scenario, Tag,
    };
    pub use crate::{conformance, register_check, register_estimator, register_rule};
    pub use crate::{register_scenario, register_tag};
}

/// What the macros expand to. Not a public interface.
#[doc(hidden)]
pub mod __private {
    pub use crosscheck;

    pub use crate::conformance::{Case, ValidInputTest, case};
    pub use crate::edition::{Call, announce};
}
