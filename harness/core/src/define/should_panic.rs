//! Judges the body of a test that is marked `should_panic`. A fixture's panic does not satisfy that.

use super::stop::{self, Stop};
use crate::protocol::event::Cause;

/// `expected` may be empty.
pub(crate) fn judge(expected: &str, ended: Result<(), Stop>) -> Result<(), Stop> {
    let cause = match ended {
        Ok(()) => return Err(Stop::Failed(Cause::new("test did not panic as expected"))),
        Err(Stop::Skipped(_)) => return ended,
        Err(Stop::Failed(cause)) => cause,
    };
    let message = if cause.message == stop::NOT_TEXT && !expected.is_empty() {
        format!("{}, but {expected:?} was expected", cause.message)
    } else if expected.is_empty() && cause.setup.is_some() {
        format!(
            "{}\na missing reference satisfies `should_panic` only where `expected` matches it",
            cause.message
        )
    } else if cause.message.contains(expected) {
        return Ok(());
    } else {
        format!(
            "panic did not contain expected string\n      panic message: {:?}\n expected substring: {expected:?}",
            cause.message
        )
    };
    Err(Stop::Failed(Cause { message, printed: None, ..cause }))
}
