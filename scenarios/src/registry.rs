//! Everything that the binary registers, gathered once, in a stable order, and validated.

use std::collections::{BTreeMap, BTreeSet};
use std::sync::LazyLock;

use crosscheck::registered;

use crate::any_kind::AnyKind;
use crate::check::Check;
use crate::declared::{self, Demands, Side};
use crate::error::unknown;
use crate::estimator::{Claim, Estimator, InstanceRecipe, Role};
use crate::rule::{Effect, Pairing, Rule};
use crate::scenario::ScenarioRecipe;
use crate::{edition, family, general};

pub(crate) struct Registry {
    pub(crate) estimators: Vec<Estimator>,
    /// Of every role.
    pub(crate) instances: Vec<Entry>,
    by_name: BTreeMap<String, usize>,
    pub(crate) scenarios: Vec<ScenarioRecipe>,
    pub(crate) checks: Vec<Check>,
    /// How many of `checks`, from the first, are the kit's own.
    pub(crate) own_checks: usize,
    rules: Vec<Rule>,
}

/// An instance, and for each scenario of its kind the place in the registry and whether it applies.
pub(crate) struct Entry {
    pub(crate) recipe: InstanceRecipe,
    scenarios: Vec<(usize, bool)>,
}

impl Entry {
    pub(crate) fn scenarios(&self, applicable: bool) -> impl Iterator<Item = &'static ScenarioRecipe> {
        let all = scenarios();
        self.scenarios.iter().filter(move |entry| entry.1 == applicable).map(move |entry| &all[entry.0])
    }
}

/// Panics on a bad registration, so that every test that loops over the registry fails with the message.
pub(crate) fn registry() -> &'static Registry {
    static REGISTRY: LazyLock<Result<Registry, String>> = LazyLock::new(|| {
        let registry = Registry::gather();
        registry.validate().map(|()| registry)
    });
    REGISTRY.as_ref().unwrap_or_else(|message| panic!("{message}"))
}

/// Every registered estimator, by name.
pub fn estimators() -> &'static [Estimator] {
    &registry().estimators
}

/// The kit's scenarios, plainest first, and then the registered ones by name.
pub fn scenarios() -> &'static [ScenarioRecipe] {
    &registry().scenarios
}

/// The kit's checks, and then the registered ones by name.
pub fn checks() -> &'static [Check] {
    &registry().checks
}

impl Check {
    /// The scenarios that it runs on for an estimator: none if it does not apply.
    pub fn scenarios(&self, estimator: &Estimator) -> Vec<&'static ScenarioRecipe> {
        let wanted = self.wants_applicable();
        let demands = Demands::of(&estimator.kind, &estimator.tags);
        let all =
            scenarios().iter().filter(|scenario| scenario.applicability(estimator, &demands) == Some(wanted));
        self.choose(estimator, all).collect()
    }
}

// The linker's order differs from build to build.
fn sorted<T>(mut items: Vec<T>, name: fn(&T) -> &'static str) -> Vec<T> {
    items.sort_by_key(name);
    items
}

impl Registry {
    fn gather() -> Registry {
        let estimators = sorted(registered(), Estimator::name);
        let mut scenarios: Vec<_> = family::all().iter().flat_map(|family| family.scenarios()).collect();
        scenarios.extend(sorted(registered(), ScenarioRecipe::name));
        let mut checks = general::checks(|name| registry().peer(name));
        checks.extend(family::all().iter().flat_map(|family| family.checks()));
        let own_checks = checks.len();
        checks.extend(sorted(registered(), Check::name));
        let entry = |recipe: InstanceRecipe| {
            let estimator = recipe.estimator();
            let demands = Demands::of(&estimator.kind, &estimator.tags);
            let applicability = |(at, scenario): (usize, &ScenarioRecipe)| {
                Some((at, scenario.applicability(estimator, &demands)?))
            };
            let scenarios = scenarios.iter().enumerate().filter_map(applicability).collect();
            Entry { recipe, scenarios }
        };
        let instances: Vec<Entry> = estimators.iter().flat_map(Estimator::recipes).map(entry).collect();
        let by_name = instances.iter().map(|entry| entry.recipe.name().to_owned()).zip(0..).collect();
        Registry { estimators, instances, by_name, scenarios, checks, own_checks, rules: registered() }
    }

