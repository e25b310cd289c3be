//! What the checks of a planted truth share.

use crate::check::Check;
use crate::error::Result;
use crate::evidence::ensure;
use crate::ml::checks::define::check;
use crate::ml::checks::trial::Trial;

/// A normal value lies this many standard errors to one side of its mean three times in a million.
pub(super) const STANDARD_ERRORS: f64 = 4.5;

impl Trial<'_> {
    /// Fails unless the answer has a finite value for each row or step, without which there is nothing to measure.
    fn require_whole_output(&self) -> Result<()> {
        let asked = if self.is_forecaster() { self.horizon()? } else { self.query_x()?.rows() };
        ensure!(self.output.rows() == asked, "there are {} outputs, not {asked}", self.output.rows());
        self.no_output(|value| !value.is_finite())
    }
}

/// As [`check`], for one that measures the whole answer.
pub(super) fn measure(
    name: &'static str,
    property: &'static str,
    body: fn(&mut Trial<'_>) -> Result<()>,
) -> Check {
    check(name, property, move |trial| trial.require_whole_output().and_then(|()| body(trial)))
}
