//! A suite's rules in code: which pairs of test and estimator to leave out, and which cases to mark.

use std::sync::Arc;

use crate::estimator::Estimator;
use crate::scenario::ScenarioRecipe;

/// A rule of a suite, for [`register_rule!`](crate::register_rule).
///
/// A rule sees a test by its path. For a check, that is the path of its tier's test and then the check's name,
/// such as `valid_input::finite_output`.
#[derive(Clone)]
#[must_use]
pub struct Rule(pub(crate) Effect);

#[derive(Clone)]
pub(crate) enum Effect {
    ExcludeEstimator { name: &'static str, reason: &'static str },
    Exclude { reason: &'static str, matches: Arc<Excludes> },
    Mark { marker: &'static str, matches: Arc<Marks> },
}

type Excludes = dyn Fn(&str, &Estimator) -> bool + Send + Sync;
type Marks = dyn Fn(&Pairing<'_>) -> bool + Send + Sync;

/// A case of a test that takes an instance and a scenario, as a rule sees it.
#[non_exhaustive]
pub struct Pairing<'a> {
    /// The test's path.
    pub test: &'a str,
    /// The estimator, with the instance's tags.
    pub estimator: &'a Estimator,
    /// The instance's name in the case id.
    pub instance: &'a str,
    /// The scenario.
    pub scenario: &'a ScenarioRecipe,
}

impl Rule {
    /// Excludes an estimator from every test. Its cases are reported as ignored, with the reason.
    pub fn exclude_estimator(name: &'static str, reason: &'static str) -> Rule {
        Rule(Effect::ExcludeEstimator { name, reason })
    }

    /// Excludes the pairs of a test's path and an estimator that a function accepts. They are reported as ignored.
    pub fn exclude(
        reason: &'static str,
        matches: impl Fn(&str, &Estimator) -> bool + Send + Sync + 'static,
    ) -> Rule {
        Rule(Effect::Exclude { reason, matches: Arc::new(matches) })
    }

    /// Gives a marker, such as `long`, to the cases that a function accepts.
    pub fn mark(
        marker: &'static str,
        matches: impl Fn(&Pairing<'_>) -> bool + Send + Sync + 'static,
    ) -> Rule {
        Rule(Effect::Mark { marker, matches: Arc::new(matches) })
    }

    pub(crate) fn exclusion(&self, test: &str, estimator: &Estimator) -> Option<&'static str> {
        match self.0 {
            Effect::ExcludeEstimator { name, reason } => (name == estimator.name).then_some(reason),
            Effect::Exclude { reason, ref matches } => matches(test, estimator).then_some(reason),
            Effect::Mark { .. } => None,
        }
    }

    pub(crate) fn marker(&self, pairing: &Pairing<'_>) -> Option<&'static str> {
        match self.0 {
            Effect::Mark { marker, ref matches } => matches(pairing).then_some(marker),
            _ => None,
        }
    }
}
