//! Keeps an `exit(0)` in this process, by a generator or an in-process case, from reading as a pass.

use std::ffi::c_int;
use std::io::{self, Write};
use std::process;
use std::sync::Mutex;
use std::sync::atomic::{AtomicU32, Ordering};

use crate::support::sync::lock;

/// The guarded process. A child that a test forks may exit as it likes.
static GUARDED: AtomicU32 = AtomicU32::new(0);
static RUNNING: Mutex<Vec<String>> = Mutex::new(Vec::new());

// SAFETY: these are the signatures that C's library gives both functions, on every platform.
unsafe extern "C" {
    safe fn atexit(handler: extern "C" fn()) -> c_int;
    safe fn _exit(status: c_int) -> !;
}

/// While it lives, any call of `exit` ends the process with status 101.
pub(crate) struct ExitGuard(());

impl ExitGuard {
    pub(crate) fn arm() -> ExitGuard {
        GUARDED.store(process::id(), Ordering::SeqCst);
        atexit(on_exit);
        ExitGuard(())
    }
}

impl Drop for ExitGuard {
    fn drop(&mut self) {
        GUARDED.store(0, Ordering::SeqCst);
    }
}

/// Names the case in the guard's message while `case` runs.
pub(super) fn naming<T>(id: String, case: impl FnOnce() -> T) -> T {
    let running = || lock(&RUNNING);
    running().push(id.clone());
    let result = case();
    running().retain(|other| *other != id);
    result
}

extern "C" fn on_exit() {
    if GUARDED.load(Ordering::SeqCst) != process::id() {
        return;
    }
    let running = lock(&RUNNING).join("`, `");
    let culprit = if running.is_empty() {
        "a generator, or a thread that a test left,".to_owned()
    } else {
        format!("`{running}`")
    };
    let _ = writeln!(
        io::stderr(),
        "\nerror: {culprit} was running when `exit` was called, so the run did not finish"
    );
    _exit(101);
}
