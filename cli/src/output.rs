//! Printing that outlives a closed pipe, so that `… | head` changes neither a command's work nor its status.

use std::io::{self, ErrorKind, Write};
use std::{fmt, process};

use crate::outcome::BAD_INPUT;

/// Like `println!`.
macro_rules! say {
    () => { say!("") };
    ($($format:tt)+) => { $crate::output::say(format_args!($($format)+)) };
}

/// Like `eprintln!`.
macro_rules! note {
    ($($format:tt)+) => { $crate::output::note(format_args!($($format)+)) };
}

/// Standard output, which discards what is written once its reader has gone.
pub(crate) fn stdout() -> Stdout {
    Stdout(io::stdout())
}

/// See [`stdout`].
pub(crate) struct Stdout(io::Stdout);

impl Write for Stdout {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        unless_closed(self.0.write(bytes), bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        unless_closed(self.0.flush(), ())
    }
}

fn unless_closed<T>(result: io::Result<T>, discarded: T) -> io::Result<T> {
    match result {
        Err(error) if error.kind() == ErrorKind::BrokenPipe => Ok(discarded),
        other => other,
    }
}

pub(crate) fn say(line: fmt::Arguments<'_>) {
    // Output lost to a full disk must not look like success.
    if let Err(error) = writeln!(stdout(), "{line}") {
        note!("error: cannot write to standard output: {error}");
        process::exit(BAD_INPUT.into());
    }
}

pub(crate) fn note(line: fmt::Arguments<'_>) {
    // There is nowhere left to report a failure of standard error.
    let _ = writeln!(io::stderr(), "{line}");
}
