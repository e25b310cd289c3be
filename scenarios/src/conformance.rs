//! The cases of `conformance!`: each check, on each instance, in each scenario.

use crosscheck::prelude::*;

use crate::check::{Check, Tier};
use crate::error::CallError;
use crate::estimator::Role;
use crate::fixtures::{NO_ESTIMATOR, data_seed, excluded_if_ruled, scenario_params};
use crate::general::SCENARIO_RUNS;
use crate::instance::Instance;
use crate::registry::{Entry, registry};
use crate::scenario::ScenarioRecipe;

fn scenarios_of(
    check: &'static Check,
    entry: &'static Entry,
) -> impl Iterator<Item = &'static ScenarioRecipe> {
    check.choose(entry.recipe.estimator(), entry.scenarios(check.wants_applicable()))
}

fn instances_of(check: &'static Check) -> impl Iterator<Item = &'static Entry> {
    registry().instances.iter().filter(move |entry| scenarios_of(check, entry).next().is_some())
}

#[fixture(params)]
fn tier_check(test_name: &str) -> Params<&'static Check> {
    let tier = match test_name.rsplit("::").next() {
        Some("declaration") => Tier::Declaration,
        Some("invalid_input") => Tier::InvalidInput,
        _ => Tier::ValidInput,
    };
    // A user's check that meets nothing is shown as ignored. Most of the kit's own are for other kinds.
    let shown = |at: usize, check| at >= registry().own_checks || instances_of(check).next().is_some();
    let all = registry().checks.iter().enumerate();
    let checks = all.filter(|(at, check)| check.tier() == tier && shown(*at, check)).map(|found| found.1);
    let why = if registry().estimators.is_empty() { NO_ESTIMATOR } else { "no check of this tier applies" };
    Params::named(checks.map(|check| (check.name(), check))).if_empty(why)
}

#[fixture(params)]
fn subject(tier_check: &&'static Check, test_name: &str) -> Params<&'static Entry> {
    let test = format!("{test_name}::{}", tier_check.name());
    if instances_of(tier_check).next().is_none() {
        crosscheck::skip!("no instance and scenario meet the check's conditions");
    }
    let param = |entry: &'static Entry| {
        excluded_if_ruled(Param::new(entry.recipe.name(), entry), &test, entry.recipe.estimator())
    };
    instances_of(tier_check).map(param).collect()
}

#[fixture(params)]
fn recipe(
    tier_check: &&'static Check,
    subject: &&'static Entry,
    test_name: &str,
) -> Params<&'static ScenarioRecipe> {
    let test = format!("{test_name}::{}", tier_check.name());
    scenario_params(scenarios_of(tier_check, subject), &test, &subject.recipe)
}

/// One case of a tier's test.
#[fixture]
pub fn case(
    tier_check: &&'static Check,
    subject: &&'static Entry,
    recipe: &&'static ScenarioRecipe,
    seed: u64,
    rng_seed: u64,
    test_name: &str,
) -> Case {
    let (instance, test) = (subject.recipe.build_for_case(seed), test_name.to_owned());
    Case { test, check: tier_check, entry: subject, instance, recipe, data_seed: data_seed(rng_seed) }
}

/// The module of a `valid_input` test, which is the one that holds `scenario_runs`.
#[derive(Clone)]
pub struct ValidInputTest(pub &'static str);

/// A check, ready to run.
pub struct Case {
    test: String,
    check: &'static Check,
    entry: &'static Entry,
    instance: Instance,
    recipe: &'static ScenarioRecipe,
    data_seed: u64,
}

impl Case {
    /// Fails the test if the property is broken.
    #[track_caller]
    pub fn run(mut self) {
        self.instance.ensure_built();
        let scenario = self.recipe.build(self.data_seed);
        let Some(evidence) = self.check.evidence(&mut self.instance, &scenario) else { return };
        if self.is_covered() && self.is_blocked() {
            crosscheck::skip!("the scenario does not run, which `{SCENARIO_RUNS}` reports");
        }
        panic!("{}", self.check.violation(&self.instance, &scenario, evidence));
    }

    /// Whether a run that has this case also has `scenario_runs` for its instance and scenario.
    fn is_covered(&self) -> bool {
        let markers = |test: &str| registry().markers(test, &self.entry.recipe, self.recipe);
        let own = markers(&format!("{}::{}", self.test, self.check.name()));
        crosscheck::registered::<ValidInputTest>().iter().any(|ValidInputTest(module)| {
            let path: Vec<&str> = module.split("::").skip(1).chain(["valid_input", SCENARIO_RUNS]).collect();
            let test = path.join("::");
            registry().exclusion(&test, self.instance.estimator()).is_none()
                && markers(&test).iter().all(|marker| own.contains(marker))
        })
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
        let has_plain_case = self.check.wants_applicable() && self.check.role == Role::Instance;
        self.check.name() != SCENARIO_RUNS && has_plain_case && (0..6).all(fails)
    }
}
