//! The kinds of machine learning, with their scenarios and checks.

pub(crate) mod adapter;
mod checks;
pub(crate) mod kinds;
pub(crate) mod matrix;
pub(crate) mod measures;
pub mod only;
mod promises;
mod scenarios;
mod statistics;
mod tags;

use self::kinds::is_of_second_edition;
use crate::any_kind::AnyKind;
use crate::check::{Check, Fails};
use crate::edition;
use crate::error::Result;
use crate::estimator::Estimator;
use crate::family::{Families, Family};
use crate::instance::Instance;
use crate::ml::kinds::{Classifier, Clusterer, Forecaster, Regressor, Transformer};
use crate::scenario::{Scenario, ScenarioRecipe};

crosscheck::register!(Families, Families(&[&Models, &measures::Measures]));

/// The kinds that are fitted and then asked.
struct Models;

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

    fn validate(&self, estimator: &Estimator) -> Result<(), String> {
        if is_of_second_edition(&estimator.kind) && !edition::is_second() {
            return Err(format!("its kind {}", edition::ADVICE));
        }
        let mut all = estimator.tags.iter().chain(estimator.configs.iter().flat_map(|config| &config.tags));
        all.try_for_each(|tag| promises::validate_promise(estimator, tag))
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
