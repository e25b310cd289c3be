//! Chooses where the jobs run: in workers, or in this process.

use super::job::{Executor, Jobs};
use super::{in_process, platform, this_thread, workers};
use crate::define::suite::Suite;
use crate::plan::case::Case;
use crate::settings::stages::ExecuteSettings;

/// What the executor must know of this process before any of the user's code has run in it.
pub(crate) struct Host {
    debugged: bool,
    descendants: platform::Descendants,
}

impl Host {
    pub(crate) fn prepare() -> Host {
        let debugged = platform::is_debugged();
        // Generators and in-process cases get the stdin that they would have in a worker.
        if !debugged {
            platform::empty_stdin();
        }
        Host { debugged, descendants: platform::Descendants::from_now() }
    }

    /// There are `count` jobs. It adds a remark if they run in this process, and the user did not ask for that.
    pub(crate) fn executor(
        self,
        settings: &'static ExecuteSettings,
        (suite, cases): (&'static Suite, &'static [Case]),
        (jobs, count): (Jobs, usize),
        remarks: &mut Vec<String>,
    ) -> Box<dyn Executor> {
        if self.debugged && count > 0 {
            remarks.push(
                "a debugger or tracer is attached, so the cases ran in this process, without timeouts".into(),
            );
        }
        if !settings.in_process && !self.debugged {
            let launcher =
                workers::Launcher::new(&settings.case.run.scratch.key, settings.capture, settings.timeout);
            match if count > 0 { launcher.with_runner(&settings.case.package.dir) } else { Ok(launcher) } {
                Ok(launcher) => {
                    return Box::new(workers::Pool::new(
                        settings,
                        suite,
                        cases,
                        jobs,
                        count,
                        launcher,
                        self.descendants,
                    ));
                }
                Err(reason) => remarks.push(reason.to_string()),
            }
        }
        if !platform::HAS_THREADS {
            return Box::new(this_thread::ThisThread::new(settings, jobs));
        }
        Box::new(in_process::Threads::new(settings, jobs, self.debugged))
    }
}
