//! Where settings come from: the flags and variables, the package, and its `crosscheck.toml`.

use std::env;

use super::child::{Parent, RepeatedCase};
use super::config::Config;
use super::feature::Feature;
use super::flags::Flags;
use super::package::{Origin, Package};
use super::run::Run;
use super::scratch::Scratch;
use crate::support::error::Result;

pub(crate) struct Sources {
    pub(crate) flags: Flags,
    pub(crate) package: Package,
    pub(crate) config: Config,
    pub(crate) run: Run,
    /// Both are for a child: see [`child`](super::child).
    pub(super) parent: Option<Parent>,
    pub(super) repeated_case: Option<RepeatedCase>,
}

impl Sources {
    /// Exits for `--help` or a flag that does not exist. A worker passes its parent's `scratch_key`.
    pub(crate) fn read(
        origin: &Origin,
        features: &'static [Feature],
        scratch_key: Option<String>,
    ) -> Result<Sources> {
        let mut flags =
            Flags::parse(env::args_os().skip(1).collect(), features).unwrap_or_else(|error| error.exit());
        let filters = flags.values("filters").filter(|_| scratch_key.is_none());
        let parent = filters.as_ref().and_then(|_| Parent::find());
        flags.inherited = parent.as_ref().map(|parent| parent.variables.clone()).unwrap_or_default();
        flags.check_features()?;
        let package = Package::locate(origin);
        let config = Config::find_in(&package.dir, &package.root, features)?;
        let (child, repeated_case) =
            parent.as_ref().zip(filters).map(|(parent, filters)| parent.task(&filters)).unzip();
        let scratch = Scratch::new(scratch_key.or(parent.as_ref().map(Parent::scratch_key)));
        let nextest = env::var("NEXTEST_RUN_ID").ok().filter(|_| flags.given("exact") && child.is_none());
        let run = Run::new(scratch, nextest, child, &package.state_dir);
        Ok(Sources { flags, package, config, run, parent, repeated_case: repeated_case.flatten() })
    }
}
