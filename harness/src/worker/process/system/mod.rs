//! All that workers need from the operating system. This is the version for Unix: no code outside this
//! folder names a descriptor, a signal or `/proc`. What needs `/proc` finds nothing where that is absent.

mod child;
mod environment;
mod host;
mod signals;
mod state;
mod stdio;
mod threads;
mod tree;

pub(super) use self::child::{Child, Parent, Wiring, describe, wait_for_any};
pub(in crate::worker) use self::host::is_debugged;
pub(super) use self::host::{CargoProcess, cargo_process, is_emulated, own_binary};
pub(super) use self::signals::{CrashHandler, TerminationHandler};
pub(super) use self::state::{Baseline, Found, Inheritance};
pub(crate) use self::stdio::Redirect;
pub(in crate::worker) use self::stdio::empty_stdin;
pub(super) use self::stdio::flush;
pub(super) use self::threads::{ThreadId, ThreadList};
pub(in crate::worker) use self::tree::Descendants;
pub(super) use self::tree::{die_with_parent, has_children, kill_own_tree};
