//! A check: one property, and the estimators and scenarios that it holds for.

use std::fmt;
use std::sync::Arc;

use crate::any_kind::AnyKind;
use crate::declared::{self, Side};
use crate::edition;
use crate::error::Result;
use crate::estimator::{Estimator, Role};
use crate::instance::Instance;
use crate::kind::Kind;
use crate::scenario::{Scenario, ScenarioRecipe};

/// What a failed check says about an estimator.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Tier {
    /// Its tags do not describe it.
    Declaration,
    /// It goes wrong on input that it should handle: a bug.
    ValidInput,
    /// It does not refuse bad input with an error: a bug or a policy.
    InvalidInput,
}

#[derive(Clone, Copy, PartialEq)]
enum Reach {
    Applicable,
    FirstApplicable,
    Inapplicable,
}

/// Gives evidence if a check fails on a scenario.
pub(crate) type Fails<'a> = &'a dyn Fn(&Scenario) -> Option<String>;

/// Given a failure's evidence: the smallest input that fails alike, in words, with its own evidence.
pub(crate) type Shrink = fn(&Estimator, &Scenario, &str, Fails<'_>) -> Option<(String, String)>;

type Body = dyn Fn(&mut Instance, &Scenario) -> Result<()> + Send + Sync;
type Filter = dyn Fn(&Estimator, &ScenarioRecipe) -> bool + Send + Sync;

/// A property that [`conformance!`](crate::conformance) tests on every instance and scenario it applies to.
#[derive(Clone)]
#[must_use]
pub struct Check {
    name: &'static str,
    property: &'static str,
    tier: Tier,
    body: Arc<Body>,
    pub(crate) kinds: Vec<AnyKind>,
    conditions: Vec<(Side, &'static str, bool)>,
    filters: Vec<Arc<Filter>>,
    reach: Reach,
    shrink: Option<Shrink>,
    /// Whether it gets the reserved scenarios without asking for their tag.
    reserved: bool,
    pub(crate) role: Role,
}

impl Check {
    /// A check of valid input, for every estimator. `property` is a sentence that should be true; the error
    /// that `body` returns is the evidence that it is not.
    pub fn new(
        name: &'static str,
        property: &'static str,
        body: impl Fn(&mut Instance, &Scenario) -> Result<()> + Send + Sync + 'static,
    ) -> Check {
        let (tier, reach, body) = (Tier::ValidInput, Reach::Applicable, Arc::new(body));
        Check {
            name,
            property,
            tier,
            body,
            kinds: Vec::new(),
            conditions: Vec::new(),
            filters: Vec::new(),
            reach,
            shrink: None,
            reserved: false,
            role: Role::Instance,
        }
    }

    /// Moves it to another tier.
    pub fn in_tier(self, tier: Tier) -> Check {
        Check { tier, ..self }
    }

    /// Limits it to the kind `K`, and any other that is named this way.
    pub fn kind<K: Kind + ?Sized>(mut self) -> Check {
        self.kinds.push(AnyKind::of::<K>());
        self
    }

    /// Limits it to estimators with this tag.
    pub fn needs(self, tag: &'static str) -> Check {
        self.condition(Side::Estimator, tag, true)
    }

    /// Limits it to estimators without this tag.
    pub fn unless(self, tag: &'static str) -> Check {
        self.condition(Side::Estimator, tag, false)
    }

    /// Limits it to scenarios with this tag.
    pub fn on(self, tag: &'static str) -> Check {
        self.condition(Side::Scenario, tag, true)
    }

    /// Limits it to scenarios without this tag.
    pub fn not_on(self, tag: &'static str) -> Check {
        self.condition(Side::Scenario, tag, false)
    }

    /// Limits it to the pairs that a function accepts.
    pub fn when(
        mut self,
        accepts: impl Fn(&Estimator, &ScenarioRecipe) -> bool + Send + Sync + 'static,
    ) -> Check {
        self.filters.push(Arc::new(accepts));
        self
    }

    /// Runs it on only the first scenario that it could run on: the plainest.
    pub fn once(self) -> Check {
        Check { reach: Reach::FirstApplicable, ..self }
    }

    /// Runs it on the scenarios that do not apply to the estimator, in place of those that do.
    pub fn on_inapplicable(self) -> Check {
        Check { reach: Reach::Inapplicable, ..self }
    }

    /// Says that the property holds for any part of a scenario's data too, so that a failure can be cut down.
    pub(crate) fn shrinking(self, shrink: Shrink) -> Check {
        Check { shrink: Some(shrink), ..self }
    }

    /// As [`unless`](Check::unless), for a tag of edition 2. Before that, the name was the user's to register.
    pub(crate) fn excused_by(self, tag: &'static str) -> Check {
        if edition::is_second() { self.unless(tag) } else { self }
    }

    /// Runs it on the reserved scenarios too.
    pub(crate) fn also_reserved(self) -> Check {
        Check { reserved: true, ..self }
    }

    /// Runs it on the instances of this role, in place of the ordinary ones.
    pub(crate) fn for_role(self, role: Role) -> Check {
        Check { role, ..self }
    }

    fn condition(mut self, side: Side, tag: &'static str, present: bool) -> Check {
        self.conditions.push((side, tag, present));
        self
    }

    /// Its name in case ids.
    pub fn name(&self) -> &'static str {
        self.name
    }

    /// The sentence that it tests.
    pub fn property(&self) -> &'static str {
        self.property
    }

    /// Its tier.
    pub fn tier(&self) -> Tier {
        self.tier
    }

    pub(crate) fn wants_applicable(&self) -> bool {
        self.reach != Reach::Inapplicable
    }

    /// Those of `candidates` that meet its conditions.
    pub(crate) fn choose<'a>(
        &self,
        estimator: &Estimator,
        candidates: impl Iterator<Item = &'a ScenarioRecipe>,
    ) -> impl Iterator<Item = &'a ScenarioRecipe> {
        let suits = estimator.role == self.role
            && (self.kinds.is_empty() || self.kinds.contains(&estimator.kind))
            && self.meets(Side::Estimator, &estimator.tags);
        let most = match self.reach {
            _ if !suits => 0,
            Reach::FirstApplicable => 1,
            _ => usize::MAX,
        };
        candidates.filter(move |scenario| self.takes(estimator, scenario)).take(most)
    }

    fn takes(&self, estimator: &Estimator, scenario: &ScenarioRecipe) -> bool {
        let asks_for = |tag| self.reserved || self.conditions.contains(&(Side::Scenario, tag, true));
        scenario.reserved.is_none_or(asks_for)
            && self.meets(Side::Scenario, &scenario.tags)
            && self.filters.iter().all(|accepts| accepts(estimator, scenario))
    }

    fn meets(&self, side: Side, tags: &[&str]) -> bool {
        self.conditions.iter().all(|(other, tag, present)| *other != side || tags.contains(tag) == *present)
    }

    /// Fails if it names a tag that none of its kinds has. One for every kind may use the tags of `all`.
    pub(crate) fn validate(&self, all: &[AnyKind]) -> Result<(), String> {
        let kinds = if self.kinds.is_empty() { all } else { &self.kinds };
        self.conditions.iter().try_for_each(|(side, name, _)| declared::validate(kinds, *side, name))
    }

    /// Tests the property on a newly built instance.
    pub fn run(&self, instance: &mut Instance, scenario: &Scenario) -> Result<(), Violation> {
        match self.evidence(instance, scenario) {
            Some(evidence) => Err(self.violation(instance, scenario, evidence)),
            None => Ok(()),
        }
    }

    /// What shows that the property is broken, if it is.
    pub(crate) fn evidence(&self, instance: &mut Instance, scenario: &Scenario) -> Option<String> {
        (self.body)(instance, scenario).err().map(|evidence| evidence.to_string())
    }

    pub(crate) fn violation(&self, instance: &Instance, scenario: &Scenario, evidence: String) -> Violation {
        let fails = |less: &Scenario| self.evidence(&mut instance.fresh(), less);
        let smallest =
            self.shrink.and_then(|shrink| shrink(instance.estimator(), scenario, &evidence, &fails));
        let (input, evidence) = smallest.map_or((None, evidence), |(input, new)| (Some(input), new));
        let (instance, scenario) = (instance.name().to_owned(), scenario.name());
        Violation { instance, scenario, property: self.property, evidence, input }
    }
}

/// A broken property, with the evidence.
#[derive(Clone, PartialEq, Eq)]
pub struct Violation {
    instance: String,
    scenario: &'static str,
    property: &'static str,
    evidence: String,
    input: Option<String>,
}

impl Violation {
    /// What was seen.
    pub fn evidence(&self) -> &str {
        &self.evidence
    }
}

impl fmt::Display for Violation {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Violation { instance, scenario, property, evidence, input } = self;
        writeln!(f, "{instance} breaks a property on the scenario `{scenario}`")?;
        write!(f, "  property: {property}\n  evidence: {}", evidence.replace('\n', "\n    "))?;
        input
            .iter()
            .try_for_each(|input| write!(f, "\n  input:    {}", input.replace('\n', "\n            ")))
    }
}

// A test that returns `Result` prints this form.
impl fmt::Debug for Violation {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

impl std::error::Error for Violation {}
