//! Follows one worker by its replies and its exit status, and turns them into the progress of the run.

use std::collections::VecDeque;
use std::mem;
use std::time::{Duration, Instant};

use super::blame::{Retry, Suspects};
use super::capture::{Capture, PassedOutput};
use crate::execute::job::{Job, JobId, Progress, SLOW, failed, timed_out};
use crate::protocol::event::{Cause, Verdict};
use crate::protocol::outcome::Outcome;
use crate::protocol::worker::{Reply, ThreadId};

/// The least time that `once` fixtures get to drop, where a timeout is set.
const TEARDOWN: Duration = Duration::from_secs(10);
/// Cases that take less are sent in batches.
const QUICK: Duration = Duration::from_millis(2);

pub(super) type Queue = VecDeque<(JobId, Job)>;

#[derive(Default)]
pub(super) struct State {
    /// The run's, for tests that have none of their own.
    timeout: Option<Duration>,
    /// Whether a target runner started the worker.
    indirect: bool,
    /// Whether its one job is to build a `shared` fixture.
    pub(super) is_keeper: bool,
    /// Whether it runs under an emulator. `None` until it is ready for a job.
    pub(super) emulated: Option<bool>,
    /// Sent and not finished, in order.
    pub(super) jobs: Queue,
    /// Given back, for the pool to take.
    pub(super) returned: Queue,
    /// Why the first job is being run again, if it is.
    pub(super) retrying: Option<Retry>,
    /// The jobs that need a fresh worker, for the pool to take.
    pub(super) retries: Vec<(JobId, Job, Retry)>,
    /// Since when the first job runs.
    pub(super) since: Option<Instant>,
    pub(super) recalling: bool,
    /// Since when it takes no more jobs.
    pub(super) leaving: Option<Instant>,
    /// How many quick cases it has run in a row.
    pub(super) streak: usize,
    /// The limit that it passed, and when it was told to die.
    pub(super) timed_out: Option<(Duration, Instant)>,
    pub(super) capture: Capture,
    last: Option<Job>,
    slow: Duration,
    /// Whether the parent has ever held it up.
    was_paused: bool,
    /// See [`Reply::StateChanged`], for the running case.
    state_changed: Option<bool>,
    suspects: Suspects,
    /// The thread that crashed, or called `exit`.
    dying: Option<ThreadId>,
    passed_output: PassedOutput,
    ended: bool,
}

impl State {
    pub(super) fn new(timeout: Option<Duration>, indirect: bool) -> State {
        State { timeout, indirect, ..State::default() }
    }

    /// `None` if the reply does not fit what was sent.
    pub(super) fn receive(
        &mut self,
        reply: Reply,
        now: Instant,
        progress: &mut VecDeque<Progress>,
    ) -> Option<()> {
        match reply {
            // Once a case has timed out, that is its verdict, whatever it still manages.
            Reply::Started | Reply::Finished(_) | Reply::PassedThenStarted(_) | Reply::Ended(_)
                if self.timed_out.is_some() => {}
            Reply::Ready { emulated } => {
                self.emulated = Some(emulated);
                self.passed_output.add("the worker's start", &self.capture.take());
            }
            Reply::Started => {
                progress.push_back(Progress::Started(self.jobs.front()?.0));
                (self.since, self.slow) = (Some(now), SLOW);
            }
            Reply::Finished(outcome) => {
                self.since.take()?;
                let (job_id, job) = self.jobs.pop_front()?;
                self.finish_case(job_id, &job, outcome, progress);
                self.last = Some(job);
            }
            Reply::PassedThenStarted(duration) => {
                self.receive(Reply::Finished(Outcome { duration, ..Outcome::default() }), now, progress)?;
                self.receive(Reply::Started, now, progress)?;
            }
            Reply::StateChanged { maybe_earlier } => self.state_changed = Some(maybe_earlier),
            Reply::Threads(threads) => self.suspects.update(threads, progress),
            Reply::Dying(thread) => self.dying = Some(thread),
            Reply::Retiring => self.leaving = Some(now),
            Reply::Returned(count) => {
                let kept = self.jobs.len().checked_sub(count)?;
                self.returned.extend(self.jobs.drain(kept..));
                (self.recalling, self.streak) = (false, 0);
            }
            Reply::Ended(causes) => {
                self.ended = true;
                if !causes.is_empty() {
                    let (verdict, output) = (Verdict::Failed(causes), self.capture.take());
                    progress.push_back(Progress::FailedOutsideCase(Outcome {
                        verdict,
                        output,
                        ..Outcome::default()
                    }));
                }
            }
        }
        Some(())
    }

    fn finish_case(
        &mut self,
        job_id: JobId,
        job: &Job,
        mut outcome: Outcome,
        progress: &mut VecDeque<Progress>,
    ) {
        self.streak = if outcome.duration < QUICK { self.streak + 1 } else { 0 };
        outcome.output = self.capture.take();
        if !outcome.output.is_empty() && (!outcome.verdict.is_failure() || job.attempt.expects_failure) {
            self.passed_output.add(&format!("`{}`", job.attempt.id), &outcome.output);
        }
        // The clock is looked at only now and then, and a case may end too late between two looks.
        if let Some(limit) = job.test.timeout.or(self.timeout)
            && outcome.duration > limit
            && !self.was_paused
        {
            outcome.verdict.fail(timed_out(limit));
        }
        let state_changed = self.state_changed.take();
        if let Some(retry) = self.retrying.take() {
            outcome = retry.survived(&job.attempt.id, outcome, state_changed.is_some(), progress);
        } else if state_changed == Some(true) && !matches!(outcome.verdict, Verdict::Passed) {
            return self.retries.push((job_id, job.clone(), Retry::AfterStateChange(outcome)));
        }
        self.suspects.report_or_hold(job_id, &job.attempt.id, outcome, progress);
    }

