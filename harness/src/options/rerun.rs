//! The command that repeats one case, wherever in the workspace it is pasted.

use std::borrow::Cow;

use super::config::TargetConfig;
use super::{Ignored, Settings};

pub(crate) struct Rerun<'a> {
    /// A case id; without its target, it selects the case on every target.
    pub(crate) id: &'a str,
    pub(crate) salt: &'a str,
    pub(crate) target: Option<&'a TargetConfig>,
    pub(crate) long: bool,
}

impl Rerun<'_> {
    /// `extra` is appended as it is.
    pub(crate) fn command(&self, settings: &Settings, extra: &str) -> String {
        let mut command =
            format!("cargo test {} -- --exact {}", settings.package.cargo_selector(), quote(self.id));
        // An empty salt is worth saying only where it overrides another.
        if !self.salt.is_empty() || settings.config.salt.is_some() {
            let joint = if self.salt.starts_with('-') { '=' } else { ' ' };
            command += &format!(" --salt{joint}{}", quote(self.salt));
        }
        let on_device = self
            .target
            .is_some_and(|target| target.standalone || !self.id.ends_with(&format!("@{}", target.name)));
        // `--last-failed` runs a device that no flag names.
        let own = self.target.filter(|target| target.standalone).map(|device| &device.name);
        if let Some(device) = own.or(settings.filter.standalone.as_ref().filter(|_| on_device)) {
            command += &format!(" --standalone {device}");
        }
        if settings.filter.ignored != Ignored::Leave {
            command += " --include-ignored";
        } else if self.long {
            command += " --long";
        }
        if let Some(timeout) = settings.timeout.filter(|timeout| Some(*timeout) != settings.config.timeout) {
            command += &format!(" --timeout {}s", timeout.as_secs_f64());
        }
        if settings.style.time_limits.is_some_and(|limits| limits.ensured) {
            command += " --ensure-time";
        }
        if extra.is_empty() { command } else { format!("{command} {extra}") }
    }
}

/// `text` as one word of a POSIX shell.
pub fn quote(text: &str) -> Cow<'_, str> {
    let plain = |letter: char| letter.is_alphanumeric() || "_-.+,=/:@%".contains(letter);
    if !text.is_empty() && text.chars().all(plain) {
        return text.into();
    }
    format!("'{}'", text.replace('\'', r"'\''")).into()
}
