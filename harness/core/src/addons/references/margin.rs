//! What `--margins` learns from a verb.

use std::rc::Rc;

use super::actual::Actual;
use super::finding::{Finding, Site};
use super::fixture::Refs;
use crate::addons::compare::number::Tolerance;
use crate::addons::compare::share::share_needed;
use crate::define::margins;
use crate::protocol::margin::Allowance;
use crate::support::error::Result;

impl Refs {
    /// Records the share of the tolerance that the verb needs. `matches` compares under the options that it is given.
    #[track_caller]
    pub(super) fn measure(&self, matches: impl Fn(&Refs) -> bool) {
        if let Some(tolerance @ Tolerance { abs, rel }) = self.options.text.tolerance
            && margins::is_on()
            && !self.is_meant_to_fail()
        {
            let share = share_needed(tolerance, |other| matches(&self.tolerance(other.abs, other.rel)));
            margins::record(Allowance::Tolerance { abs, rel }, share);
        }
    }

    /// The same beside the reference `name`.
    #[track_caller]
    pub(super) fn measure_at(&self, name: &str, matches: impl Fn(&Refs, &Site<'_>) -> bool) {
        if let Some(site) = self.site_to_measure(name) {
            self.measure(|refs| matches(refs, &site));
        }
    }

    /// `None` unless the run wants margins, and the reference is there to stay.
    pub(super) fn site_to_measure<'a>(&self, name: &'a str) -> Option<Site<'a>> {
        let is_wanted = margins::is_on() && !self.may_mend() && !self.is_meant_to_fail();
        is_wanted.then(|| self.site(name))?.ok().filter(|site| site.path.exists())
    }
}

/// Whether the reference at `site` matches.
pub(super) fn matches(site: &Site<'_>, actual: Result<impl Actual>) -> bool {
    actual.is_ok_and(|actual| matches!(Finding::of(&site.path, Rc::new(actual)), Ok(None)))
}
