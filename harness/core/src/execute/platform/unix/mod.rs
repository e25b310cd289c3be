//! Linux, macOS and the other kinds of Unix.

#[cfg(target_os = "macos")]
mod apple;
mod child;
mod environment;
mod processes;
#[cfg_attr(target_os = "macos", allow(dead_code, reason = "only the list of threads tries it"))]
mod procfs;
mod signals;
mod state;
mod stdio;
mod threads;
mod tree;

use std::fs::File;
use std::path::Path;

pub(crate) use self::child::{Child, Parent, describe, wait_for_any};
pub(crate) use self::processes::{
    cargo_call, claimed_bytes, is_debugged, is_emulated, is_guest, own_binary, parent_id, process,
};
pub(crate) use self::signals::{CrashHandler, TerminationHandler, at_exit, fail_at_once};
pub(crate) use self::state::{Baseline, Inheritance};
pub(crate) use self::stdio::{Redirect, empty_stdin, flush};
pub(crate) use self::threads::ThreadList;
pub(crate) use self::tree::{Descendants, die_with_parent, has_children, kill_own_tree};

pub(crate) const HAS_WORKERS: bool = true;

/// Waits until no other process has this lock on the folder, and holds it while the result lives.
pub(crate) fn lock_folder(folder: &Path) -> Option<impl Sized + use<>> {
    File::open(folder).ok().inspect(|folder| drop(folder.lock()))
}
