//! The seam between the kit's generic half and the kinds that it ships. Only `lib.rs` names both.

use crate::general::{brief, refusal};
use crate::kind::AnyKind;
use crate::{Args, Check, Estimator, Instance, Outputs, Result, Scenario, ScenarioRecipe, Tag};

/// Gives evidence if a check fails on a scenario.
pub(crate) type Fails<'a> = &'a dyn Fn(&Scenario) -> Option<String>;

/// Kinds that share scenarios, checks and a way to compare answers. The defaults suit a user's own kind.
pub(crate) trait Family: Sync {
    fn has_kind(&self, kind: &AnyKind) -> bool;

    fn scenarios(&self) -> Vec<ScenarioRecipe> {
        Vec::new()
    }

    fn checks(&self) -> Vec<Check> {
        Vec::new()
    }

    /// The tags that edition 2 adds to those of its kinds.
    fn second_tags(&self) -> &'static [Tag] {
        &[]
    }

    /// Fails if nothing would test what the estimator declares.
    fn validate(&self, _estimator: &Estimator) -> Result<(), String> {
        Ok(())
    }

    /// The arguments in the form that the estimator's tags ask for, if that is another.
    fn adapt(&self, _estimator: &Estimator, _args: &Args) -> Option<Args> {
        None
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

pub(crate) fn of(kind: &AnyKind) -> &'static dyn Family {
    crate::FAMILIES.iter().copied().find(|family| family.has_kind(kind)).unwrap_or(&UsersOwn)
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
