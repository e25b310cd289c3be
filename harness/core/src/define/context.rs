//! What fixtures and assertions can learn about the running case, and tell the run.

use std::borrow::Cow;
use std::sync::{Mutex, MutexGuard, OnceLock};

use super::params::values::Choice;
use crate::protocol::attachment::{Attachment, Attachments};
use crate::protocol::event::{Cause, Setup};
use crate::settings::config::TargetConfig;
use crate::settings::rerun::CaseToRerun;
use crate::settings::stages::CaseSettings;
use crate::support::sync::lock;

/// One run of one case.
#[derive(Clone)]
pub(crate) struct Attempt {
    pub(crate) id: Cow<'static, str>,
    pub(crate) salt: Cow<'static, str>,
    pub(crate) target: Option<&'static TargetConfig>,
    pub(crate) long: bool,
    pub(crate) multiple_runs: bool,
    pub(crate) expects_failure: bool,
}

pub(crate) struct CaseContext {
    settings: &'static CaseSettings,
    test: &'static str,
    should_panic: bool,
    /// Whether it has seeds, and they follow the run's salt.
    is_salted: bool,
    attempt: Attempt,
    /// Its values, once they are found.
    pub(crate) chosen: OnceLock<Vec<Choice>>,
    outcome: Mutex<(Attachments, Vec<Cause>)>,
    /// How each reference that it did not find was reported.
    missing: Mutex<Vec<String>>,
}

impl CaseContext {
    pub(crate) fn new(
        settings: &'static CaseSettings,
        test: &'static str,
        should_panic: bool,
        attempt: Attempt,
    ) -> CaseContext {
        let (outcome, missing) = Default::default();
        CaseContext {
            settings,
            test,
            should_panic,
            is_salted: false,
            attempt,
            chosen: OnceLock::new(),
            outcome,
            missing,
        }
    }

    pub(crate) fn salted(self, is_salted: bool) -> CaseContext {
        CaseContext { is_salted, ..self }
    }

    pub(crate) fn settings(&self) -> &'static CaseSettings {
        self.settings
    }

    pub(crate) fn id(&self) -> &str {
        &self.attempt.id
    }

    /// The id without its target.
    pub(crate) fn stem(&self) -> &str {
        match self.attempt.target {
            Some(target) => &self.attempt.id[..self.attempt.id.len() - 1 - target.name.len()],
            None => &self.attempt.id,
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
        self.attempt.target
    }

    pub(crate) fn has_multiple_runs(&self) -> bool {
        self.attempt.multiple_runs
    }

    /// Whether `xfail` or an `[[expect]]` entry says that this case fails.
    pub(crate) fn expects_failure(&self) -> bool {
        self.attempt.expects_failure
    }

    pub(crate) fn salt(&self) -> &str {
        &self.attempt.salt
    }

    pub(crate) fn seed(&self, purpose: &str) -> u64 {
        crate::define::seed::derive(purpose, &self.attempt.salt, self.stem())
    }

    /// The command that repeats this case, with `extra` appended.
    pub(crate) fn rerun(&self, extra: &str) -> String {
        let Attempt { id, salt, target, long, .. } = &self.attempt;
        self.settings.rerun.command(&CaseToRerun { id, salt, target: *target, long: *long }, extra)
    }

    /// The command that repeats this case and writes, with a warning if the default run would then fail.
    pub(crate) fn rerun_to_write(&self, flag: &str) -> String {
        let (command, salt) = (self.rerun(flag), &*self.attempt.salt);
        if !self.is_salted || salt == self.settings.config.salt.as_deref().unwrap_or_default() {
            return command;
        }
        format!(
            "{command}\nwarning: the salt `{salt}` is not the suite's, so writing what it gives would break \
             the default run"
        )
    }

    /// Attachments reach the run when the case ends, unless it crashes.
    pub(crate) fn attach(&self, value: &impl Attachment) {
        self.outcome().0.add(value);
    }

    /// Fails the case once it has ended, and lets it go on.
    pub(crate) fn fail_later(&self, message: impl Into<String>) {
        let cause = self.classify(Cause::new(message));
        // A child may exit before its case ends.
        assert!(self.settings.run.child.is_none(), "{}", cause.message);
        self.outcome().1.push(cause);
    }

    /// Whether [`fail_later`](Self::fail_later) was called.
    pub(crate) fn has_failures(&self) -> bool {
        !self.outcome().1.is_empty()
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

    pub(crate) fn finish(&self) -> (Attachments, Vec<Cause>) {
        std::mem::take(&mut self.outcome())
    }

    fn outcome(&self) -> MutexGuard<'_, (Attachments, Vec<Cause>)> {
        lock(&self.outcome)
    }
}
