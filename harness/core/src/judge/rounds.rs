//! `--salts N`: one outcome from all the rounds of a case.

use std::borrow::Cow;

use crate::plan::case::Case;
use crate::plan::salts::salt;
use crate::protocol::event::{Cause, Verdict};
use crate::protocol::outcome::Outcome;
use crate::settings::salts::Salts;

/// How many failing salts a message names.
const NAMED: usize = 50;

/// The rounds of one case so far.
#[derive(Default)]
pub(super) struct Rounds {
    pub(super) count: usize,
    failed: Vec<usize>,
    /// The outcome that speaks for them all, and its round.
    worst: Option<(usize, Outcome)>,
    duration: std::time::Duration,
}

impl Rounds {
    pub(super) fn add(&mut self, round: usize, outcome: Outcome) {
        let rank = |round: usize, outcome: &Outcome| match outcome.verdict {
            Verdict::Failed(_) => (0, round),
            Verdict::FailedAsExpected(_) => (1, round),
            Verdict::Passed => (2, round),
            Verdict::Ignored(_) => (3, round),
        };
        self.count += 1;
        self.duration += outcome.duration;
        self.failed.extend(outcome.verdict.is_failure().then_some(round));
        if self.worst.as_ref().is_none_or(|(best, worst)| rank(round, &outcome) < rank(*best, worst)) {
            self.worst = Some((round, outcome));
        }
    }

    /// The first failure if there is one, with its round.
    pub(super) fn merge(mut self, salts: &Salts, case: &Case) -> (usize, Outcome) {
        let (round, mut outcome) = self.worst.expect("a round was added");
        outcome.duration = self.duration;
        if !self.failed.is_empty() {
            self.failed.sort_unstable();
            let named: Vec<Cow<'_, str>> =
                self.failed.iter().take(NAMED).map(|&round| salt(salts, case, round)).collect();
            let more = if self.failed.len() > NAMED { ", …" } else { "" };
            let (failed, count, named) = (self.failed.len(), self.count, named.join(", "));
            outcome.verdict.fail(Cause::new(format!("{failed} of {count} salts fail: {named}{more}")));
        }
        (round, outcome)
    }
}
