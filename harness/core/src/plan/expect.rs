//! How a case is expected to end: by the `[[expect]]` entries of this binary, its values or its test.

use super::error::{PlanError, StalePattern};
use super::patterns::Patterns;
use crate::define::params::Traits;
use crate::define::test::Test;
use crate::settings::config::{Expectation, Expected};
use crate::settings::stages::PlanSettings;
use crate::support::error::Result;

/// What is expected of one case.
pub(crate) struct Expecting {
    pub(crate) outcome: Expected,
    pub(crate) reason: String,
    pub(crate) fails_with: Option<String>,
    /// The entry that says so, if one does.
    pub(crate) entry: Option<&'static Expectation>,
}

impl Expecting {
    /// An entry comes before a value's `xfail`, and that before the test's.
    pub(super) fn of(
        entry: Option<&'static Expectation>,
        values: &[&Traits],
        test: &Test,
    ) -> Result<Option<Expecting>> {
        let of_values = || values.iter().find_map(|traits| traits.fails_with.as_deref());
        let own = match values.iter().find(|traits| traits.xfail.is_some()) {
            Some(traits) => (traits.xfail.as_deref(), traits.fails_with.as_deref().or_else(of_values)),
            None => (test.xfail, of_values().or(test.fails_with)),
        };
        let (outcome, reason, fails_with) = match (own, entry) {
            ((None, Some(_)), _) => {
                return Err(PlanError::FailsWithAlone.into());
            }
            ((_, Some(text)), _) if text.trim().is_empty() => {
                return Err(PlanError::EmptyFailsWith.into());
            }
            (_, Some(entry)) => (entry.outcome, &*entry.reason, entry.fails_with.as_deref()),
            ((Some(reason), fails_with), None) => (Expected::Fail, reason, fails_with),
            ((None, None), None) => return Ok(None),
        };
        Ok(Some(Expecting {
            outcome,
            reason: reason.to_owned(),
            fails_with: fails_with.map(str::to_owned),
            entry,
        }))
    }
}

pub(super) struct Expectations {
    entries: Vec<Entry>,
    patterns: Vec<Pattern>,
    matcher: Patterns,
}

struct Entry {
    written: &'static Expectation,
    /// Whether it decides for some case.
    applies: bool,
    /// The first entry that decided for a case that this one matches.
    shadowed_by: Option<usize>,
}

struct Pattern {
    entry: usize,
    text: &'static str,
    used: bool,
}

/// The first entry that matches an id.
#[derive(Clone, Copy)]
pub(super) struct Match(usize);

impl Expectations {
    pub(super) fn new(settings: &'static PlanSettings) -> Expectations {
        let ours =
            settings.config.expectations.iter().filter(|entry| settings.package.is_binary(&entry.binary));
        let patterns = ours.clone().enumerate().flat_map(|(entry, written)| {
            written.cases.iter().map(move |text| Pattern { entry, text, used: false })
        });
        let entries = ours.map(|written| Entry { written, applies: false, shadowed_by: None });
        let patterns: Vec<Pattern> = patterns.collect();
        let matcher = Patterns::new(patterns.iter().map(|pattern| pattern.text));
        Expectations { entries: entries.collect(), patterns, matcher }
    }

    pub(super) fn find(&mut self, id: &str) -> Option<Match> {
        if self.is_empty() {
            return None;
        }
        let matching = self.matcher.matching(id);
        let first = self.patterns[*matching.first()?].entry;
        for place in matching {
            let pattern = &mut self.patterns[place];
            pattern.used = true;
            if pattern.entry != first {
                self.entries[pattern.entry].shadowed_by.get_or_insert(first);
            }
        }
        Some(Match(first))
    }

    /// Lets that entry decide for a case.
    pub(super) fn apply(&mut self, Match(entry): Match) -> &'static Expectation {
        self.entries[entry].applies = true;
        self.entries[entry].written
    }

    pub(super) fn is_empty(&self) -> bool {
        self.patterns.is_empty()
    }

    /// Whether some entry may yet turn out to be stale or shadowed.
    pub(super) fn any_in_doubt(&self) -> bool {
        self.patterns.iter().any(|pattern| !pattern.used || !self.entries[pattern.entry].applies)
    }

    /// Once every case has been seen: refuses a pattern that matches none, and remarks on each entry that
    /// decides for none. Such an entry is harmless, unless it was meant to be the stricter one.
    pub(super) fn review(&self) -> Result<Vec<String>> {
        let stale =
            self.patterns.iter().filter(|pattern| !pattern.used).map(|Pattern { entry, text, .. }| {
                let Expectation { place, binary, .. } = self.entries[*entry].written;
                StalePattern { place: place.clone(), pattern: text, binary }
            });
        let stale: Vec<StalePattern> = stale.collect();
        if !stale.is_empty() {
            return Err(PlanError::StaleEntries { patterns: stale }.into());
        }
        let shadowed = self.entries.iter().filter(|entry| !entry.applies).filter_map(|entry| {
            let Expectation { place, cases, .. } = entry.written;
            let example =
                entry.shadowed_by.map(|by| format!(", such as that at {}", self.entries[by].written.place));
            Some(format!(
                "{place}: the [[expect]] entry for `{}` never applies: it is shadowed by other entries{}\n\
                 help: remove it, or move it above them",
                cases.first()?,
                example.unwrap_or_default()
            ))
        });
        Ok(shadowed.collect())
    }
}
