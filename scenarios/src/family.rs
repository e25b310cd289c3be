//! The seam between the kit's generic half and the kinds that it ships. Those register themselves, as a user's do.

use std::sync::LazyLock;

use crate::any_kind::AnyKind;
use crate::check::{Check, Fails};
use crate::error::Result;
use crate::estimator::Estimator;
use crate::evidence::{brief, refusal};
use crate::instance::Instance;
use crate::scenario::{Scenario, ScenarioRecipe};
use crate::value::Outputs;

/// Kinds that share scenarios, checks and a way to compare answers. The defaults suit a user's own kind.
pub(crate) trait Family: Sync {
    fn has_kind(&self, kind: &AnyKind) -> bool;

    fn scenarios(&self) -> Vec<ScenarioRecipe> {
        Vec::new()
    }

    fn checks(&self) -> Vec<Check> {
        Vec::new()
    }

    /// Fails if nothing would test what the estimator declares.
    fn validate(&self, _estimator: &Estimator) -> Result<(), String> {
        Ok(())
    }

    fn same_for_same_seed(&self, instance: &mut Instance, scenario: &Scenario) -> Result<()> {
        let expected = scenario.run(instance)?;
        (0..8).try_for_each(|_| same(&scenario.run(&mut instance.fresh())?, &expected, "on a new instance"))
    }

    /// Fails unless two implementations of one algorithm give the same answers.
    fn same_as(&self, instance: &mut Instance, peer: &mut Instance, scenario: &Scenario) -> Result<()> {
        let expected = scenario.run(instance)?;
        let actual = scenario.run(peer).map_err(|error| format!("in {}, {error}", peer.name()))?;
        same(&actual, &expected, &format!("in {}", peer.name()))
    }

    /// Fails unless the scenario ends in an answer that can be used, or in an informative error.
    fn answers_or_refuses(&self, input: &str, instance: &mut Instance, scenario: &Scenario) -> Result<()> {
        scenario.run(instance).map(drop).or_else(|error| refusal(input, Err(error)))
    }

    /// The smallest input that still gives such evidence, in words, with its own evidence.
    fn smallest(
        &self,
        _: &Estimator,
        _: &Scenario,
        _evidence: &str,
        _: Fails<'_>,
    ) -> Option<(String, String)> {
        None
    }
}

struct UsersOwn;

impl Family for UsersOwn {
    fn has_kind(&self, _kind: &AnyKind) -> bool {
        true
    }
}

/// The families that the kit ships, in the order of their checks.
#[derive(Clone)]
pub(crate) struct Families(pub(crate) &'static [&'static dyn Family]);

pub(crate) fn all() -> &'static [&'static dyn Family] {
    // Without them, a suite would pass with most of its checks missing.
    static ALL: LazyLock<Families> =
        LazyLock::new(|| crosscheck::registered().pop().expect("the linker has kept the kit's own kinds"));
    ALL.0
}

pub(crate) fn of(kind: &AnyKind) -> &'static dyn Family {
    all().iter().copied().find(|family| family.has_kind(kind)).unwrap_or(&UsersOwn)
}

fn same(actual: &Outputs, expected: &Outputs, change: &str) -> Result<()> {
    for (call, (actual, expected)) in actual.all().iter().zip(expected.all()).enumerate() {
        // NaN is not equal to itself, but prints the same.
        if actual != expected && format!("{actual:?}") != format!("{expected:?}") {
            let (actual, expected) = (brief(actual), brief(expected));
            return Err(format!("call {call} gave {expected}, and {change} {actual}").into());
        }
    }
    Ok(())
}
