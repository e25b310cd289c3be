//! The kinds of machine learning, with their scenarios and checks.

pub(crate) mod adapter;
mod checks;
pub(crate) mod kinds;
pub(crate) mod matrix;
pub(crate) mod measures;
pub mod only;
mod scenarios;
mod statistics;
mod tags;

use crate::family::{Fails, Family};
use crate::kind::AnyKind;
use crate::{Args, Check, Estimator, Instance, Result, Scenario, ScenarioRecipe, Tag, edition};
use crate::{Classifier, Clusterer, Forecaster, MultiRegressor, OutlierDetector, Regressor, Transformer};

/// The kinds that are fitted and then asked.
pub(crate) struct Models;

impl Family for Models {
    fn has_kind(&self, kind: &AnyKind) -> bool {
        kind.is::<dyn Classifier>()
            || kind.is::<dyn Regressor>()
            || kind.is::<dyn Transformer>()
            || kind.is::<dyn Clusterer>()
            || kind.is::<dyn Forecaster>()
            || is_of_second_edition(kind)
    }

    fn scenarios(&self) -> Vec<ScenarioRecipe> {
        scenarios::all()
    }

    fn checks(&self) -> Vec<Check> {
        checks::all()
    }

    fn second_tags(&self) -> &'static [Tag] {
        tags::SECOND_TAGS
    }

    fn validate(&self, estimator: &Estimator) -> Result<(), String> {
        if is_of_second_edition(&estimator.kind) && !edition::is_second() {
            return Err(format!("its kind {}", edition::ADVICE));
        }
        let mut all = estimator.tags.iter().chain(estimator.configs.iter().flat_map(|config| &config.tags));
        all.try_for_each(|tag| tags::validate_promise(estimator, tag))
    }

    /// A series without a season also has one of two steps, whose size is 0.
    fn adapt(&self, estimator: &Estimator, args: &Args) -> Option<Args> {
        let lacks_one = || args.optional::<usize>("period").is_ok_and(|period| period.is_none_or(|p| *p < 2));
        (estimator.has_second("needs_period") && lacks_one()).then(|| args.clone().with("period", 2_usize))
    }

    fn same_for_same_seed(&self, instance: &mut Instance, scenario: &Scenario) -> Result<()> {
        checks::same_for_same_seed(instance, scenario)
    }

    fn same_as(&self, instance: &mut Instance, peer: &mut Instance, scenario: &Scenario) -> Result<()> {
        checks::same_as(instance, peer, scenario)
    }

    fn answers_or_refuses(&self, input: &str, instance: &mut Instance, scenario: &Scenario) -> Result<()> {
        checks::answers_or_refuses(input, instance, scenario)
    }

    fn smallest(
        &self,
        estimator: &Estimator,
        scenario: &Scenario,
        evidence: &str,
        fails: Fails<'_>,
    ) -> Option<(String, String)> {
        checks::shrink::smallest(estimator, scenario, evidence, fails)
    }
}

fn is_of_second_edition(kind: &AnyKind) -> bool {
    kind.is::<dyn MultiRegressor>() || kind.is::<dyn OutlierDetector>()
}
