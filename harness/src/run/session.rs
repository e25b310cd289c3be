//! Connects a run's stages: jobs to the executor, its progress to the ledger, and events to reporters.

use std::borrow::Cow;
use std::collections::VecDeque;
use std::time::Instant;

use super::ledger::{Entry, Ledger};
use super::salts;
use super::thread_panics::ThreadPanics;
use crate::case::{Job, Outcome};
use crate::collect::Suite;
use crate::context::Turn;
use crate::error::Result;
use crate::event::{CaseResult, Event, RunEnd, RunStart, Tally, Verdict};
use crate::options::rerun::{Rerun, quote};
use crate::options::{Ignored, SaltSource, Settings};
use crate::reference::gather::Gathering;
use crate::report::Reporters;
use crate::select::last_failed::LastFailed;
use crate::select::{Case, Selection};
use crate::sync::forever;
use crate::worker::{Executor, Host, Progress, Ticket};

/// The name under which a failure outside any case is reported.
const TROUBLE: &str = "(teardown)";
/// Once it has this many bytes of output, that of further workers is left out.
const TROUBLE_OUTPUT: usize = 4 << 20;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Status {
    Passed,
    Failed,
    Ignored,
}

pub(super) struct Session {
    settings: &'static Settings,
    cases: &'static [Case],
    /// `None` once it has nothing more to give.
    executor: Option<Box<dyn Executor>>,
    progress: VecDeque<Progress>,
    ledger: Ledger,
    ready: VecDeque<Entry>,
    reporters: Reporters,
    announced: Vec<bool>,
    statuses: Vec<Option<Status>>,
    troubles: Vec<Outcome>,
    last_failed: LastFailed,
    remarks: Vec<String>,
    thread_panics: ThreadPanics,
    references: Option<Gathering>,
    end: RunEnd,
    since: Instant,
}

impl Session {
    pub(super) fn start(
        settings: &'static Settings,
        suite: &'static Suite,
        selection: Selection,
        mut reporters: Reporters,
        host: Host,
    ) -> Session {
        let Selection { cases, filtered_out, mut remarks, gone } = selection;
        let cases: &[Case] = forever(cases);
        let count = cases.iter().map(|case| salts::rounds(settings, case)).sum();
        let jobs = Box::new(jobs(settings, cases));
        let (package, binary) = (settings.package.name.to_owned(), settings.package.binary().to_owned());
        reporters.tell(&Event::RunStarted(RunStart {
            package,
            binary,
            suite: settings.package.suite(),
            cases: cases.len(),
            salt: settings.salt.clone(),
        }));
        if settings.salt_source == SaltSource::Random {
            remarks.push(format!(
                "the salt was picked at random; repeat this run with --salt {}",
                quote(&settings.salt)
            ));
        }
        remarks.extend(settings.notices.iter().cloned());
        let mut last_failed = LastFailed::read(settings, &gone);
        if !settings.filter.narrows() {
            last_failed.forget(TROUBLE);
        }
        Session {
            settings,
            cases,
            executor: Some(host.executor(settings, suite, (jobs, count), &mut remarks)),
            progress: VecDeque::new(),
            ledger: Ledger::new(settings, cases),
            ready: VecDeque::new(),
            reporters,
            announced: vec![false; cases.len()],
            statuses: vec![None; cases.len()],
            troubles: Vec::new(),
            last_failed,
            remarks,
            thread_panics: ThreadPanics::default(),
            references: Gathering::new(settings, suite),
            end: RunEnd { filtered_out, ..RunEnd::default() },
            since: Instant::now(),
        }
    }

