//! The command that repeats one case, wherever in the workspace it is pasted.

use std::time::Duration;

use super::config::{Config, TargetConfig};
use super::filter::{Filter, Ignored};
use super::package::Package;
use crate::support::shell::quote;

/// What every such command of a run has in common.
pub(crate) struct Rerun {
    pub(super) package: &'static Package,
    pub(super) config: &'static Config,
    pub(super) filter: &'static Filter,
    /// Set if it differs from that of the configuration.
    pub(super) timeout: Option<Duration>,
    pub(super) ensure_time: bool,
}

pub(crate) struct CaseToRerun<'a> {
    /// A case id; without its target, it selects the case on every target.
    pub(crate) id: &'a str,
    pub(crate) salt: &'a str,
    pub(crate) target: Option<&'a TargetConfig>,
    pub(crate) long: bool,
}

impl Rerun {
    /// `extra` is appended as it is.
    pub(crate) fn command(&self, case: &CaseToRerun<'_>, extra: &str) -> String {
        let mut command =
            format!("cargo test {} -- --exact {}", self.package.cargo_selector(), quote(case.id));
        // An empty salt is worth saying only where it overrides another.
        if !case.salt.is_empty() || self.config.salt.is_some() {
            // Windows PowerShell drops an empty word.
            let joint =
                if case.salt.starts_with('-') || (cfg!(windows) && case.salt.is_empty()) { '=' } else { ' ' };
            command += &format!(" --salt{joint}{}", quote(case.salt));
        }
        let on_device = case
            .target
            .is_some_and(|target| target.standalone || !case.id.ends_with(&format!("@{}", target.name)));
        // `--last-failed` runs a device that no flag names.
        let own = case.target.filter(|target| target.standalone).map(|device| &device.name);
        if let Some(device) = own.or(self.filter.standalone.as_ref().filter(|_| on_device)) {
            command += &format!(" --standalone {device}");
        }
        if self.filter.ignored != Ignored::Leave {
            command += " --include-ignored";
        } else if case.long {
            command += " --long";
        }
        if let Some(timeout) = self.timeout {
            command += &format!(" --timeout {}s", timeout.as_secs_f64());
        }
        if self.ensure_time {
            command += " --ensure-time";
        }
        if extra.is_empty() { command } else { format!("{command} {extra}") }
    }
}
