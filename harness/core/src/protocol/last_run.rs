//! What a binary's last run left for `cargo crosscheck expect`. There is a record only if a case failed.

#![allow(missing_docs, reason = "not a public interface")]

use std::path::{Path, PathBuf};

use crosscheck_common::json_struct;

#[derive(Debug, Default)]
pub struct LastRun {
    /// As an entry's `binary` spells it.
    pub binary: String,
    pub failures: Vec<Failure>,
    /// Failed cases that a new entry would not help: they are expected to fail already, or could not run as written.
    pub unexpectable: Vec<String>,
    /// The cases that a new entry must not match: they passed, or did not run.
    pub others: Vec<String>,
    /// Set if filters left cases out: only the ids that hold one of these texts are all listed.
    pub only_with: Option<Vec<String>>,
}

#[derive(Debug)]
pub struct Failure {
    pub id: String,
    /// Whether it passed under some salt.
    pub sometimes: bool,
    /// The start of each message, leaving out those that differ from another only in numbers.
    pub messages: Vec<String>,
}

json_struct!(LastRun { binary, failures, unexpectable, others, only_with });
json_struct!(Failure { id, sometimes, messages });

impl LastRun {
    /// Holds a file for each binary of the package. `state_dir` is `target/crosscheck`.
    pub fn folder(state_dir: &Path, package: &str) -> PathBuf {
        state_dir.join("last-run").join(package)
    }
}
