//! The `[[expect]]` entries of this binary, and which of them match a case.

use crate::error::{Error, Result};
use crate::options::Settings;
use crate::options::config::Expectation;

pub(super) struct Expectations(Vec<Pattern>);

struct Pattern {
    entry: &'static Expectation,
    text: &'static str,
    /// The text between its stars.
    parts: Vec<&'static str>,
    used: bool,
}

impl Expectations {
    pub(super) fn new(settings: &'static Settings) -> Expectations {
        let ours =
            settings.config.expectations.iter().filter(|entry| settings.package.is_binary(&entry.binary));
        let patterns = ours.flat_map(|entry| {
            entry.cases.iter().map(move |text| Pattern {
                entry,
                text,
                parts: text.split('*').collect(),
                used: false,
            })
        });
        Expectations(patterns.collect())
    }

    /// The first entry that matches.
    pub(super) fn find(&mut self, id: &str) -> Option<&'static Expectation> {
        let mut first = None;
        for pattern in &mut self.0 {
            if (first.is_none() || !pattern.used) && matches(&pattern.parts, id) {
                pattern.used = true;
                first = first.or(Some(pattern.entry));
            }
        }
        first
    }

    pub(super) fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub(super) fn any_unused(&self) -> bool {
        self.0.iter().any(|pattern| !pattern.used)
    }

    pub(super) fn check_all_used(&self) -> Result<()> {
        let stale = self.0.iter().filter(|pattern| !pattern.used).map(|Pattern { entry, text, .. }| {
            format!(
                "{}: the [[expect]] entry for `{text}` matches no case of `{}`",
                entry.place, entry.binary
            )
        });
        let stale: Vec<String> = stale.collect();
        if stale.is_empty() {
            return Ok(());
        }
        Err(Error::new(stale.join("\n  ")).help("correct or remove it; `--list` prints the case ids"))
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
