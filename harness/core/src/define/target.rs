//! The target as a case sees it.

use std::fmt;
use std::sync::Arc;

use super::context::CaseContext;
use super::fixture::builtin::built_in;
use crate::settings::config::INDEPENDENT;

/// Where this case runs, and the type of the `target` fixture.
#[derive(Clone)]
pub struct Target(pub(crate) Arc<CaseContext>);

impl Target {
    pub(crate) fn new(context: Arc<CaseContext>) -> Target {
        Target(context)
    }

    /// Its name in `crosscheck.toml`, or `"independent"` for a case that runs on no target.
    pub fn name(&self) -> &str {
        self.0.target().map_or(INDEPENDENT, |target| &target.name)
    }

    /// Whether this is a device, which builds a separate program and runs that.
    pub fn is_standalone(&self) -> bool {
        self.0.target().is_some_and(|target| target.standalone)
    }

    /// False for a `multiple_runs` test on a device: it queues its runs, then builds once itself.
    pub fn build_on_run(&self) -> bool {
        !(self.is_standalone() && self.0.has_multiple_runs())
    }
}

impl fmt::Debug for Target {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Target").field(&self.name()).finish()
    }
}

built_in! {
    /// The fixture `target: Target`: where this case runs.
    TARGET, target: Target, Copied, Copied(|args| Target::new(args.context().clone()))
}
