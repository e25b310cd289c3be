//! What an executor is given to run, and what it says about that.

use std::collections::VecDeque;
use std::time::Duration;

use crate::define::context::Attempt;
use crate::define::test::Test;
use crate::protocol::event::{Cause, Verdict};
use crate::protocol::outcome::Outcome;

/// What a worker is given to run.
#[derive(Clone)]
pub(crate) struct Job {
    pub(crate) test: &'static Test,
    pub(crate) attempt: Attempt,
}

/// A case that runs longer is announced, and again each time that its time doubles.
pub(crate) const SLOW: Duration = Duration::from_secs(5);

/// How long `shared` fixtures get to drop what they keep, when the run is cancelled.
pub(crate) const LAST_TEARDOWN: Duration = Duration::from_secs(5);

/// Which job is meant.
#[derive(Clone, Copy)]
pub(crate) struct JobId {
    pub(crate) case: usize,
    /// Which of the salts of `--salts`.
    pub(crate) round: usize,
}

pub(crate) type Jobs = Box<dyn Iterator<Item = (JobId, Job)>>;

pub(crate) enum Progress {
    Started(JobId),
    Slow(JobId, Duration),
    Finished(JobId, Outcome),
    /// Something failed that no case is to blame for.
    FailedOutsideCase(Outcome),
    /// Something to tell the user at the end of the run.
    Remark(String),
}

pub(crate) trait Executor {
    /// Waits a short while for progress. It returns false once nothing more will come.
    fn step(&mut self, progress: &mut VecDeque<Progress>) -> bool;

    /// Starts no further job.
    fn stop(&mut self);
}

pub(crate) fn failed(cause: Cause, output: String) -> Outcome {
    Outcome { verdict: Verdict::Failed(vec![cause]), output, ..Outcome::default() }
}

pub(crate) fn timed_out(timeout: Duration) -> Cause {
    Cause::new(format!("timed out after {timeout:?}"))
}
