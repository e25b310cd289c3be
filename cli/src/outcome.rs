//! How a command ends, and the exit status for each ending.

use std::process::ExitCode;

/// The status for bad usage or unreadable input. Clap uses the same one.
pub(crate) const BAD_INPUT: u8 = 2;

/// The ending of a command that could do its job.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Outcome {
    /// Status 0.
    Fine,
    /// Status 1.
    CheckFailed,
}

impl From<Outcome> for ExitCode {
    fn from(outcome: Outcome) -> ExitCode {
        match outcome {
            Outcome::Fine => ExitCode::SUCCESS,
            Outcome::CheckFailed => ExitCode::FAILURE,
        }
    }
}
