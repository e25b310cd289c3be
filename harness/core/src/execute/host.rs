//! Chooses where the jobs run: in workers, or in this process.

use super::in_process;
use super::job::{Executor, Jobs};
#[cfg(unix)]
use super::{platform, workers};
use crate::define::suite::Suite;
use crate::plan::case::Case;
use crate::settings::stages::ExecuteSettings;

/// What the executor must know of this process before any of the user's code has run in it.
pub(crate) struct Host {
    debugged: bool,
    #[cfg(unix)]
    descendants: platform::Descendants,
}

impl Host {
    #[cfg(unix)]
    pub(crate) fn prepare() -> Host {
        let debugged = platform::is_debugged();
        // Generators and in-process cases get the stdin that they would have in a worker.
        if !debugged {
            platform::empty_stdin();
        }
        Host { debugged, descendants: platform::Descendants::from_now() }
    }

    #[cfg(not(unix))]
    pub(crate) fn prepare() -> Host {
        Host { debugged: false }
    }

    /// There are `count` jobs. It adds a remark if they run in this process, and the user did not ask for that.
    #[cfg_attr(not(unix), allow(unused_variables))]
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
        #[cfg(unix)]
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
        Box::new(in_process::Threads::new(settings, jobs, self.debugged))
    }
}
