//! Asks cargo what a workspace holds, and has it build the tests.

pub(crate) mod build;
pub(crate) mod flags;
pub(crate) mod origin;
pub(crate) mod workspace;

use std::env;
use std::process::Command;

/// The cargo that started this command, or else the one on the path.
pub(crate) fn command() -> Command {
    Command::new(env::var_os("CARGO").unwrap_or_else(|| "cargo".into()))
}
