//! `Target::assert_consistent`: values that must be the same on all of a case's targets.

mod check;
mod uncompared;
mod value;

use self::check::Comparison;
use crate::addon::{Addon, Planned};
use crate::judge::check::Check;

pub(super) struct Consistency;

impl Addon for Consistency {
    fn check(&self, run: Planned) -> Option<Box<dyn Check>> {
        Some(Box::new(Comparison::new(run.settings, run.cases)))
    }
}
