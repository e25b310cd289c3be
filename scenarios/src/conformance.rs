//! The cases of `conformance!`: each check, on each instance, in each scenario.

use crosscheck::prelude::*;

use crate::fixtures::{NO_ESTIMATOR, data_seed, instance_param, scenario_params};
use crate::general::SCENARIO_RUNS;
use crate::registry::{Entry, registry};
use crate::{CallError, Check, Instance, ScenarioRecipe, Tier};

fn scenarios_of(check: &Check, entry: &Entry) -> Vec<&'static ScenarioRecipe> {
    check.choose(entry.recipe.estimator(), entry.scenarios(check.wants_applicable()))
}

fn instances_of(check: &Check) -> impl Iterator<Item = &'static Entry> {
    registry().instances.iter().filter(|entry| !scenarios_of(check, entry).is_empty())
}

#[fixture(params)]
fn tier_check(test_name: &str) -> Params<&'static Check> {
    let tier = match test_name.rsplit("::").next() {
        Some("declaration") => Tier::Declaration,
        Some("invalid_input") => Tier::InvalidInput,
        _ => Tier::ValidInput,
    };
    let checks = registry().checks.iter().filter(|c| c.tier() == tier && instances_of(c).next().is_some());
    let why = if registry().estimators.is_empty() { NO_ESTIMATOR } else { "no check of this tier applies" };
    Params::named(checks.map(|check| (check.name(), check))).if_empty(why)
}

#[fixture(params)]
fn subject(tier_check: &&'static Check, test_name: &str) -> Params<&'static Entry> {
    let test = format!("{test_name}::{}", tier_check.name());
    instances_of(tier_check).map(|entry| instance_param(entry, &test)).collect()
}

#[fixture(params)]
fn recipe(
    tier_check: &&'static Check,
    subject: &&'static Entry,
    test_name: &str,
) -> Params<&'static ScenarioRecipe> {
    let test = format!("{test_name}::{}", tier_check.name());
    scenario_params(scenarios_of(tier_check, subject).into_iter(), &test, &subject.recipe)
}

/// One case of a tier's test.
#[fixture]
pub fn case(
    tier_check: &&'static Check,
    subject: &&'static Entry,
    recipe: &&'static ScenarioRecipe,
    seed: u64,
    rng_seed: u64,
) -> Case {
    Case { check: tier_check, instance: subject.recipe.build(seed), recipe, data_seed: data_seed(rng_seed) }
}

/// A check, ready to run.
pub struct Case {
    check: &'static Check,
    instance: Instance,
    recipe: &'static ScenarioRecipe,
    data_seed: u64,
}

impl Case {
    /// Fails the test if the property is broken.
    #[track_caller]
    pub fn run(mut self) {
        let scenario = self.recipe.build(self.data_seed);
        let Some(evidence) = self.check.evidence(&mut self.instance, &scenario) else { return };
        if self.is_blocked() {
            crosscheck::skip!("the scenario does not run, which `{SCENARIO_RUNS}` reports");
        }
        panic!("{}", self.check.violation(&self.instance, &scenario, evidence));
    }

    /// Whether the plain calls fail on any data, so that one case can report it instead of thirty.
    ///
    /// That case has data of its own. A fault that shows on only some data might spare it, and so is
    /// reported wherever it shows.
    fn is_blocked(&self) -> bool {
        let fails = |other: u64| {
            let mut instance = self.instance.reseeded(self.instance.seed() ^ other);
            let outcome = self.recipe.build(self.data_seed ^ other).run(&mut instance);
            matches!(outcome, Err(CallError::Refused { .. } | CallError::Panicked { .. }))
        };
        self.check.name() != SCENARIO_RUNS && self.check.wants_applicable() && (0..6).all(fails)
    }
}
