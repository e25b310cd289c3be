//! Connects a run's stages: jobs to the executor, its progress to the verdicts, and events to reporters.

use std::borrow::Cow;
use std::collections::VecDeque;
use std::time::Instant;

use super::kept_dirs::KeptDirs;
use crate::addon::Planned;
use crate::define::context::Attempt;
use crate::execute::host::Host;
use crate::execute::job::{Executor, Job, JobId, Progress};
use crate::judge::check::{Check, Entry};
use crate::judge::verdicts::Verdicts;
use crate::plan::case::{Case, Selection};
use crate::plan::last_failed::LastFailed;
use crate::plan::salts;
use crate::protocol::event::{CaseResult, Event, RunEnd, Tally, Verdict};
use crate::protocol::outcome::Outcome;
use crate::report::reporter::Reporters;
use crate::settings::filter::Ignored;
use crate::settings::rerun::CaseToRerun;
use crate::settings::salts::SaltSource;
use crate::settings::stages::Settings;
use crate::support::error::Result;
use crate::support::shell::quote;

/// The name under which a failure outside any case is reported.
const TEARDOWN: &str = "(teardown)";
/// Once it has this many bytes of output, that of further workers is left out.
const TEARDOWN_OUTPUT: usize = 4 << 20;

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
    verdicts: Verdicts,
    ready: VecDeque<Entry>,
    reporters: Reporters,
    announced: Vec<bool>,
    statuses: Vec<Option<Status>>,
    outside_cases: Vec<Outcome>,
    last_failed: LastFailed,
    kept_dirs: KeptDirs,
    remarks: Vec<String>,
    end: RunEnd,
    since: Instant,
}

