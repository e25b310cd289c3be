//! Turns the outcomes of jobs into one verdict for each case. A verdict that another case may yet
//! change is held back.

use std::collections::{BTreeMap, HashMap, VecDeque};

use super::consistency::Consistency;
use super::expected;
use super::salts::{self, Rounds};
use crate::case::Outcome;
use crate::event::{Cause, Note, Verdict};
use crate::fixture::outside_body::OutsideBody;
use crate::options::{Settings, Write};
use crate::select::Case;
use crate::worker::Ticket;

/// A case's last word. The ticket says under which salt.
pub(super) type Entry = (Ticket, Outcome);

pub(super) struct Ledger {
    settings: &'static Settings,
    cases: &'static [Case],
    consistency: Consistency,
    rounds: BTreeMap<usize, Rounds>,
    /// In a run that writes references, the cases that touched one.
    held: Vec<Entry>,
    /// By the id of the case that they fail.
    conflicts: HashMap<String, Vec<Cause>>,
}

impl Ledger {
    pub(super) fn new(settings: &'static Settings, cases: &'static [Case]) -> Ledger {
        Ledger {
            settings,
            cases,
            consistency: Consistency::new(settings, cases),
            rounds: BTreeMap::new(),
            held: Vec::new(),
            conflicts: HashMap::new(),
        }
    }

    /// Adds to `ready` the verdicts that this outcome makes final.
    pub(super) fn record(&mut self, ticket: Ticket, outcome: Outcome, ready: &mut VecDeque<Entry>) {
        if outcome.notes.is_empty() && self.cases[ticket.case].running_targets < 2 {
            return self.judge(ticket, outcome, ready);
        }
        for (ticket, outcome) in self.consistency.record((ticket, outcome)) {
            self.judge(ticket, outcome, ready);
        }
    }

    /// The verdicts still held, once no job runs.
    pub(super) fn close(&mut self, ready: &mut VecDeque<Entry>) {
        for (ticket, outcome) in self.consistency.close() {
            self.judge(ticket, outcome, ready);
        }
        // Only `--fail-fast` leaves rounds out, and a pass under some salts is no pass under all.
        for (case, rounds) in std::mem::take(&mut self.rounds) {
            let (round, outcome) = rounds.merge(self.settings, &self.cases[case]);
            ready.extend(outcome.verdict.is_failure().then_some((Ticket { case, round }, outcome)));
        }
        for (ticket, mut outcome) in self.held.drain(..) {
            let conflicts = self.conflicts.remove(&*self.cases[ticket.case].id);
            conflicts.into_iter().flatten().for_each(|cause| outcome.verdict.fail(cause));
            ready.push_back((ticket, outcome));
        }
    }

    /// What the run should say at its end.
    pub(super) fn remarks(&self) -> Vec<String> {
        self.consistency.remarks()
    }

    fn judge(&mut self, mut ticket: Ticket, mut outcome: Outcome, ready: &mut VecDeque<Entry>) {
        let case = &self.cases[ticket.case];
        if let Some(expecting) = case.expected() {
            let salt = salts::salt(self.settings, case, ticket.round);
            if outcome.verdict.is_failure() && OutsideBody::was_left(self.settings, &case.id, &salt) {
                expected::blame_fixtures(&mut outcome.verdict);
            }
            outcome.verdict = expected::judge(outcome.verdict, expecting);
        }
        if let Some(limits) = &self.settings.style.time_limits
            && limits.ensured
            && outcome.verdict == Verdict::Passed
            && outcome.duration >= limits.critical
        {
            outcome.verdict = Verdict::failed(format!(
                "time limit exceeded: the case took {:.3?}, and --ensure-time allows less than {:?}\nhelp: {} sets the limit",
                outcome.duration, limits.critical, limits.variable
            ));
        }
        let count = salts::rounds(self.settings, case);
        if count > 1 {
            let rounds = self.rounds.entry(ticket.case).or_default();
            rounds.add(ticket.round, outcome);
            let complete = rounds.count == count;
            let Some(rounds) = complete.then(|| self.rounds.remove(&ticket.case)).flatten() else { return };
            (ticket.round, outcome) = rounds.merge(self.settings, case);
        }
        if outcome.notes.is_empty() || self.settings.write == Write::Nothing {
            return ready.push_back((ticket, outcome));
        }
        for note in &outcome.notes {
            if let Note::Conflict { other, message } = note {
                self.conflicts.entry(other.clone()).or_default().push(Cause::misuse(message));
            }
        }
        self.held.push((ticket, outcome));
    }
}
