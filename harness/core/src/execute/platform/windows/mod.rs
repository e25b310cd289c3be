//! Windows 10 and later, and Wine.

mod child;
mod ending;
mod exit;
mod handle;
mod job;
mod lock;
mod pipe;
mod processes;
mod state;
mod stdio;
mod threads;
mod tree;

pub(crate) use self::child::{Child, Parent, describe, wait_for_any};
pub(crate) use self::ending::{CrashHandler, TerminationHandler, fail_at_once};
pub(crate) use self::exit::at_exit;
pub(crate) use self::lock::lock_folder;
pub(crate) use self::processes::{
    cargo_call, claimed_bytes, is_debugged, is_emulated, is_guest, own_binary, parent_id, process,
};
pub(crate) use self::state::{Baseline, Inheritance};
pub(crate) use self::stdio::{Redirect, empty_stdin, flush};
pub(crate) use self::threads::ThreadList;
pub(crate) use self::tree::{Descendants, die_with_parent, has_children, kill_own_tree};

pub(crate) const HAS_WORKERS: bool = true;
