//! WASI and Miri, which cannot start a process. Cases run in this one, and all that is for workers does nothing.

use std::fs::File;
use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::process::{self, Command, ExitStatus};
use std::time::Duration;

use super::types::{CargoCall, Found, Process, Readiness, Wiring};
use crate::protocol::worker::ThreadId;

pub(crate) const HAS_WORKERS: bool = false;

fn unsupported<T>() -> io::Result<T> {
    Err(io::ErrorKind::Unsupported.into())
}

pub(crate) struct Child;

impl Child {
    pub(crate) fn spawn(_: Command, _: &str, _: Wiring) -> io::Result<Child> {
        unsupported()
    }

    pub(crate) fn id(&self) -> u32 {
        0
    }

    pub(crate) fn send(&mut self, _: &[u8]) {}

    pub(crate) fn read(&mut self, _: &mut [u8]) -> usize {
        0
    }

    pub(crate) fn has_exited(&mut self) -> bool {
        true
    }

    pub(crate) fn kill(&self) {}

    pub(crate) fn wait(&mut self) -> io::Result<ExitStatus> {
        unsupported()
    }
}

pub(crate) fn wait_for_any<'a>(_: impl Iterator<Item = &'a Child>, _: Duration) -> Vec<Readiness> {
    Vec::new()
}

pub(crate) fn describe(status: ExitStatus) -> String {
    status.to_string()
}

pub(crate) struct Parent {
    pub(crate) key: String,
    pub(crate) channel: Channel,
}

#[derive(Clone, Copy)]
pub(crate) struct Channel;

impl Parent {
    pub(crate) fn connect() -> Option<io::Result<Parent>> {
        None
    }
}

impl Channel {
    pub(crate) fn orders(self) -> io::Empty {
        io::empty()
    }

    pub(crate) fn replies(self, _: bool) -> io::Result<File> {
        unsupported()
    }

    pub(crate) fn stop_orders(self) -> bool {
        true
    }
}

pub(crate) struct Baseline;

impl Baseline {
    pub(crate) fn save() -> io::Result<Baseline> {
        unsupported()
    }

    pub(crate) fn restore(&mut self) -> bool {
        false
    }

    pub(crate) fn audit(&self) -> Found {
        Found::Unrestorable
    }

    pub(crate) fn adopt_changes(&mut self, _: &Inheritance) {}
}

pub(crate) struct Inheritance;

impl Inheritance {
    pub(crate) fn read() -> Inheritance {
        Inheritance
    }
}

pub(crate) struct ThreadList;

impl ThreadList {
    pub(crate) fn new() -> ThreadList {
        ThreadList
    }

    pub(crate) fn changed(&mut self) -> Option<&[ThreadId]> {
        None
    }
}

#[derive(Clone)]
pub(crate) struct Descendants;

impl Descendants {
    pub(crate) fn from_now() -> Descendants {
        Descendants
    }

    pub(crate) fn adopt_orphans(&self) {}

    pub(crate) fn reap_orphans(&self, _: impl Fn(u32) -> bool) {}

    pub(crate) fn kill(&self) {}
}

pub(crate) fn die_with_parent() {}

pub(crate) fn has_children() -> bool {
    false
}

pub(crate) fn kill_own_tree(tidy: impl FnOnce()) -> ! {
    tidy();
    process::abort()
}

pub(crate) struct CrashHandler;

impl CrashHandler {
    pub(crate) fn install(_: impl FnMut(ThreadId) + Send + 'static) -> io::Result<CrashHandler> {
        unsupported()
    }
}

pub(crate) struct TerminationHandler;

impl TerminationHandler {
    pub(crate) fn install(_: impl FnMut() + Send + 'static) -> io::Result<TerminationHandler> {
        unsupported()
    }
}

// SAFETY: these are the signatures that C's library gives both functions, and neither asks more of its caller.
#[cfg(all(target_os = "wasi", not(miri)))]
unsafe extern "C" {
    safe fn atexit(handler: extern "C" fn()) -> std::ffi::c_int;
    safe fn _Exit(status: std::ffi::c_int) -> !;
}

/// Miri has no such handlers.
pub(crate) fn at_exit(_handler: extern "C" fn()) {
    #[cfg(all(target_os = "wasi", not(miri)))]
    atexit(_handler);
}

pub(crate) fn fail_at_once(message: &str, status: u8) -> ! {
    let _ = io::stderr().write_all(message.as_bytes());
    #[cfg(all(target_os = "wasi", not(miri)))]
    _Exit(status.into());
    #[cfg(not(all(target_os = "wasi", not(miri))))]
    process::exit(status.into());
}

/// The streams cannot be redirected.
pub(crate) struct Redirect;

impl Redirect {
    pub(crate) fn stdout_to_stderr() -> Redirect {
        Redirect
    }

    pub(crate) fn stdout(&self) -> Option<File> {
        None
    }
}

pub(crate) fn empty_stdin() {}

pub(crate) fn flush() {
    let _ = io::stdout().flush();
}

pub(crate) fn lock_folder(_: &Path) -> Option<()> {
    None
}

pub(crate) fn claimed_bytes() -> usize {
    0
}

pub(crate) fn is_debugged() -> bool {
    false
}

pub(crate) fn is_emulated() -> bool {
    false
}

pub(crate) fn is_guest() -> bool {
    true
}

pub(crate) fn own_binary() -> io::Result<PathBuf> {
    unsupported()
}

pub(crate) fn parent_id() -> Option<u32> {
    None
}

pub(crate) fn process(_: u32) -> Option<Process> {
    None
}

pub(crate) fn cargo_call(_: u32) -> CargoCall {
    CargoCall::default()
}
