//! All that workers need from the operating system. This is the version for Unix: no code outside this
//! folder names a descriptor, a signal or `/proc`. What needs `/proc` finds nothing where that is absent.

mod cargo_quiet;
mod child;
mod environment;
mod host;
mod signals;
mod state;
mod stdio;
mod threads;
mod tree;

pub(crate) use self::cargo_quiet::is_cargo_quiet;
pub(crate) use self::child::{Child, Parent, Wiring, describe, wait_for_any};
pub(crate) use self::host::is_debugged;
pub(crate) use self::host::{CargoCall, has_ended, is_emulated, own_binary, starter};
pub(crate) use self::signals::{CrashHandler, TerminationHandler};
pub(crate) use self::state::{Baseline, Found, Inheritance};
pub(crate) use self::stdio::Redirect;
pub(crate) use self::stdio::empty_stdin;
pub(crate) use self::stdio::flush;
pub(crate) use self::threads::ThreadList;
pub(crate) use self::tree::Descendants;
pub(crate) use self::tree::{die_with_parent, has_children, kill_own_tree};
