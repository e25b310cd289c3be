//! Warns of a `fail-sometimes` entry that covers many cases that pass, since a new fault could hide among them.

use std::collections::BTreeMap;

use crate::plan::case::Case;
use crate::protocol::attachment::Warning;
use crate::protocol::event::Verdict;
use crate::settings::config::{Expectation, Expected};

/// An entry is warned of if at least this many of its cases pass,
const MANY: usize = 20;
/// and more than this many for each that fails.
const PER_FAILURE: usize = 3;

/// By the line and column of each entry.
pub(super) struct Muted(BTreeMap<(usize, usize), Counts>);

#[derive(Default)]
struct Counts {
    to_come: usize,
    passed: usize,
    failed: usize,
}

fn entry_of(case: &Case) -> Option<&'static Expectation> {
    case.expected()?
        .entry
        .filter(|entry| entry.outcome == Expected::FailSometimes && case.settled().is_none())
}

impl Muted {
    pub(super) fn new(cases: &[Case]) -> Muted {
        let mut counts = BTreeMap::<_, Counts>::new();
        for entry in cases.iter().filter_map(entry_of) {
            counts.entry((entry.place.line, entry.place.column)).or_default().to_come += 1;
        }
        Muted(counts)
    }

    /// Takes a case's verdict over all its rounds. The warning comes with an entry's last case.
    pub(super) fn note(&mut self, case: &Case, verdict: &Verdict) -> Option<Warning> {
        let Expectation { place, cases, .. } = entry_of(case)?;
        let counts = self.0.get_mut(&(place.line, place.column))?;
        counts.to_come -= 1;
        match verdict {
            Verdict::Passed => counts.passed += 1,
            Verdict::Failed(_) | Verdict::FailedAsExpected(_) => counts.failed += 1,
            Verdict::Ignored(_) => {}
        }
        let Counts { to_come, passed, failed } = *counts;
        let pattern = cases.first()?;
        (to_come == 0 && passed >= MANY && passed > PER_FAILURE * failed).then(|| Warning {
            text: format!(
                "{place}: the [[expect]] entry for `{pattern}` mutes {passed} cases that pass, and {failed} that fail\n\
                 help: narrow it; without it, `cargo crosscheck expect` drafts exact entries from a run with --salts"
            ),
        })
    }
}
