//! Starts a command the same way for `gentest` and for the test that it writes.

use std::path::Path;
use std::process::{Command, ExitStatus, Stdio};
use std::{env, io};

/// Set for the command, so that a test run which it starts does not wait for the outer one's lock.
pub(super) const NESTED: &str = "CROSSCHECK_IN_COMMAND";

/// A command's exit status and output.
pub struct Finished {
    /// Signal N gives 128 + N.
    pub status: i32,
    /// Standard output, not yet masked.
    pub stdout: Vec<u8>,
    /// Standard error, not yet masked.
    pub stderr: Vec<u8>,
}

/// Runs `command` in `dir`, with `tmp` for its temporary folder.
pub fn execute(command: &str, dir: &Path, tmp: &Path) -> io::Result<Finished> {
    let mut shell = Command::new("sh");
    // `--write-all` is meant for this test, not for tests that the command may run.
    for (name, _) in env::vars_os().filter(|(name, _)| name.as_encoded_bytes().starts_with(b"CROSSCHECK_")) {
        shell.env_remove(name);
    }
    shell.args(["-c", "--", command]).current_dir(dir).stdin(Stdio::null());
    let output = shell.env("PWD", dir).env("TMPDIR", tmp).env(NESTED, "1").output().map_err(explain)?;
    Ok(Finished { status: number(output.status), stdout: output.stdout, stderr: output.stderr })
}

fn explain(error: io::Error) -> io::Error {
    if cfg!(unix) || error.kind() != io::ErrorKind::NotFound {
        return error;
    }
    io::Error::new(
        error.kind(),
        "command tests need `sh`, which Windows lacks. Put `#[cfg(unix)]` on this test",
    )
}

fn number(status: ExitStatus) -> i32 {
    #[cfg(unix)]
    if let Some(signal) = std::os::unix::process::ExitStatusExt::signal(&status) {
        return 128 + signal;
    }
    status.code().unwrap_or(-1)
}
