//! A case as it is planned, and the cases of a run.

use super::expect::Expecting;
use crate::define::test::Test;
use crate::protocol::event::Verdict;
use crate::settings::config::TargetConfig;
/// Kept small, since a run may hold millions.
pub(crate) struct Case {
    pub(crate) id: Box<str>,
    pub(crate) test: &'static Test,
    pub(crate) target: Option<&'static TargetConfig>,
    pub(crate) long: bool,
    pub(crate) multiple_runs: bool,
    /// On how many of its targets it runs.
    pub(crate) running_targets: u16,
    pub(super) special: Option<Box<Special>>,
}

pub(super) struct Special {
    pub(super) settled: Option<Verdict>,
    pub(super) expected: Option<Expecting>,
    pub(super) salt: Option<String>,
}

impl Case {
    /// The id without its target.
    pub(crate) fn stem(&self) -> &str {
        &self.id[..self.id.len() - self.target.map_or(0, |target| 1 + target.name.len())]
    }

    /// The verdict of a case that does not run.
    pub(crate) fn settled(&self) -> Option<&Verdict> {
        self.special.as_ref()?.settled.as_ref()
    }

    /// How it is expected to fail, and why.
    pub(crate) fn expected(&self) -> Option<&Expecting> {
        self.special.as_ref()?.expected.as_ref()
    }

    /// The salt that it uses in place of the run's.
    pub(crate) fn own_salt(&self) -> Option<&str> {
        self.test.salt.or_else(|| self.special.as_ref()?.salt.as_deref())
    }
}

#[derive(Default)]
pub(crate) struct Selection {
    pub(crate) cases: Vec<Case>,
    pub(crate) filtered_out: usize,
    pub(crate) remarks: Vec<String>,
    /// Recorded failures that are no case any more, and that this run stands in for.
    pub(crate) gone: Vec<String>,
}

impl Selection {
    /// How many of its cases will run.
    pub(crate) fn to_run(&self) -> usize {
        self.cases.iter().filter(|case| case.settled().is_none()).count()
    }
}