impl Session {
    pub(super) fn start(
        Planned { settings, suite, cases }: Planned,
        Selection { filtered_out, mut remarks, gone, .. }: Selection,
        checks: Vec<Box<dyn Check>>,
        reporters: Reporters,
        host: Host,
    ) -> Session {
        let count = cases.iter().map(|case| salts::rounds(settings.plan.salts, case)).sum();
        let jobs = Box::new(jobs(settings, cases));
        if settings.plan.salts.source == SaltSource::Random {
            remarks.push(format!(
                "the salt was picked at random; repeat this run with --salt {}",
                quote(&settings.plan.salts.salt)
            ));
        }
        remarks.extend(settings.report.notices.iter().cloned());
        let mut last_failed = LastFailed::read(&settings.plan, &gone);
        if !settings.plan.filter.narrows() {
            last_failed.forget(TEARDOWN);
        }
        Session {
            settings,
            cases,
            executor: Some(host.executor(&settings.execute, (suite, cases), (jobs, count), &mut remarks)),
            progress: VecDeque::new(),
            verdicts: Verdicts::new(&settings.judge, cases, checks),
            ready: VecDeque::new(),
            reporters,
            announced: vec![false; cases.len()],
            statuses: vec![None; cases.len()],
            outside_cases: Vec::new(),
            last_failed,
            kept_dirs: KeptDirs::read(&settings.execute.case),
            remarks,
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
                JobId { case, round: 0 },
                Outcome { verdict: verdict.clone(), ..Outcome::default() },
            ));
        }
        while self.statuses[case].is_none() && self.advance() {}
        self.statuses[case]
    }

    pub(super) fn finish(mut self) -> Result<Tally> {
        while self.advance() {}
        let unfinished = self.statuses.iter().filter(|status| status.is_none()).count();
        let has_failed = self.end.tally.failed > 0 || !self.outside_cases.is_empty();
        if unfinished > 0 && self.settings.execute.fail_fast && has_failed {
            self.remarks.push(format!("--fail-fast left {unfinished} case(s) not run"));
        } else if unfinished > 0 {
            let verdict =
                Verdict::failed(format!("the harness lost {unfinished} case(s), which is its own fault"));
            self.outside_cases.push(Outcome { verdict, ..Outcome::default() });
        }
        self.report_outside_cases();
        self.last_failed.save(&self.settings.plan, self.cases);
        let failed = |case: usize| self.statuses[case] == Some(Status::Failed);
        self.verdicts.history.save(&self.settings.plan, self.end.filtered_out, failed);
        self.remarks.extend(self.verdicts.remarks());
        self.remarks.extend(self.reporters.remarks());
        self.remarks.drain(..).for_each(|remark| self.reporters.tell(&Event::Remark(remark)));
        self.end.duration = self.since.elapsed();
        let tally = self.end.tally;
        self.reporters.tell(&Event::RunFinished(self.end));
        self.reporters.close().map(|()| tally)
    }

    /// Deals with one piece of progress. False once there is no more.
    fn advance(&mut self) -> bool {
        match self.progress.pop_front() {
            Some(Progress::Started(job_id)) => self.announce(job_id.case),
            Some(Progress::Slow(job_id, elapsed)) => {
                self.reporters.tell(&Event::CaseSlow { id: self.cases[job_id.case].id.to_string(), elapsed });
            }
            Some(Progress::Finished(job_id, outcome)) => {
                self.verdicts.record(job_id, outcome, &mut self.ready)
            }
            Some(Progress::FailedOutsideCase(outcome)) => {
                self.outside_cases.push(outcome);
                self.stop_if_failing_fast();
            }
            Some(Progress::Remark(remark)) => self.remarks.push(remark),
            None => {
                let Some(executor) = &mut self.executor else { return false };
                self.reporters.flush();
                if !executor.step(&mut self.progress) && self.progress.is_empty() {
                    self.executor = None;
                    self.verdicts.close(&mut self.ready);
                }
            }
        }
        while let Some(entry) = self.ready.pop_front() {
            self.report(entry);
        }
        true
    }

    fn stop_if_failing_fast(&mut self) {
        if let Some(executor) = self.executor.as_mut().filter(|_| self.settings.execute.fail_fast) {
            executor.stop();
        }
    }

    fn announce(&mut self, case: usize) {
        if !std::mem::replace(&mut self.announced[case], true) {
            self.reporters.tell(&Event::CaseStarted { id: Cow::Borrowed(&self.cases[case].id) });
        }
    }

    fn report(&mut self, (job_id, mut outcome): Entry) {
        let (settings, case) = (self.settings, &self.cases[job_id.case]);
        self.announce(job_id.case);
        let status = match outcome.verdict {
            Verdict::Passed => Status::Passed,
            Verdict::Failed(_) => Status::Failed,
            Verdict::Ignored(_) | Verdict::FailedAsExpected(_) => Status::Ignored,
        };
        self.statuses[job_id.case] = Some(status);
        if case.settled().is_none() {
            self.kept_dirs.remove_earlier(case);
        }
        let mut rerun = None;
        if status == Status::Failed {
            if let Some(kept) =
                self.kept_dirs.keep(case, &salts::salt(settings.plan.salts, case, job_id.round))
            {
                outcome.attachments.add(&kept);
            }
            // `--last-failed` runs an ignored case that no flag asks for.
            let unasked =
                settings.plan.filter.ignored == Ignored::Leave && case.test.ignore_of(&case.id).is_some();
            let (command, salt) = self.rerun(job_id, if unasked { "--include-ignored" } else { "" });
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
            rerun = Some(self.rerun(job_id, "--show-output").0);
        }
        self.end.tally.add(&outcome.verdict);
        let Outcome { verdict, duration, attachments, output, rerun: own_rerun } = outcome;
        let result = CaseResult {
            id: Cow::Borrowed(&case.id),
            test_len: case.test.path.len(),
            generators: Cow::Borrowed(&case.test.graph().axis_names),
            place: case.test.place(),
            target: case.target.map(|target| target.name.clone()),
            layer: case.test.layer.map(|layer| layer.name.clone()),
            should_panic: case.test.should_panic_of(&case.id).is_some(),
            verdict,
            duration,
            output,
            attachments,
            rerun: rerun.map(|alone| own_rerun.unwrap_or(alone)),
        };
        self.reporters.tell(&Event::CaseFinished(result));
    }

    /// The command that repeats a case, with `extra` at its end, and the salt that it gives.
    fn rerun(&self, job_id: JobId, extra: &str) -> (String, Cow<'static, str>) {
        let (settings, case) = (self.settings, &self.cases[job_id.case]);
        let salt = if case.test.salt.is_some() {
            Cow::from(&settings.plan.salts.salt)
        } else {
            salts::salt(settings.plan.salts, case, job_id.round)
        };
        let rerun = CaseToRerun { id: &case.id, salt: &salt, target: case.target, long: case.long };
        let command = settings.execute.case.rerun.command(&rerun, extra);
        // One run may well pass.
        match settings.plan.salts.repeat {
            1 => (command, salt),
            repeat => (format!("{command} --repeat {repeat}"), salt),
        }
    }

    /// As one more failed case, so that every report and the tally show them.
    fn report_outside_cases(&mut self) {
        if self.outside_cases.is_empty() {
            return;
        }
        self.last_failed.note_failure(TEARDOWN, &self.settings.plan.salts.salt);
        let mut result =
            CaseResult { id: TEARDOWN.into(), test_len: TEARDOWN.len(), ..CaseResult::default() };
        for failure in self.outside_cases.drain(..) {
            if result.output.len() < TEARDOWN_OUTPUT {
                result.output += &failure.output;
            }
            if let Verdict::Failed(causes) = failure.verdict {
                // Every worker may end in the same way.
                for cause in causes {
                    if !matches!(&result.verdict, Verdict::Failed(known) if known.contains(&cause)) {
                        result.verdict.fail(cause);
                    }
                }
            }
        }
        self.end.tally.add(&result.verdict);
        self.reporters.tell(&Event::CaseStarted { id: TEARDOWN.into() });
        self.reporters.tell(&Event::CaseFinished(result));
    }
}

fn jobs(settings: &'static Settings, cases: &'static [Case]) -> impl Iterator<Item = (JobId, Job)> {
    let mut next = JobId { case: 0, round: 0 };
    std::iter::from_fn(move || {
        while next.case < cases.len() {
            let (job_id, case) = (next, &cases[next.case]);
            if job_id.round < salts::rounds(settings.plan.salts, case) {
                next.round += 1;
                return Some((job_id, job(settings, case, job_id.round)));
            }
            next = JobId { case: next.case + 1, round: 0 };
        }
        None
    })
}

fn job(settings: &'static Settings, case: &'static Case, round: usize) -> Job {
    let attempt = Attempt {
        id: Cow::Borrowed(&case.id),
        salt: salts::salt(settings.plan.salts, case, round),
        target: case.target,
        long: case.long,
        multiple_runs: case.multiple_runs,
        expects_failure: case.expected().is_some(),
    };
    Job { test: case.test, attempt }
}
