//! A planted truth is recovered.
//!
//! A bound is an allowance for the bias of a sound model, plus some standard errors where chance has a say.

mod groups;
mod intervals;
mod probabilities;
mod series;
mod slopes;

use super::ensure;
use super::trial::Trial;
use crate::{Check, Result};

/// A normal value lies this many standard errors to one side of its mean three times in a million.
const STANDARD_ERRORS: f64 = 4.5;

pub(super) fn checks() -> Vec<Check> {
    [slopes::checks(), groups::checks(), probabilities::checks(), series::checks(), intervals::checks()]
        .concat()
}

impl Trial<'_> {
    /// Fails unless the answer has a finite value for each row or step, without which there is nothing to measure.
    fn require_whole_output(&self) -> Result<()> {
        let asked = if self.is_forecaster() { self.horizon()? } else { self.query_x()?.rows() };
        ensure!(self.output.rows() == asked, "there are {} outputs, not {asked}", self.output.rows());
        self.no_output(|value| !value.is_finite())
    }
}

/// As [`check`](super::check), for one that measures the whole answer.
fn measure(name: &'static str, property: &'static str, body: fn(&mut Trial<'_>) -> Result<()>) -> Check {
    super::check(name, property, move |trial| trial.require_whole_output().and_then(|()| body(trial)))
}
