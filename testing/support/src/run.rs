//! A finished command, and what libtest's lines in its output say.

use std::env;
use std::ffi::OsStr;
use std::fmt;
use std::process::{Command, Stdio};

/// A command free of the variables through which the outer test run could sway it.
pub fn clean_command(program: impl AsRef<OsStr>) -> Command {
    const PREFIXES: [&str; 7] =
        ["CROSSCHECK_", "NEXTEST", "RUST_TEST_", "GITHUB_", "NO_COLOR", "CLICOLOR", "CARGO_MANIFEST_"];
    let mut command = Command::new(program);
    for (name, _) in env::vars_os() {
        if PREFIXES.iter().any(|prefix| name.to_string_lossy().starts_with(prefix)) {
            command.env_remove(name);
        }
    }
    command.env("RUST_BACKTRACE", "0").env("CARGO_TERM_COLOR", "never").stdin(Stdio::null());
    command
}

/// The exit status and output of a command.
pub struct Run {
    /// `None` if a signal ended it.
    pub status: Option<i32>,
    /// Standard output, decoded leniently.
    pub stdout: String,
    /// Standard error, decoded leniently.
    pub stderr: String,
}

impl Run {
    /// Runs `command` to its end.
    #[track_caller]
    pub fn of(command: &mut Command) -> Run {
        let output = command.output().unwrap_or_else(|error| panic!("{command:?}: {error}"));
        Run {
            status: output.status.code(),
            stdout: String::from_utf8_lossy(&output.stdout).into_owned(),
            stderr: String::from_utf8_lossy(&output.stderr).into_owned(),
        }
    }

    /// Asserts the exit status.
    #[track_caller]
    pub fn exits(self, status: i32) -> Run {
        assert_eq!(self.status, Some(status), "{self}");
        self
    }

    /// Asserts that stdout or stderr holds `text`.
    #[track_caller]
    pub fn says(self, text: &str) -> Run {
        assert!(self.stdout.contains(text) || self.stderr.contains(text), "missing {text:?} in\n{self}");
        self
    }

    /// Asserts that neither stdout nor stderr holds `text`.
    #[track_caller]
    pub fn never_says(self, text: &str) -> Run {
        assert!(!self.stdout.contains(text) && !self.stderr.contains(text), "found {text:?} in\n{self}");
        self
    }

    /// The ids of the cases that passed, sorted.
    pub fn passed(&self) -> Vec<&str> {
        self.with_verdict("ok")
    }

    /// The ids of the cases that failed, sorted.
    pub fn failed(&self) -> Vec<&str> {
        self.with_verdict("FAILED")
    }

    /// The ids of the cases that were ignored, sorted.
    pub fn ignored(&self) -> Vec<&str> {
        self.with_verdict("ignored")
    }

    /// The ids that `--list` printed, in its order.
    pub fn listed(&self) -> Vec<&str> {
        self.stdout.lines().filter_map(|line| line.strip_suffix(": test")).collect()
    }

    /// What stands under `---- id stdout ----`, up to the next section.
    #[track_caller]
    pub fn section(&self, id: &str) -> &str {
        let Some((_, rest)) = self.stdout.split_once(&format!("---- {id} stdout ----\n")) else {
            panic!("no section for {id} in\n{self}");
        };
        let ends = ["\n---- ", "\nfailures:\n", "\nsuccesses:\n"];
        &rest[..ends.iter().filter_map(|end| rest.find(end)).min().unwrap_or(rest.len())]
    }

    fn with_verdict(&self, verdict: &str) -> Vec<&str> {
        let lines = self.stdout.lines().filter_map(|line| line.strip_prefix("test ")?.split_once(" ... "));
        let mut ids: Vec<&str> = lines
            .filter(|(_, rest)| rest.starts_with(verdict))
            .map(|(id, _)| {
                [" - should panic", " - compile fail", " - compile"]
                    .into_iter()
                    .fold(id, str::trim_end_matches)
            })
            .collect();
        ids.sort_unstable();
        ids
    }
}

impl fmt::Display for Run {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "status {:?}\n--- stdout\n{}\n--- stderr\n{}", self.status, self.stdout, self.stderr)
    }
}
