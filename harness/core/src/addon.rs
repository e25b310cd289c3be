//! All that an add-on can do to a run. The engine names no add-on: it is given a list of them.
//!
//! An add-on reads its own flags and keys when it is loaded. Its fixtures find it with `CaseSettings::addon`, and tell
//! it what they saw by attachments on the case's outcome.

use std::any::Any;

use crate::define::suite::Suite;
use crate::define::test::Test;
use crate::judge::check::Check;
use crate::plan::case::Case;
use crate::report::reporter::Reporter;
use crate::settings::feature::Feature;
use crate::settings::sources::Sources;
use crate::settings::stages::Settings;
use crate::support::error::Result;

/// The add-ons of this build.
pub(crate) struct Addons {
    pub(crate) features: &'static [Feature],
    pub(crate) load: fn(&'static Sources) -> Result<Vec<&'static dyn Addon>>,
}

/// A run whose cases are chosen, and about to start.
#[derive(Clone, Copy)]
pub(crate) struct Planned {
    pub(crate) settings: &'static Settings,
    pub(crate) suite: &'static Suite,
    pub(crate) cases: &'static [Case],
}

pub(crate) trait Addon: Any + Sync {
    /// What the run should say at its start and its end.
    fn notices(&self) -> Vec<String> {
        Vec::new()
    }

    /// Tests that no attribute registered. A worker asks too, and must get the same list.
    fn tests(&'static self, _settings: &'static Settings) -> Result<Vec<Test>> {
        Ok(Vec::new())
    }

    /// Whether its tests need what this process holds, so that no worker can run them.
    fn needs_this_process(&self) -> bool {
        false
    }

    /// This process is a worker, and so will run one case at a time.
    fn start_worker(&self) {}

    /// Work to do before the first case starts.
    fn prepare(&self, _run: Planned) -> Result<()> {
        Ok(())
    }

    fn check(&self, _run: Planned) -> Option<Box<dyn Check>> {
        None
    }

    fn reporter(&'static self, _run: Planned) -> Result<Option<Box<dyn Reporter>>> {
        Ok(None)
    }
}
