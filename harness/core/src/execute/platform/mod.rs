//! All that the engine needs from the operating system. No code outside this folder names a descriptor, a handle,
//! a signal or `/proc`.
//!
//! `unix`, `windows` and `limited` each define the names that are exported here.

mod cargo_quiet;
#[cfg(any(miri, not(any(unix, windows))))]
mod limited;
mod starter;
mod types;
#[cfg(all(unix, not(miri)))]
mod unix;
#[cfg(all(windows, not(miri)))]
mod windows;

#[cfg(any(miri, not(any(unix, windows))))]
use self::limited as system;
#[cfg(all(unix, not(miri)))]
use self::unix as system;
#[cfg(all(windows, not(miri)))]
use self::windows as system;

pub(crate) use self::starter::Starter;
pub(crate) use self::types::{CargoCall, Found, Wiring};
// Workers.
pub(crate) use self::system::{Child, HAS_WORKERS, Parent, describe, wait_for_any};
// What a case may leave behind.
pub(crate) use self::system::{Baseline, Inheritance, ThreadList};
pub(crate) use self::system::{Descendants, die_with_parent, has_children, kill_own_tree};
// The end of this process.
pub(crate) use self::system::{CrashHandler, TerminationHandler, at_exit, fail_at_once};
// Its streams and files.
pub(crate) use self::system::{Redirect, empty_stdin, flush, lock_folder};
// What it runs under.
pub(crate) use self::system::{claimed_bytes, is_debugged, is_emulated, is_guest, own_binary};

pub(crate) const HAS_THREADS: bool = !cfg!(target_family = "wasm");
/// Whether a panic fails only its case. With workers it does even if it aborts.
pub(crate) const SURVIVES_PANICS: bool = HAS_WORKERS || cfg!(panic = "unwind");

/// `None` where the system does not say.
pub(crate) fn starter() -> Option<Starter> {
    system::parent_id().map(|parent| starter::find(parent, system::process, system::cargo_call))
}

/// False where the system does not show the command line.
pub(crate) fn is_cargo_quiet() -> bool {
    cargo_quiet::is_quiet(starter)
}

/// Whether this is the name of a [`Starter`], and that is gone.
pub(crate) fn has_ended(name: &str) -> bool {
    starter::has_ended(name, system::process)
}

/// Whether Miri keeps this process from the files. It then hides cargo's variables too.
pub(crate) fn is_isolated() -> bool {
    cfg!(miri) && std::env::var_os("CARGO_MANIFEST_DIR").is_none()
}
