//! Starts workers in the way in which this process was started, or finds that it cannot be done.

use std::collections::VecDeque;
use std::path::Path;
use std::process::Command;
use std::time::{Duration, Instant};
use std::{env, fmt, io};

use super::handle::Worker;
use super::progress::State;
use crate::execute::job::Progress;
use crate::execute::platform::{self, Child, Wiring};
use crate::settings::cargo_config::{CargoConfig, Runner};
use crate::support::text::shorten;

/// How long the first worker has to get ready under a runner, which may be waiting for a lock that it holds
/// for this process.
const PATIENCE: Duration = Duration::from_secs(30);

pub(crate) struct Launcher {
    key: String,
    capture: bool,
    timeout: Option<Duration>,
    runner: Option<Runner>,
    /// One that was started to see whether that works.
    first: Option<Worker>,
    spawned: usize,
}

/// Workers would escape what this process runs under.
pub(crate) struct NoWorkers {
    runner: Option<Runner>,
    /// What became of the first.
    failure: String,
}

impl fmt::Display for NoWorkers {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "the cases ran in this process, as with --in-process, since ")?;
        match &self.runner {
            Some(runner) => {
                write!(f, "the target runner `{runner}` could not start a worker: {}", self.failure)
            }
            None => write!(
                f,
                "workers would escape the tool that it runs under, such as valgrind or qemu\n\
                 help: to have workers, make that tool cargo's target runner"
            ),
        }
    }
}

impl Launcher {
    /// `key` is the run's, and `timeout` is for tests that have none of their own.
    pub(crate) fn new(key: &str, capture: bool, timeout: Option<Duration>) -> Launcher {
        Launcher { key: key.to_owned(), capture, timeout, runner: None, first: None, spawned: 0 }
    }

    /// Finds the target runner for the package in `dir`, if there is one, and tries it.
    pub(crate) fn with_runner(mut self, dir: &Path) -> Result<Launcher, NoWorkers> {
        let emulated = platform::is_emulated();
        // Without cargo, nothing applies its configuration. Under Wine, the runner is Wine, and holds workers too.
        let cargo = env::var_os("CARGO").filter(|_| !platform::is_guest());
        self.runner = cargo.and_then(|_| CargoConfig::read(dir).runner());
        if self.runner.is_none() && !emulated {
            return Ok(self);
        }
        let Err(failure) = self.try_first(emulated) else { return Ok(self) };
        // A tool that follows children itself, as `valgrind --trace-children=yes` does, cannot run itself.
        let runner = self.runner.take();
        if emulated && runner.is_some() && self.try_first(emulated).is_ok() {
            return Ok(self);
        }
        Err(NoWorkers { runner, failure })
    }

    fn try_first(&mut self, emulated: bool) -> Result<(), String> {
        let mut worker = self.spawn().map_err(|error| error.to_string())?;
        let (start, mut buffer, mut progress) = (Instant::now(), [0; 4096], VecDeque::new());
        while worker.state.emulated.is_none() && !worker.child.has_exited() && start.elapsed() < PATIENCE {
            if worker.is_readable(Duration::from_millis(10)) {
                worker.read(&mut buffer, &mut progress);
            }
        }
        let failure = match worker.state.emulated {
            Some(too) if too || !emulated => {
                self.first = Some(worker);
                return Ok(());
            }
            Some(_) => "it ran outside the tool that this process runs under".to_owned(),
            None if worker.child.has_exited() => "it ended before it was ready".to_owned(),
            None => format!("it was not ready after {PATIENCE:?}"),
        };
        worker.finish(&mut buffer, &mut progress);
        Err(match progress.pop_back() {
            Some(Progress::FailedOutsideCase(death)) => {
                format!("{failure}\n{}", shorten(&death.output, 2048))
            }
            _ => failure,
        })
    }

    pub(super) fn spawn(&mut self) -> io::Result<Worker> {
        if let Some(first) = self.first.take() {
            return Ok(first);
        }
        self.spawned += 1;
        let binary = platform::own_binary()?;
        let mut command = match &self.runner {
            Some(runner) => runner.command(&binary),
            None => Command::new(binary),
        };
        command.args(env::args_os().skip(1));
        // Coverage from processes that share one plain file name would overwrite each other's.
        if let Some(name) = env::var("LLVM_PROFILE_FILE").ok().filter(|name| !name.contains('%')) {
            let stem = name.strip_suffix(".profraw").unwrap_or(&name);
            command.env("LLVM_PROFILE_FILE", format!("{stem}-worker{}-%p.profraw", self.spawned));
        }
        let wiring = Wiring { capture: self.capture, indirect: self.runner.is_some() };
        let child = Child::spawn(command, &self.key, wiring)?;
        Ok(Worker::new(child, &self.key, State::new(self.timeout, wiring.indirect)))
    }
}
