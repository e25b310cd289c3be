//! The values that are the same on every system.

#![cfg_attr(any(miri, not(unix)), allow(dead_code, reason = "only Unix has a use for all"))]

use std::ffi::OsString;
use std::path::PathBuf;

/// Holds the run's key and the way to the parent, until the worker has read them.
pub(super) const WORKER_VARIABLE: &str = "CROSSCHECK_INTERNAL_WORKER";

/// How a worker is connected.
#[derive(Clone, Copy)]
pub(crate) struct Wiring {
    /// Whether its stdout and stderr are a pipe to the parent, which then carries the replies too.
    pub(crate) capture: bool,
    /// Whether the command is a target runner, which starts the worker.
    pub(crate) indirect: bool,
}

/// What `wait_for_any` found out about one child.
#[derive(Clone, Copy)]
pub(crate) struct Readiness {
    pub(crate) readable: bool,
    pub(crate) gone: bool,
}

/// What a look at the state of the process found.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Found {
    Unchanged,
    Restored,
    /// Only a new process is as it should be.
    Unrestorable,
}

/// What the system says of another process.
pub(crate) struct Process {
    pub(super) id: u32,
    pub(super) parent: u32,
    /// In the system's own unit. With the id, it tells the process from every other.
    pub(super) started: u64,
    /// That of its program, without an extension.
    pub(super) name: String,
    pub(super) program: Option<PathBuf>,
}

/// How cargo or nextest was called, as far as the system says.
#[derive(Default)]
pub(crate) struct CargoCall {
    pub(crate) dir: Option<PathBuf>,
    pub(crate) arguments: Vec<OsString>,
}
