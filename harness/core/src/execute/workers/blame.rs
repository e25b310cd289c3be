//! Keeps a case from failing for what an earlier case left in its worker.

use std::collections::VecDeque;
use std::mem;

use crate::execute::job::{JobId, Progress, failed};
use crate::protocol::event::{Cause, Verdict};
use crate::protocol::outcome::Outcome;
use crate::protocol::worker::ThreadId;

/// How many cases a message names.
const NAMED: usize = 5;

/// The cases whose threads still run in one worker, the earliest first.
#[derive(Default)]
pub(super) struct Suspects {
    cases: Vec<Suspect>,
    /// The threads of the case that is about to be reported.
    new_threads: Vec<ThreadId>,
}

struct Suspect {
    id: String,
    threads: Vec<ThreadId>,
    /// Its outcome waits for its threads, which may yet fail it. A failure is reported at once.
    held: Option<(JobId, Outcome)>,
}

impl Suspects {
    pub(super) fn is_empty(&self) -> bool {
        self.cases.is_empty()
    }

    pub(super) fn holds(&self, thread: Option<ThreadId>) -> bool {
        self.owner(thread).is_some()
    }

    fn owner(&self, thread: Option<ThreadId>) -> Option<usize> {
        self.cases.iter().position(|case| thread.is_some_and(|thread| case.threads.contains(&thread)))
    }

    /// Takes the threads that run now, in order of their numbers, and clears the cases that have none left.
    pub(super) fn update(&mut self, mut running: Vec<ThreadId>, progress: &mut VecDeque<Progress>) {
        for case in &mut self.cases {
            case.threads.retain(|thread| running.binary_search(thread).map(|at| running.remove(at)).is_ok());
        }
        let cleared = self.cases.extract_if(.., |case| case.threads.is_empty()).collect();
        Suspects { cases: cleared, ..Suspects::default() }.release(progress);
        self.new_threads = running;
    }

    pub(super) fn report_or_hold(
        &mut self,
        job_id: JobId,
        id: &str,
        outcome: Outcome,
        progress: &mut VecDeque<Progress>,
    ) {
        if self.new_threads.is_empty() {
            return progress.push_back(Progress::Finished(job_id, outcome));
        }
        let mut case = Suspect { id: id.to_owned(), threads: mem::take(&mut self.new_threads), held: None };
        if outcome.verdict.is_failure() {
            progress.push_back(Progress::Finished(job_id, outcome));
        } else {
            case.held = Some((job_id, outcome));
        }
        self.cases.push(case);
    }

    /// Reports the outcomes that were held, as they are.
    pub(super) fn release(self, progress: &mut VecDeque<Progress>) {
        let held = self.cases.into_iter().filter_map(|case| case.held);
        progress.extend(held.map(|(job_id, outcome)| Progress::Finished(job_id, outcome)));
    }

    /// A line to end a message with, or nothing.
    pub(super) fn note(&self) -> String {
        if self.is_empty() {
            return String::new();
        }
        let ids: Vec<&str> = self.cases.iter().rev().take(NAMED).map(|case| &*case.id).collect();
        let more = if self.cases.len() > NAMED { " and others" } else { "" };
        format!("\nnote: the worker held threads that were left running by `{}`{more}", ids.join("`, `"))
    }

    /// Fails the case that left `thread` or else the latest, with the worker's `death`, and clears the rest.
    pub(super) fn blame(
        mut self,
        thread: Option<ThreadId>,
        what: &str,
        death: Outcome,
        progress: &mut VecDeque<Progress>,
    ) {
        let owner = self.owner(thread);
        let (doubt, others) = match (owner, self.cases.len()) {
            (Some(_), _) => ("", String::new()),
            (None, 1) => ("probably ", String::new()),
            (None, _) => ("probably ", self.note()),
        };
        let culprit = self.cases.remove(owner.unwrap_or(self.cases.len() - 1));
        let mut message = format!("a thread that `{}` left running {doubt}{what}", culprit.id);
        if let Verdict::Failed(causes) = &death.verdict {
            causes.iter().for_each(|cause| message += &format!("\n{}", cause.message));
        }
        // An `xfail` is about the case's own run, and does not cover this.
        let cause =
            Cause::misuse(message + &others + "\nhelp: stop and join the thread before the case ends");
        progress.push_back(match culprit.held {
            Some((job_id, mut outcome)) => {
                outcome.output += &death.output;
                outcome.verdict.fail(cause);
                Progress::Finished(job_id, outcome)
            }
            None => Progress::FailedOutsideCase(failed(cause, death.output)),
        });
        self.release(progress);
    }
}

/// Why a case runs once more, as the first of a fresh worker.
pub(super) enum Retry {
    /// Its worker died while it held threads of earlier cases. `thread` is the one that ended it, if known.
    AfterDeath { first: Outcome, how: String, thread: Option<ThreadId>, suspects: Suspects },
    /// It did not pass, in a process that an earlier case may have changed.
    AfterStateChange(Outcome),
}

impl Retry {
    /// The case has come to its end this time. Returns the outcome that counts.
    pub(super) fn survived(
        self,
        id: &str,
        second: Outcome,
        changed_state: bool,
        progress: &mut VecDeque<Progress>,
    ) -> Outcome {
        match self {
            Retry::AfterDeath { first, how, thread, suspects } => {
                let death = failed(Cause::new(format!("the worker {how}")), first.output);
                let what = format!("ended its worker during `{id}`, which ran to its end in a fresh one");
                suspects.blame(thread, &what, death, progress);
                second
            }
            // The change was its own, so nothing excuses the first outcome.
            Retry::AfterStateChange(first) if changed_state && !second.verdict.is_failure() => first,
            Retry::AfterStateChange(_) => second,
        }
    }

    /// The case died again, or could not be run. Returns its first outcome.
    pub(super) fn give_up(self, progress: &mut VecDeque<Progress>) -> Outcome {
        match self {
            Retry::AfterDeath { first, suspects, .. } => {
                suspects.release(progress);
                first
            }
            Retry::AfterStateChange(first) => first,
        }
    }
}
