//! `--salts N` and `--repeat N`: one outcome from all the rounds of a case.

use std::collections::{BTreeMap, BTreeSet};

use super::binomial;
use crate::plan::case::Case;
use crate::plan::salts::{salt, salt_count};
use crate::protocol::attachment::OwnFailure;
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
    skipped: usize,
    /// The outcome that speaks for them all, and its round.
    worst: Option<(Rank, usize, Outcome)>,
    duration: std::time::Duration,
}

/// The worst first.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Rank {
    Failed,
    /// In a way that `may_fail` covers.
    FailedByChance,
    FailedAsExpected,
    Passed,
    Ignored,
}

impl Rounds {
    pub(super) fn add(&mut self, round: usize, mut outcome: Outcome) {
        let own = outcome.attachments.take::<OwnFailure>();
        let rank = match &outcome.verdict {
            Verdict::Failed(causes) if own.iter().any(|own| own.causes == causes.len()) => {
                Rank::FailedByChance
            }
            Verdict::Failed(_) => Rank::Failed,
            Verdict::FailedAsExpected(_) => Rank::FailedAsExpected,
            Verdict::Passed => Rank::Passed,
            Verdict::Ignored(_) => Rank::Ignored,
        };
        self.count += 1;
        self.skipped += usize::from(rank == Rank::Ignored);
        self.duration += outcome.duration;
        self.failed.extend(outcome.verdict.is_failure().then_some(round));
        if self.worst.as_ref().is_none_or(|worst| (rank, round) < (worst.0, worst.1)) {
            self.worst = Some((rank, round, outcome));
        }
    }

    /// The first failure if there is one, with its round. `remarks` hears of the failures that `may_fail` allowed.
    pub(super) fn merge(mut self, salts: &Salts, case: &Case, remarks: &mut Vec<String>) -> (usize, Outcome) {
        let (rank, round, mut outcome) = self.worst.take().expect("a round was added");
        outcome.duration = self.duration;
        if self.failed.is_empty() {
            return (round, outcome);
        }
        let mut by_salt = BTreeMap::new();
        self.failed.iter().for_each(|round| *by_salt.entry(round / salts.repeat).or_insert(0) += 1);
        let mut tally = Vec::new();
        if salts.repeat > 1 {
            tally.push(format!("{} of {} runs fail", self.failed.len(), self.count));
        }
        if salt_count(salts, case).is_some_and(|count| count > 1) {
            let name = |place: &usize| salt(salts, case, place * salts.repeat);
            let named = Vec::from_iter(by_salt.keys().take(NAMED).map(name)).join(", ");
            let more = if by_salt.len() > NAMED { ", …" } else { "" };
            let count = self.count.div_ceil(salts.repeat);
            tally.push(format!("{} of {count} salts fail: {named}{more}", by_salt.len()));
            if let Some(percent) = case.test.may_fail.filter(|_| case.expected().is_none()) {
                let follows_seed = BTreeSet::from_iter(by_salt.values()) == BTreeSet::from([&salts.repeat]);
                let trials = (self.count - self.skipped).div_ceil(salts.repeat);
                let most = binomial::most_failures(trials, percent / 100.0);
                let option = format!("`may_fail = \"{percent}%\"`");
                if rank == Rank::Failed {
                    tally.push(format!(
                        "{option} does not cover a crash, a timeout, a fixture or a missing reference"
                    ));
                } else if !follows_seed {
                    tally.push(format!("{option} does not cover runs that differ under one salt"));
                } else if by_salt.len() > most {
                    tally.push(format!("{option} allows at most {most} of {trials}"));
                } else {
                    let mut remark = format!(
                        "`{}`: {} of {trials} salts fail, and {option} allows {most}",
                        case.id,
                        by_salt.len()
                    );
                    if most == trials {
                        let fewest = binomial::fewest_trials(percent / 100.0);
                        remark += &format!(", so it cannot fail: that takes --salts {fewest} or more");
                    }
                    remarks.push(remark);
                    return (round, Outcome { verdict: Verdict::Passed, output: String::new(), ..outcome });
                }
            }
        }
        outcome.verdict.fail(Cause::new(tally.join("\n")));
        (round, outcome)
    }
}
