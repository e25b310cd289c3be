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
use crate::event::{Cause, Verdict};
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
    /// Something to tell the user at the end of the run.
    Remark(String),
}

pub(crate) trait Executor {
    /// Waits a short while for progress. It returns false once nothing more will come.
    fn step(&mut self, progress: &mut VecDeque<Progress>) -> bool;

    /// Starts no further job.
    fn stop(&mut self);
}

/// What the executor must know of this process before any of the user's code has run in it.
pub(crate) struct Host {
    debugged: bool,
    #[cfg(unix)]
    descendants: process::Descendants,
}

impl Host {
    #[cfg(unix)]
    pub(crate) fn prepare() -> Host {
        let debugged = process::is_debugged();
        // Generators and in-process cases get the stdin that they would have in a worker.
        if !debugged {
            process::empty_stdin();
        }
        Host { debugged, descendants: process::Descendants::from_now() }
    }

    #[cfg(not(unix))]
    pub(crate) fn prepare() -> Host {
        Host { debugged: false }
    }

    /// There are `count` jobs. It adds a remark if they run in this process, and the user did not ask for that.
    #[cfg_attr(not(unix), allow(unused_variables))]
    pub(crate) fn executor(
        self,
        settings: &'static Settings,
        suite: &'static Suite,
        (jobs, count): (Jobs, usize),
        remarks: &mut Vec<String>,
    ) -> Box<dyn Executor> {
        if self.debugged && count > 0 {
            remarks.push(
                "a debugger or tracer is attached, so the cases ran in this process, without timeouts".into(),
            );
        }
        #[cfg(unix)]
        if !settings.in_process && !self.debugged {
            let launcher = process::Launcher::new(&settings.scratch.key, settings.capture, settings.timeout);
            match if count > 0 { launcher.with_runner(&settings.package.dir) } else { Ok(launcher) } {
                Ok(launcher) => {
                    return Box::new(process::Pool::new(
                        settings,
                        suite,
                        jobs,
                        count,
                        launcher,
                        self.descendants,
                    ));
                }
                Err(reason) => remarks.push(reason.to_string()),
            }
        }
        Box::new(in_process::Threads::new(settings, jobs, self.debugged))
    }
}

fn failed(cause: Cause, output: String) -> Outcome {
    Outcome { verdict: Verdict::Failed(vec![cause]), output, ..Outcome::default() }
}

fn timed_out(timeout: Duration) -> Cause {
    Cause::new(format!("timed out after {timeout:?}"))
}