    /// Why a rule keeps an estimator out of a test, if one does.
    pub(crate) fn exclusion(&self, test: &str, estimator: &Estimator) -> Option<&'static str> {
        self.rules.iter().find_map(|rule| rule.exclusion(test, estimator))
    }

    /// The markers that the rules give to a case.
    pub(crate) fn markers(
        &self,
        test: &str,
        instance: &InstanceRecipe,
        scenario: &ScenarioRecipe,
    ) -> Vec<&'static str> {
        let pairing = Pairing { test, estimator: instance.estimator(), instance: instance.name(), scenario };
        self.rules.iter().filter_map(|rule| rule.marker(&pairing)).collect()
    }

    /// The instance that an `agrees_with` names.
    fn peer(&self, name: &str) -> &InstanceRecipe {
        &self.instances[self.by_name[name]].recipe
    }

    fn validate_peer(&self, entry: &Entry, name: &str) -> Result<(), String> {
        let ordinary = |entry: &&Entry| entry.recipe.estimator().role == Role::Instance;
        let Some(peer) = self.by_name.get(name).map(|at| &self.instances[*at]).filter(ordinary) else {
            let names = self.instances.iter().filter(ordinary).map(|entry| entry.recipe.name());
            return Err(format!("it agrees with an {}", unknown("instance", name, names)));
        };
        let (kind, other) = (entry.recipe.estimator().kind, peer.recipe.estimator().kind);
        if name == entry.recipe.name() {
            Err("it is said to agree with itself, which tests nothing".to_owned())
        } else if kind != other {
            Err(format!("it is a {}, but `{name}`, which it agrees with, is a {}", kind.name, other.name))
        } else if !entry.scenarios.iter().any(|scenario| scenario.1 && peer.scenarios.contains(scenario)) {
            Err(format!("no scenario applies both to it and to `{name}`, which it agrees with"))
        } else {
            Ok(())
        }
    }

    fn validate(&self) -> Result<(), String> {
        let mut kinds: Vec<AnyKind> = Vec::new();
        for kind in self.estimators.iter().map(|e| e.kind).chain(self.scenarios.iter().map(|s| s.kind)) {
            if !kinds.contains(&kind) {
                declared::validate_declarations(kind).map_err(about("kind", kind.name))?;
                kinds.push(kind);
            }
        }
        declared::validate_registered(&kinds)?;
        distinct("estimators", self.estimators.iter().map(|estimator| (estimator.name, "")))?;
        distinct("instances", self.instances.iter().map(|entry| (entry.recipe.name(), "")))?;
        distinct("scenarios", self.scenarios.iter().map(|scenario| (scenario.name, scenario.kind.name)))?;
        distinct("checks", self.checks.iter().map(|check| (check.name(), "")))?;
        for estimator in &self.estimators {
            validate_estimator(estimator).map_err(about("estimator", estimator.name))?;
        }
        for entry in &self.instances {
            let valid = |peer: &String| self.validate_peer(entry, peer);
            entry
                .recipe
                .estimator()
                .peers
                .iter()
                .try_for_each(valid)
                .map_err(about("instance", entry.recipe.name()))?;
        }
        for scenario in &self.scenarios {
            let known = |name: &&str| declared::validate(&[scenario.kind], Side::Scenario, name);
            scenario.tags.iter().try_for_each(known).map_err(about("scenario", scenario.name))?;
        }
        for check in &self.checks {
            check.validate(&kinds).map_err(about("check", check.name()))?;
        }
        if let Some(entry) = self.instances.iter().find(|entry| !entry.scenarios.iter().any(|s| s.1)) {
            let name = entry.recipe.name();
            return Err(format!("no scenario applies to `{name}`, so nothing would test it: register one"));
        }
        let names = || self.estimators.iter().map(Estimator::name);
        self.rules.iter().try_for_each(|rule| match rule.0 {
            Effect::ExcludeEstimator { name, .. } if !names().any(|other| other == name) => {
                Err(format!("a rule excludes an {}", unknown("estimator", name, names())))
            }
            _ => Ok(()),
        })
    }
}

fn validate_estimator(estimator: &Estimator) -> Result<(), String> {
    let ordinary = || estimator.configs.iter().filter(|config| config.role == Role::Instance);
    if ordinary().next().is_none() {
        return Err("it has no instance, so nothing would test it: add one with `.instance(…)`".to_owned());
    }
    if !(0.0..1.0).contains(&estimator.tolerance) {
        return Err(format!("its tolerance is {}, but must be at least 0 and under 1", estimator.tolerance));
    }
    let mut tags = estimator.tags.iter().chain(estimator.configs.iter().flat_map(|config| &config.tags));
    tags.try_for_each(|name| declared::validate(&[estimator.kind], Side::Estimator, name))?;
    if !edition::is_second() && ordinary().count() < estimator.configs.len() {
        return Err(format!("`parameter` {}", edition::ADVICE));
    }
    for (instance, claim) in &estimator.claims {
        let method = if matches!(claim, Claim::AgreesWith(_)) { "agrees_with" } else { "output_size" };
        if !edition::is_second() {
            return Err(format!("`{method}` {}", edition::ADVICE));
        }
        let names = || ordinary().map(|config| config.name.as_str());
        if !names().any(|name| name == instance) {
            return Err(format!("`{method}` names an {}", unknown("instance", instance, names())));
        }
    }
    family::of(&estimator.kind).validate(estimator)
}

fn about(what: &str, name: &str) -> impl FnOnce(String) -> String {
    move |message| format!("{what} `{name}`: {message}")
}

/// Fails if a name comes twice within one scope.
fn distinct<'a>(what: &str, mut names: impl Iterator<Item = (&'a str, &'a str)>) -> Result<(), String> {
    let mut seen = BTreeSet::new();
    match names.find(|name| !seen.insert(*name)) {
        Some((name, _)) => Err(format!("two {what} are named `{name}`: rename one")),
        None => Ok(()),
    }
}
