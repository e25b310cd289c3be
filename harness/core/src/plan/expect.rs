//! How a case is expected to end: by the `[[expect]]` entries of this binary, its values or its test.

use super::error::{PlanError, StalePattern};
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
}

impl Expecting {
    /// An entry comes before a value's `xfail`, and that before the test's.
    pub(super) fn of(
        entry: Option<&Expectation>,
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
        Ok(Some(Expecting { outcome, reason: reason.to_owned(), fails_with: fails_with.map(str::to_owned) }))
    }
}

pub(super) struct Expectations {
    entries: Vec<Entry>,
    patterns: Vec<Pattern>,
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
    /// The text between its stars.
    parts: Vec<&'static str>,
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
            written.cases.iter().map(move |text| Pattern {
                entry,
                text,
                parts: text.split('*').collect(),
                used: false,
            })
        });
        let entries = ours.map(|written| Entry { written, applies: false, shadowed_by: None });
        Expectations { entries: entries.collect(), patterns: patterns.collect() }
    }

    pub(super) fn find(&mut self, id: &str) -> Option<Match> {
        let mut first = None;
        for pattern in &mut self.patterns {
            if (first.is_none() || !pattern.used) && matches(&pattern.parts, id) {
                pattern.used = true;
                let first = *first.get_or_insert(pattern.entry);
                if first != pattern.entry {
                    self.entries[pattern.entry].shadowed_by.get_or_insert(first);
                }
            }
        }
        first.map(Match)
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

fn matches(parts: &[&str], id: &str) -> bool {
    let [first, middle @ .., last] = parts else { return parts == [id] };
    let inside = id.strip_suffix(last).and_then(|id| id.strip_prefix(first));
    inside
        .and_then(|inside| middle.iter().try_fold(inside, |rest, part| Some(rest.split_once(part)?.1)))
        .is_some()
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    proptest! {
        #![proptest_config(test_support::seeded(2000))]

        #[test]
        fn a_star_matches_as_in_a_glob(pattern in "[ab:]{0,2}(\\*[ab:]{1,2}){0,2}\\*?", id in "[ab:]{0,6}") {
            let parts: Vec<&str> = pattern.split('*').collect();
            prop_assert_eq!(super::matches(&parts, &id), glob::Pattern::new(&pattern).unwrap().matches(&id));
        }
    }
}
