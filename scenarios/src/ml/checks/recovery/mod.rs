//! A planted truth is recovered.
//!
//! A bound is an allowance for the bias of a sound model, plus some standard errors where chance has a say.

mod groups;
mod intervals;
mod measure;
mod probabilities;
mod series;
mod slopes;

use crate::check::Check;

pub(super) fn checks() -> Vec<Check> {
    [slopes::checks(), groups::checks(), probabilities::checks(), series::checks(), intervals::checks()]
        .concat()
}