    pub(super) fn cases(&self) -> &'static [Case] {
        self.cases
    }

    /// Runs on until this case has its verdict. `None` if it never will.
    pub(super) fn conclude(&mut self, case: usize) -> Option<Status> {
        if let Some(verdict) = self.cases[case].settled() {
            self.report((
                Ticket { case, round: 0 },
                Outcome { verdict: verdict.clone(), ..Outcome::default() },
            ));
        }
        while self.statuses[case].is_none() && self.advance() {}
        self.statuses[case]
    }

    pub(super) fn finish(mut self) -> Result<Tally> {
        while self.advance() {}
        let unfinished = self.statuses.iter().filter(|status| status.is_none()).count();
        let has_failed = self.end.tally.failed > 0 || !self.troubles.is_empty();
        if unfinished > 0 && self.settings.fail_fast && has_failed {
            self.remarks.push(format!("--fail-fast left {unfinished} case(s) not run"));
        } else if unfinished > 0 {
            let verdict =
                Verdict::failed(format!("the harness lost {unfinished} case(s), which is its own fault"));
            self.troubles.push(Outcome { verdict, ..Outcome::default() });
        }
        self.report_troubles();
        self.last_failed.save(self.settings, self.cases);
        self.remarks.extend(self.ledger.remarks());
        self.remarks.extend(self.references.take().into_iter().flat_map(Gathering::finish));
        self.remarks.extend(self.thread_panics.remark());
        self.remarks.drain(..).for_each(|remark| self.reporters.tell(&Event::Remark(remark)));
        self.end.duration = self.since.elapsed();
        let tally = self.end.tally;
        self.reporters.tell(&Event::RunFinished(self.end));
        self.reporters.close().map(|()| tally)
    }

    /// Deals with one piece of progress. False once there is no more.
    fn advance(&mut self) -> bool {
        match self.progress.pop_front() {
            Some(Progress::Started(ticket)) => self.announce(ticket.case),
            Some(Progress::Slow(ticket, elapsed)) => {
                self.reporters.tell(&Event::CaseSlow { id: self.cases[ticket.case].id.to_string(), elapsed });
            }
            Some(Progress::Finished(ticket, outcome)) => self.ledger.record(ticket, outcome, &mut self.ready),
            Some(Progress::Trouble(outcome)) => {
                self.troubles.push(outcome);
                self.stop_if_failing_fast();
            }
            Some(Progress::Remark(remark)) => self.remarks.push(remark),
            None => {
                let Some(executor) = &mut self.executor else { return false };
                self.reporters.flush();
                if !executor.step(&mut self.progress) && self.progress.is_empty() {
                    self.executor = None;
                    self.ledger.close(&mut self.ready);
                }
            }
        }
        while let Some(entry) = self.ready.pop_front() {
            self.report(entry);
        }
        true
    }

    fn stop_if_failing_fast(&mut self) {
        if let Some(executor) = self.executor.as_mut().filter(|_| self.settings.fail_fast) {
            executor.stop();
        }
    }

    fn announce(&mut self, case: usize) {
        if !std::mem::replace(&mut self.announced[case], true) {
            self.reporters.tell(&Event::CaseStarted { id: Cow::Borrowed(&self.cases[case].id) });
        }
    }

    fn report(&mut self, (ticket, outcome): Entry) {
        let (settings, case) = (self.settings, &self.cases[ticket.case]);
        self.announce(ticket.case);
        let status = match outcome.verdict {
            Verdict::Passed => Status::Passed,
            Verdict::Failed(_) => Status::Failed,
            Verdict::Ignored(_) | Verdict::FailedAsExpected(_) => Status::Ignored,
        };
        self.statuses[ticket.case] = Some(status);
        let mut rerun = None;
        if status == Status::Failed {
            // `--last-failed` runs an ignored case that no flag asks for.
            let unasked =
                settings.filter.ignored == Ignored::Leave && case.test.ignore_of(&case.id).is_some();
            let (command, salt) = self.rerun(ticket, if unasked { "--include-ignored" } else { "" });
            rerun = Some(command);
            self.last_failed.note_failure(&case.id, &salt);
            if outcome.rerun.is_some() {
                self.last_failed.note_dispute(case, &salt);
            }
            self.stop_if_failing_fast();
        } else if case.settled().is_none() {
            self.last_failed.note_pass(case);
        }
        if matches!(outcome.verdict, Verdict::FailedAsExpected(_)) {
            // Without the flag, the run would not show how the case fails.
            rerun = Some(self.rerun(ticket, "--show-output").0);
        }
        self.end.tally.add(&outcome.verdict);
        let Outcome { verdict, duration, notes, output, rerun: own_rerun } = outcome;
        let result = CaseResult {
            id: Cow::Borrowed(&case.id),
            test_len: case.test.path.len(),
            generators: Cow::Borrowed(&case.test.plan().axis_names),
            place: case.test.place(),
            target: case.target.map(|target| target.name.clone()),
            layer: case.test.layer.map(|layer| layer.name.clone()),
            should_panic: case.test.should_panic_of(&case.id).is_some(),
            verdict,
            duration,
            output,
            notes,
            rerun: rerun.map(|alone| own_rerun.unwrap_or(alone)),
        };
        self.thread_panics.add(&result);
        if let Some(references) = &mut self.references {
            references.add(&result);
        }
        self.reporters.tell(&Event::CaseFinished(result));
    }

    /// The command that repeats a case, with `extra` at its end, and the salt that it gives.
    fn rerun(&self, ticket: Ticket, extra: &str) -> (String, Cow<'static, str>) {
        let (settings, case) = (self.settings, &self.cases[ticket.case]);
        let salt = if case.test.salt.is_some() {
            Cow::from(&settings.salt)
        } else {
            salts::salt(settings, case, ticket.round)
        };
        let rerun = Rerun { id: &case.id, salt: &salt, target: case.target, long: case.long };
        (rerun.command(settings, extra), salt)
    }

    /// As one more failed case, so that every report and the tally show them.
    fn report_troubles(&mut self) {
        if self.troubles.is_empty() {
            return;
        }
        self.last_failed.note_failure(TROUBLE, &self.settings.salt);
        let mut result = CaseResult { id: TROUBLE.into(), test_len: TROUBLE.len(), ..CaseResult::default() };
        for trouble in self.troubles.drain(..) {
            if result.output.len() < TROUBLE_OUTPUT {
                result.output += &trouble.output;
            }
            if let Verdict::Failed(causes) = trouble.verdict {
                // Every worker may end in the same way.
                for cause in causes {
                    if !matches!(&result.verdict, Verdict::Failed(known) if known.contains(&cause)) {
                        result.verdict.fail(cause);
                    }
                }
            }
        }
        self.end.tally.add(&result.verdict);
        self.reporters.tell(&Event::CaseStarted { id: TROUBLE.into() });
        self.reporters.tell(&Event::CaseFinished(result));
    }
}

fn jobs(settings: &'static Settings, cases: &'static [Case]) -> impl Iterator<Item = (Ticket, Job)> {
    let mut next = Ticket { case: 0, round: 0 };
    std::iter::from_fn(move || {
        while next.case < cases.len() {
            let (ticket, case) = (next, &cases[next.case]);
            if ticket.round < salts::rounds(settings, case) {
                next.round += 1;
                return Some((ticket, job(settings, case, ticket.round)));
            }
            next = Ticket { case: next.case + 1, round: 0 };
        }
        None
    })
}

fn job(settings: &'static Settings, case: &'static Case, round: usize) -> Job {
    let turn = Turn {
        id: Cow::Borrowed(&case.id),
        salt: salts::salt(settings, case, round),
        target: case.target,
        long: case.long,
        multiple_runs: case.multiple_runs,
        expects_failure: case.expected().is_some(),
    };
    Job { test: case.test, turn }
}
