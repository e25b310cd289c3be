//! Runs jobs, in worker processes or in this one, and says how each went. It prints nothing.

mod exclusive;
mod exit_guard;
mod in_process;
#[cfg(unix)]
pub(crate) mod process;

use std::collections::VecDeque;
use std::time::Duration;

use crate::case::{Job, Outcome};
use crate::collect::Suite;
use crate::event::Cause;
use crate::options::Settings;

pub(crate) use self::exit_guard::ExitGuard;

/// A case that runs longer is announced, and again each time that its time doubles.
const SLOW: Duration = Duration::from_secs(5);

/// Which job is meant.
#[derive(Clone, Copy)]
pub(crate) struct Ticket {
    pub(crate) case: usize,
    /// Which of the salts of `--salts`.
    pub(crate) round: usize,
}

pub(crate) type Jobs = Box<dyn Iterator<Item = (Ticket, Job)>>;

pub(crate) enum Progress {
    Started(Ticket),
    Slow(Ticket, Duration),
    Finished(Ticket, Outcome),
    /// Something failed that no case is to blame for.
    Trouble(Outcome),
}

pub(crate) trait Executor {
    /// Waits a short while for progress. It returns false once nothing more will come.
    fn step(&mut self, progress: &mut VecDeque<Progress>) -> bool;

    /// Starts no further job.
    fn stop(&mut self);
}

/// There are `count` jobs.
#[cfg_attr(not(unix), allow(unused_variables))]
pub(crate) fn executor(
    settings: &'static Settings,
    suite: &'static Suite,
    jobs: Jobs,
    count: usize,
) -> Box<dyn Executor> {
    let debugged = is_debugged();
    #[cfg(unix)]
    if !settings.in_process && !debugged {
        return Box::new(process::Pool::new(settings, suite, jobs, count));
    }
    Box::new(in_process::Threads::new(settings, jobs, debugged))
}

fn is_debugged() -> bool {
    let status = std::fs::read_to_string("/proc/self/status").unwrap_or_default();
    status.lines().find_map(|line| line.strip_prefix("TracerPid:")).is_some_and(|tracer| tracer.trim() != "0")
}

fn timeout_of(settings: &Settings, job: &Job) -> Option<Duration> {
    job.test.timeout.or(settings.timeout)
}

fn timed_out(timeout: Duration) -> Cause {
    Cause::new(format!("timed out after {timeout:?}"))
}