    /// Takes off the case's clock a time in which the parent was not listening, and so may have held it up.
    pub(super) fn discount(&mut self, pause: Duration) {
        self.was_paused = true;
        for since in self.since.iter_mut().chain(&mut self.leaving) {
            *since = (*since + pause).min(Instant::now());
        }
    }

    /// The timeout that the case or the teardown has passed, if any. It also announces a slow case.
    pub(super) fn exceeded_limit(
        &mut self,
        now: Instant,
        progress: &mut VecDeque<Progress>,
    ) -> Option<Duration> {
        let (since, limit) = match (self.since, self.jobs.front(), self.leaving) {
            (Some(since), Some((job_id, job)), _) => {
                if now - since > self.slow {
                    progress.push_back(Progress::Slow(*job_id, self.slow));
                    self.slow *= 2;
                }
                (since, job.test.timeout.or(self.timeout)?)
            }
            (.., Some(since)) => (since, self.timeout?.max(TEARDOWN)),
            _ => return None,
        };
        (now - since > limit).then_some(limit)
    }

    /// The process is gone: `how` says in what way.
    pub(super) fn close(&mut self, succeeded: bool, how: &str, progress: &mut VecDeque<Progress>) {
        let (output, printed) = (self.capture.take(), mem::take(&mut self.passed_output));
        if !self.ended {
            // The exit status by which a sanitizer would have failed the run is lost with the worker.
            if printed.has_errors() {
                let cause =
                    Cause::new("a sanitizer or valgrind reported an error, in a worker that later died");
                progress.push_back(Progress::FailedOutsideCase(failed(cause, printed.text())));
            }
            self.report_death(how, output, progress);
        } else if !succeeded || self.dying.is_some() {
            let how = self.timed_out.map_or(how.to_owned(), |(limit, _)| timed_out(limit).message);
            let cause = Cause::new(format!(
                "a worker {how} after its last case\n\
                 help: a sanitizer, valgrind or an `atexit` handler reports an error in this way"
            ));
            self.report_outside_case(failed(cause, printed.text() + &output), progress);
        } else if self.indirect && (printed.has_errors() || !output.trim().is_empty()) {
            let errors = if printed.has_errors() { printed.text() } else { String::new() };
            progress.push_back(Progress::Remark(format!(
                "a worker under the target runner printed:\n{errors}{output}"
            )));
        }
        mem::take(&mut self.suspects).release(progress);
        self.returned.append(&mut self.jobs);
    }

    fn report_death(&mut self, how: &str, output: String, progress: &mut VecDeque<Progress>) {
        let overflowed = how.starts_with("aborted")
            && (output.contains("has overflowed its stack") || how.contains("STACK_OVERFLOW"));
        let cause = match (self.timed_out, self.since, &self.last) {
            (Some((limit, _)), ..) if self.is_keeper => timed_out(limit),
            (None, None, Some(_)) if self.is_keeper && self.leaving.is_none() => {
                Cause::new(format!("its process {how} while cases ran"))
            }
            _ if self.is_keeper => Cause::new(format!("its process {how}")),
            (Some((limit, _)), Some(_), _) => Cause::new(timed_out(limit).message + &self.suspects.note()),
            (Some((limit, _)), None, _) => {
                Cause::new(format!("the teardown of `once` fixtures {}", timed_out(limit).message))
            }
            (None, Some(_), _) if overflowed => {
                Cause::new(format!("the case overflowed its stack, and {how}"))
            }
            (None, Some(_), _) => Cause::new(format!("the case's process {how}")),
            (None, None, None) => Cause::misuse(format!("the worker {how} before the case could start")),
            (None, None, Some(last)) if self.leaving.is_some() => Cause::new(format!(
                "the worker {how} while it dropped its `once` fixtures, after `{}`",
                last.attempt.id
            )),
            (None, None, Some(last)) => {
                Cause::new(format!("the worker {how} after `{}` had ended", last.attempt.id))
            }
        };
        let duration = self.since.map(|since| since.elapsed()).unwrap_or_default();
        let outcome = Outcome { duration, ..failed(cause, output) };
        // A worker that cannot start takes a job with it, so that the run ends.
        let blamed = if self.since.is_some() || self.last.is_none() { self.jobs.pop_front() } else { None };
        let Some((job_id, job)) = blamed else { return self.report_outside_case(outcome, progress) };
        if self.timed_out.is_none() && !self.suspects.is_empty() {
            let (suspects, thread, how) = (mem::take(&mut self.suspects), self.dying, how.to_owned());
            return self.retries.push((
                job_id,
                job,
                Retry::AfterDeath { first: outcome, how, thread, suspects },
            ));
        }
        if let Some(retry) = self.retrying.take() {
            retry.give_up(progress);
        }
        progress.push_back(Progress::Finished(job_id, outcome));
    }

    fn report_outside_case(&mut self, mut outcome: Outcome, progress: &mut VecDeque<Progress>) {
        // A teardown or an `atexit` handler is the likelier cause, unless we know the thread.
        let is_idle = self.leaving.is_none() && !self.suspects.is_empty();
        if is_idle || self.suspects.holds(self.dying) {
            let what = "ended its worker while no case ran";
            return mem::take(&mut self.suspects).blame(self.dying, what, outcome, progress);
        }
        if let Verdict::Failed(causes) = &mut outcome.verdict {
            causes[0].message += &self.suspects.note();
        }
        progress.push_back(Progress::FailedOutsideCase(outcome));
    }
}
