//! Turns the outcomes of jobs into one verdict for each case. A verdict that another case may yet
//! change is held back.

use std::collections::{BTreeMap, HashMap, VecDeque};

use super::check::{Check, Entry};
use super::expected;
use super::history::History;
use super::muted::Muted;
use super::rounds::Rounds;
use crate::define::fixture::outside_body::OutsideBody;
use crate::execute::job::JobId;
use crate::plan::case::Case;
use crate::plan::salts;
use crate::protocol::attachment::{Conflict, Provisional};
use crate::protocol::event::{Cause, Verdict};
use crate::protocol::outcome::Outcome;
use crate::settings::stages::JudgeSettings;

pub(crate) struct Verdicts {
    settings: &'static JudgeSettings,
    cases: &'static [Case],
    checks: Vec<Box<dyn Check>>,
    rounds: BTreeMap<usize, Rounds>,
    pub(crate) history: History,
    muted: Muted,
    /// Those that are [`Provisional`].
    held: Vec<Entry>,
    /// By the id of the case that they fail.
    conflicts: HashMap<String, Vec<Cause>>,
    remarks: Vec<String>,
}

impl Verdicts {
    pub(crate) fn new(
        settings: &'static JudgeSettings,
        cases: &'static [Case],
        checks: Vec<Box<dyn Check>>,
    ) -> Verdicts {
        Verdicts {
            settings,
            cases,
            checks,
            rounds: BTreeMap::new(),
            history: History::new(cases),
            muted: Muted::new(cases),
            held: Vec::new(),
            conflicts: HashMap::new(),
            remarks: Vec::new(),
        }
    }

    /// Adds to `ready` the verdicts that this outcome makes final.
    pub(crate) fn record(&mut self, job_id: JobId, outcome: Outcome, ready: &mut VecDeque<Entry>) {
        if outcome.attachments.is_empty() && self.cases[job_id.case].running_targets < 2 {
            return self.judge(job_id, outcome, ready);
        }
        self.check_from(0, vec![(job_id, outcome)], ready);
    }

    /// The verdicts still held, once no job runs.
    pub(crate) fn close(&mut self, ready: &mut VecDeque<Entry>) {
        for place in 0..self.checks.len() {
            let entries = self.checks[place].close();
            self.check_from(place + 1, entries, ready);
        }
        // Only `--fail-fast` leaves rounds out, and a pass under some salts is no pass under all.
        for (case, rounds) in std::mem::take(&mut self.rounds) {
            let (round, outcome) = rounds.merge(self.settings.salts, &self.cases[case], &mut Vec::new());
            ready.extend(outcome.verdict.is_failure().then_some((JobId { case, round }, outcome)));
        }
        for (job_id, mut outcome) in self.held.drain(..) {
            let conflicts = self.conflicts.remove(&*self.cases[job_id.case].id);
            conflicts.into_iter().flatten().for_each(|cause| outcome.verdict.fail(cause));
            ready.push_back((job_id, outcome));
        }
    }

    /// What the run should say at its end.
    pub(crate) fn remarks(&self) -> Vec<String> {
        self.remarks.iter().cloned().chain(self.checks.iter().flat_map(|check| check.remarks())).collect()
    }

    /// Passes the entries through the checks from the `first` on, and judges what comes out.
    fn check_from(&mut self, first: usize, mut entries: Vec<Entry>, ready: &mut VecDeque<Entry>) {
        for check in &mut self.checks[first..] {
            entries = entries.into_iter().flat_map(|entry| check.record(entry)).collect();
        }
        entries.into_iter().for_each(|(job_id, outcome)| self.judge(job_id, outcome, ready));
    }

    fn judge(&mut self, mut job_id: JobId, mut outcome: Outcome, ready: &mut VecDeque<Entry>) {
        let case = &self.cases[job_id.case];
        if let Some(expecting) = case.expected() {
            let salt = salts::salt(self.settings.salts, case, job_id.round);
            if outcome.verdict.is_failure() && OutsideBody::was_left(self.settings.run, &case.id, &salt) {
                expected::blame_fixtures(&mut outcome.verdict);
            }
            outcome.verdict = expected::judge(outcome.verdict, expecting);
        }
        if let Some(limits) = &self.settings.time_limits
            && limits.ensured
            && outcome.verdict == Verdict::Passed
            && outcome.duration >= limits.critical
        {
            outcome.verdict = Verdict::failed(format!(
                "time limit exceeded: the case took {:.3?}, and --ensure-time allows less than {:?}\nhelp: {} sets the limit",
                outcome.duration, limits.critical, limits.variable
            ));
        }
        self.history.note(job_id.case, &outcome.verdict);
        let count = salts::rounds(self.settings.salts, case);
        if count > 1 {
            let rounds = self.rounds.entry(job_id.case).or_default();
            rounds.add(job_id.round, outcome);
            let complete = rounds.count == count;
            let Some(rounds) = complete.then(|| self.rounds.remove(&job_id.case)).flatten() else { return };
            (job_id.round, outcome) = rounds.merge(self.settings.salts, case, &mut self.remarks);
        }
        if let Some(warning) = self.muted.note(case, &outcome.verdict) {
            outcome.attachments.add(&warning);
        }
        if outcome.attachments.is_empty() {
            return ready.push_back((job_id, outcome));
        }
        for Conflict { other, message } in outcome.attachments.take() {
            self.conflicts.entry(other).or_default().push(Cause::misuse(message));
        }
        if outcome.attachments.take::<Provisional>().is_empty() {
            ready.push_back((job_id, outcome));
        } else {
            self.held.push((job_id, outcome));
        }
    }
}
