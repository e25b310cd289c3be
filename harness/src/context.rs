//! What fixtures and assertions can learn about the running case, and tell the run.

use std::borrow::Cow;
use std::io;
use std::path::PathBuf;
use std::sync::{Mutex, MutexGuard, OnceLock};

use crate::event::{Cause, Note, Setup};
use crate::options::Settings;
use crate::options::config::TargetConfig;
use crate::options::rerun::Rerun;
use crate::params::values::Choice;
use crate::sync::lock;

/// One run of one case.
#[derive(Clone)]
pub(crate) struct Turn {
    pub(crate) id: Cow<'static, str>,
    pub(crate) salt: Cow<'static, str>,
    pub(crate) target: Option<&'static TargetConfig>,
    pub(crate) long: bool,
    pub(crate) multiple_runs: bool,
    pub(crate) expects_failure: bool,
}

pub(crate) struct CaseContext {
    settings: &'static Settings,
    test: &'static str,
    should_panic: bool,
    /// Whether it has seeds, and they follow the run's salt.
    is_salted: bool,
    turn: Turn,
    /// Its values, once they are found.
    pub(crate) chosen: OnceLock<Vec<Choice>>,
    told: Mutex<(Vec<Note>, Vec<Cause>)>,
    /// How each reference that it did not find was reported.
    missing: Mutex<Vec<String>>,
}

impl CaseContext {
    pub(crate) fn new(
        settings: &'static Settings,
        test: &'static str,
        should_panic: bool,
        turn: Turn,
    ) -> CaseContext {
        let (told, missing) = Default::default();
        CaseContext {
            settings,
            test,
            should_panic,
            is_salted: false,
            turn,
            chosen: OnceLock::new(),
            told,
            missing,
        }
    }

    pub(crate) fn salted(self, is_salted: bool) -> CaseContext {
        CaseContext { is_salted, ..self }
    }

    pub(crate) fn settings(&self) -> &'static Settings {
        self.settings
    }

    pub(crate) fn id(&self) -> &str {
        &self.turn.id
    }

    /// The id without its target.
    pub(crate) fn stem(&self) -> &str {
        match self.turn.target {
            Some(target) => &self.turn.id[..self.turn.id.len() - 1 - target.name.len()],
            None => &self.turn.id,
        }
    }

    pub(crate) fn should_panic(&self) -> bool {
        self.should_panic
    }

    /// The test's path.
    pub(crate) fn test(&self) -> &str {
        self.test
    }

    /// The names of its values, as the id spells them.
    pub(crate) fn values(&self) -> Vec<&str> {
        self.stem()[self.test().len()..].split("::").skip(1).collect()
    }

    pub(crate) fn target(&self) -> Option<&'static TargetConfig> {
        self.turn.target
    }

    pub(crate) fn has_multiple_runs(&self) -> bool {
        self.turn.multiple_runs
    }

    /// Whether `xfail` or an `[[expect]]` entry says that this case fails.
    pub(crate) fn expects_failure(&self) -> bool {
        self.turn.expects_failure
    }

    pub(crate) fn salt(&self) -> &str {
        &self.turn.salt
    }

    pub(crate) fn seed(&self, purpose: &str) -> u64 {
        crate::seed::derive(purpose, &self.turn.salt, self.stem())
    }

    /// The command that repeats this case, with `extra` appended.
    pub(crate) fn rerun(&self, extra: &str) -> String {
        let Turn { id, salt, target, long, .. } = &self.turn;
        Rerun { id, salt, target: *target, long: *long }.command(self.settings, extra)
    }

    /// The command that repeats this case and writes, with a warning if the default run would then fail.
    pub(crate) fn rerun_to_write(&self, flag: &str) -> String {
        let (command, salt) = (self.rerun(flag), &*self.turn.salt);
        if !self.is_salted || salt == self.settings.config.salt.as_deref().unwrap_or_default() {
            return command;
        }
        format!(
            "{command}\nwarning: the salt `{salt}` is not the suite's, so writing what it gives would break \
             the default run"
        )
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
        let cause = self.classify(Cause::new(message));
        // A child may exit before its case ends.
        assert!(self.settings.child.is_none(), "{}", cause.message);
        self.told().1.push(cause);
    }

    /// Says that a failure whose message holds these words is that of a missing reference. The test may
    /// yet catch the panic, or pass it on from another thread.
    pub(crate) fn note_missing_reference(&self, words: &str) {
        lock(&self.missing).push(words.to_owned());
    }

    /// Marks the failure of a missing reference as such.
    pub(crate) fn classify(&self, cause: Cause) -> Cause {
        let missing = lock(&self.missing).iter().any(|words| cause.message.contains(words));
        Cause { setup: cause.setup.or(missing.then_some(Setup::MissingReference)), ..cause }
    }

    pub(crate) fn finish(&self) -> (Vec<Note>, Vec<Cause>) {
        std::mem::take(&mut self.told())
    }

    fn told(&self) -> MutexGuard<'_, (Vec<Note>, Vec<Cause>)> {
        lock(&self.told)
    }
}
