//! The settings of each stage of a run. A stage is given only its own.

use std::any::Any;
use std::path::PathBuf;
use std::time::Duration;

use super::config::Config;
use super::filter::Filter;
use super::libtest::TimeLimits;
use super::package::Package;
use super::rerun::Rerun;
use super::run::Run;
use super::salts::Salts;
use super::style::Style;

/// Only the run itself, which connects the stages, and the add-ons see them all.
pub(crate) struct Settings {
    pub(crate) define: DefineSettings,
    pub(crate) plan: PlanSettings,
    pub(crate) execute: ExecuteSettings,
    pub(crate) judge: JudgeSettings,
    pub(crate) report: ReportSettings,
}

pub(crate) struct DefineSettings {
    pub(crate) package: &'static Package,
    pub(crate) config: &'static Config,
    /// The names after `--exact`, if there are any.
    pub(crate) exact_names: &'static [String],
}

pub(crate) struct PlanSettings {
    pub(crate) package: &'static Package,
    pub(crate) config: &'static Config,
    pub(crate) run: &'static Run,
    pub(crate) filter: &'static Filter,
    pub(crate) salts: &'static Salts,
    pub(crate) long: bool,
    /// `cargo bench` runs test binaries too, and expects them to ignore their tests.
    pub(crate) bench: bool,
    pub(crate) list: bool,
    pub(crate) shuffle: bool,
    pub(crate) shuffle_seed: Option<u64>,
    /// A flag on the command line that the default harness would refuse.
    pub(crate) own_flag: Option<String>,
}

pub(crate) struct ExecuteSettings {
    pub(crate) case: CaseSettings,
    pub(crate) threads: usize,
    pub(crate) timeout: Option<Duration>,
    pub(crate) capture: bool,
    pub(crate) in_process: bool,
    pub(crate) fail_fast: bool,
}

/// What a running case and its fixtures can see.
pub(crate) struct CaseSettings {
    pub(crate) package: &'static Package,
    pub(crate) config: &'static Config,
    pub(crate) run: &'static Run,
    pub(crate) rerun: Rerun,
    /// Each add-on, which holds its own settings.
    pub(crate) addons: Vec<&'static (dyn Any + Sync)>,
}

// Settings never change, so a panic leaves nothing half done. Public types that hold them need this.
impl std::panic::RefUnwindSafe for CaseSettings {}

pub(crate) struct JudgeSettings {
    pub(crate) run: &'static Run,
    pub(crate) salts: &'static Salts,
    pub(crate) time_limits: Option<TimeLimits>,
}

pub(crate) struct ReportSettings {
    pub(crate) package: &'static Package,
    pub(crate) run: &'static Run,
    pub(crate) style: Style,
    /// Whether what cases print is kept from the terminal.
    pub(crate) is_captured: bool,
    pub(crate) lists_fixtures: bool,
    pub(crate) junit: Option<PathBuf>,
    pub(crate) logfile: Option<PathBuf>,
    /// Where several processes each run a part of one binary, what tells this one from the others.
    pub(crate) part: Option<String>,
    /// To be said at the start of the run and at its end.
    pub(crate) notices: Vec<String>,
}

impl CaseSettings {
    /// The add-on of this type. Its fixtures exist only where it is compiled in.
    pub(crate) fn addon<T: 'static>(&self) -> &'static T {
        self.addons
            .iter()
            .find_map(|addon| (*addon as &dyn Any).downcast_ref())
            .expect("the add-on is loaded")
    }
}
