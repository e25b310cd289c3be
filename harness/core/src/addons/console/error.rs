//! What can be wrong with a page, or with a run of one of its blocks.

use std::path::PathBuf;
use std::process::ExitStatus;
use std::{error, fmt, io};

use crate::support::error::{Error, error_type};

const NO_SHELL: &str = if cfg!(windows) {
    "\nhelp: console pages need a POSIX shell, which Windows lacks. Put `#[cfg(unix)]` on this test"
} else {
    ""
};

error_type! {
    pub(super) enum Mistake {
        LoneCarriageReturns => ("its lines end in CR alone; save it with LF or CRLF"),
        NoBlockFollows => ("no fenced block follows this comment"),
        UnknownComment { text: String, forms: &'static str } => ("`console: {text}` is none of {forms}"),
        NotConsole => ("the next fenced block is not a `console` block"),
        NothingToContinue => ("there is no earlier `console` block to continue"),
        NoCommand => ("a `console` block starts with a command after `$ `; use `text` for a block that is not run"),
        CannotRun { program: String, cause: io::Error } => ("cannot run `{program}`: {cause}{NO_SHELL}"),
        EndedShell { exit: ExitStatus, output: String } => ("this command ended the shell ({exit})\n{output}"),
        SetUpFailed { exit: ExitStatus, output: String } => ("the set-up failed ({exit})\n{output}"),
        CannotPrepare { cause: Error } => ("{cause}"),
    }
}

/// A mistake at a line of some page.
#[derive(Debug)]
pub(super) struct Problem {
    pub(super) line: usize,
    pub(super) cause: Mistake,
}

impl Problem {
    pub(super) fn on(self, page: &str) -> ConsoleError {
        ConsoleError::InPage { page: page.to_owned(), problem: self }
    }
}

impl fmt::Display for Problem {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}: {}", self.line, self.cause)
    }
}

impl error::Error for Problem {}

error_type! {
    pub(super) enum ConsoleError {
        NoPage { pattern: String, folder: PathBuf } => ("`{pattern}` matches no file in {}", folder.display()),
        InPage { page: String, problem: Problem } => ("{page}:{problem}"),
        Changed => ("the block changed while it ran"),
        CannotUpdate { place: String, cause: Error } => ("cannot update {place}: {cause}"),
        Differs { differences: String, command: String } => ("{differences}update the page: {command}"),
    }
}
