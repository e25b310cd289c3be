//! `--salts N`: under which salts a case runs, and one outcome from all of them.

use std::borrow::Cow;

use crate::case::Outcome;
use crate::event::{Cause, Verdict};
use crate::options::Settings;
use crate::select::Case;

/// How many failing salts a message names.
const NAMED: usize = 50;

/// How many times the case runs.
pub(super) fn rounds(settings: &Settings, case: &Case) -> usize {
    match (case.settled(), settings.salts) {
        (Some(_), _) => 0,
        (None, Some(count)) if case.test.salt.is_none() && case.test.plan().is_seeded() => count,
        (None, _) => 1,
    }
}

pub(super) fn salt<'a>(settings: &'a Settings, case: &'a Case, round: usize) -> Cow<'a, str> {
    match (
        settings.salts.is_some() && case.test.salt.is_none() && case.test.plan().is_seeded(),
        &*settings.salt,
    ) {
        (false, salt) => case.own_salt().unwrap_or(salt).into(),
        (true, "") => (round + 1).to_string().into(),
        (true, base) => format!("{base}-{}", round + 1).into(),
    }
}

/// The rounds of one case so far.
#[derive(Default)]
pub(super) struct Rounds {
    pub(super) count: usize,
    failed: Vec<usize>,
    /// The outcome that speaks for them all, and its round.
    telling: Option<(usize, Outcome)>,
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
        if self.telling.as_ref().is_none_or(|(best, telling)| rank(round, &outcome) < rank(*best, telling)) {
            self.telling = Some((round, outcome));
        }
    }

    /// The first failure if there is one, with its round.
    pub(super) fn merge(mut self, settings: &Settings, case: &Case) -> (usize, Outcome) {
        let (round, mut outcome) = self.telling.expect("a round was added");
        outcome.duration = self.duration;
        if !self.failed.is_empty() {
            self.failed.sort_unstable();
            let named: Vec<Cow<'_, str>> =
                self.failed.iter().take(NAMED).map(|&round| salt(settings, case, round)).collect();
            let more = if self.failed.len() > NAMED { ", …" } else { "" };
            let (failed, count, named) = (self.failed.len(), self.count, named.join(", "));
            outcome.verdict.fail(Cause::new(format!("{failed} of {count} salts fail: {named}{more}")));
        }
        (round, outcome)
    }
}
