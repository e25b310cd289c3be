//! Runs a shell command once per test run, for the tests that `cargo crosscheck gentest` writes.
//!
//! ```no_run
//! # #[macro_use] extern crate crosscheck;
//! use crosscheck::command::{Output, Shell, shell};
//! use crosscheck::prelude::*;
//! # crosscheck::main!();
//!
//! #[fixture]
//! fn output(shell: Shell) -> Output {
//!     shell.creates("sorted.txt").run("sort names.txt > sorted.txt")
//! }
//!
//! #[test]
//! fn succeeds(output: &Output) {
//!     output.assert_status(0);
//! }
//!
//! #[test]
//! fn sorts(output: &Output, refs: Refs) {
//!     refs.assert_text_file(output.file("sorted.txt"), "sorted.txt");
//! }
//! ```
//!
//! In text output, the working folder reads `<cwd>` and the command's own temporary folder `<tmp>`.

// Users keep generated tests, so what is public here must never change.

pub(super) mod backup;
pub(super) mod csv;
pub(super) mod execute;
pub(super) mod mask;
pub(super) mod outputs;
mod record;

use std::fs;
use std::path::PathBuf;
use std::sync::Arc;

use self::record::{Job, Record};
use crate::define::context::CaseContext;
use crate::define::fixture::builtin::built_in;

pub use self::csv::mask_column;

/// Sets up a shell command and runs it. It is the type of the `shell` fixture.
///
/// Paths are relative to the command's working folder, or start with `$TMPDIR/` for its temporary one.
#[must_use = "nothing happens until `run`"]
pub struct Shell {
    case: Arc<CaseContext>,
    job: Job,
}

impl Shell {
    pub(crate) fn new(case: Arc<CaseContext>) -> Shell {
        let dir = case.settings().package.dir.clone();
        Shell { case, job: Job { dir, ..Job::default() } }
    }

    /// Runs the command in this folder of the package.
    pub fn current_dir(mut self, dir: &str) -> Shell {
        self.job.dir = self.case.settings().package.dir.join(dir);
        self
    }

    /// Names a file that the command makes from nothing. An earlier one is moved aside first, and
    /// comes back unless the run writes other content in at least as many lines. The version that loses its
    /// place stays in `target/crosscheck/set-aside`.
    ///
    /// A path that ends in `/` is a folder, which is removed only if it is then empty.
    pub fn creates(mut self, path: &str) -> Shell {
        self.job.outputs.creates.push(path.to_owned());
        self
    }

    /// Names, by a glob pattern, files that the command writes. Those that exist already stay in place,
    /// and count if the run changes their content. If it touches one and leaves the same content, the
    /// command runs again with that file moved aside.
    ///
    /// A new file that a `*` matches is moved away afterwards, unless the pattern is as wide as `*.txt`.
    pub fn writes(mut self, pattern: &str) -> Shell {
        self.job.outputs.writes.push(pattern.to_owned());
        self
    }

    /// In text output, the user's name reads `<user>` and the home folder `<home>`.
    pub fn mask_user(mut self) -> Shell {
        self.job.mask_user = true;
        self
    }

    /// In text output, the machine's name reads `<host>`.
    pub fn mask_host(mut self) -> Shell {
        self.job.mask_host = true;
        self
    }

    /// Runs `command` with `sh -c` and no input, unless another case of this test run has done so.
    ///
    /// # Panics
    /// If it cannot be started, or the case that ran it was stopped before it ended.
    #[track_caller]
    pub fn run(mut self, command: &str) -> Output {
        self.job.command = command.to_owned();
        let package = &self.case.settings().package;
        let record = self.case.settings().run.binary_dir().and_then(|dir| self.job.once(&dir, package));
        match record {
            Ok(record) => Output { command: self.job.command, record },
            Err(error) => panic!("cannot run `{command}` in {}: {error}", self.job.dir.display()),
        }
    }
}

/// What a command did. Its methods give the paths of copies, which last until the test run ends.
#[derive(Debug)]
pub struct Output {
    command: String,
    record: Record,
}

impl Output {
    /// Checks the exit status. As in the shell, signal N gives 128 + N.
    #[track_caller]
    pub fn assert_status(&self, expected: i32) {
        let actual = self.record.status;
        if actual != expected {
            panic!("`{}` exited with status {actual}, not {expected}{}", self.command, self.last_errors());
        }
    }

    /// A file that holds its standard output.
    pub fn stdout(&self) -> PathBuf {
        self.record.dir.join(record::STDOUT)
    }

    /// A file that holds its standard error.
    pub fn stderr(&self) -> PathBuf {
        self.record.dir.join(record::STDERR)
    }

    /// The one file that it wrote under a name given to [`Shell::creates`] or [`Shell::writes`].
    ///
    /// # Panics
    /// If this run wrote none, or several.
    #[track_caller]
    pub fn file(&self, name: &str) -> PathBuf {
        let [file] = self.files(name);
        file
    }

    /// The `N` files that it wrote under a pattern given to [`Shell::writes`], in order of their content.
    ///
    /// # Panics
    /// If this run wrote another number of them.
    #[track_caller]
    pub fn files<const N: usize>(&self, pattern: &str) -> [PathBuf; N] {
        let Some(files) = self.record.files.get(pattern) else {
            panic!("`{pattern}` was given to neither `creates` nor `writes`");
        };
        let found = match files.clone().try_into() {
            Ok(files) => return files,
            Err(_) if files.is_empty() => format!("did not write `{pattern}` in this run"),
            Err(_) => format!("wrote {} of `{pattern}`, not {N}", files.len()),
        };
        panic!("`{}` {found} (exit status {}){}", self.command, self.record.status, self.last_errors())
    }

    fn last_errors(&self) -> String {
        let bytes = fs::read(self.stderr()).unwrap_or_default();
        let text = String::from_utf8_lossy(&bytes);
        let lines: Vec<&str> = text.lines().collect();
        match &lines[lines.len().saturating_sub(20)..] {
            [] => String::new(),
            last => format!("\nits standard error ends:\n  {}", last.join("\n  ")),
        }
    }
}

built_in! {
    /// The fixture `shell: Shell`: runs a command once per test run.
    SHELL, shell: Shell, PerCase, PerCase(|args| Shell::new(args.context().clone()))
}

impl std::fmt::Debug for Shell {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Shell").field("dir", &self.job.dir).finish_non_exhaustive()
    }
}
