//! What fixtures and assertions can learn about the running case, and tell the run.

use std::io;
use std::path::PathBuf;
use std::sync::{Mutex, MutexGuard, PoisonError};

use super::Job;

use crate::collect::test::Test;
use crate::event::{Cause, Note};
use crate::options::Settings;
use crate::options::config::TargetConfig;
use crate::options::rerun::Rerun;

pub(crate) struct CaseContext {
    settings: &'static Settings,
    pub(super) job: Job,
    told: Mutex<(Vec<Note>, Vec<Cause>)>,
}

impl CaseContext {
    pub(super) fn new(settings: &'static Settings, job: Job) -> CaseContext {
        CaseContext { settings, job, told: Mutex::default() }
    }

    pub(crate) fn settings(&self) -> &'static Settings {
        self.settings
    }

    pub(crate) fn id(&self) -> &str {
        &self.job.id
    }

    /// The id without its target.
    pub(crate) fn stem(&self) -> &str {
        match self.job.target {
            Some(target) => &self.job.id[..self.job.id.len() - 1 - target.name.len()],
            None => &self.job.id,
        }
    }

    pub(crate) fn definition(&self) -> &'static Test {
        self.job.test
    }

    /// The test's path.
    pub(crate) fn test(&self) -> &str {
        &self.job.test.path
    }

    /// The names of its values, as the id spells them.
    pub(crate) fn values(&self) -> Vec<&str> {
        self.stem()[self.test().len()..].split("::").skip(1).collect()
    }

    pub(crate) fn target(&self) -> Option<&'static TargetConfig> {
        self.job.target
    }

    pub(crate) fn has_multiple_runs(&self) -> bool {
        self.job.multiple_runs
    }

    /// Whether `xfail` or an `[[expect]]` entry says that this case fails.
    pub(crate) fn expects_failure(&self) -> bool {
        self.job.expects_failure
    }

    pub(crate) fn seed(&self, purpose: &str) -> u64 {
        crate::seed::derive(purpose, &self.job.salt, self.stem())
    }

    /// The command that repeats this case, with `extra` appended.
    pub(crate) fn rerun(&self, extra: &str) -> String {
        let Job { id, salt, target, long, .. } = &self.job;
        Rerun { id, salt, target: *target, long: *long }.command(self.settings, extra)
    }

    /// See [`Settings::run_dir`].
    pub(crate) fn run_dir(&self) -> io::Result<PathBuf> {
        self.settings.run_dir()
    }

    /// Notes reach the run when the case ends, unless it crashes.
    pub(crate) fn note(&self, note: Note) {
        self.told().0.push(note);
    }

    /// Fails the case once it has ended, and lets it go on.
    pub(crate) fn fail_later(&self, message: impl Into<String>) {
        self.told().1.push(Cause::new(message));
    }

    pub(super) fn finish(&self) -> (Vec<Note>, Vec<Cause>) {
        std::mem::take(&mut self.told())
    }

    fn told(&self) -> MutexGuard<'_, (Vec<Note>, Vec<Cause>)> {
        self.told.lock().unwrap_or_else(PoisonError::into_inner)
    }
}
