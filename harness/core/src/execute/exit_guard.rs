//! Keeps an `exit(0)` in this process, by a generator or an in-process case, from reading as a pass.

use std::panic;
use std::sync::Mutex;
use std::sync::atomic::{AtomicU32, Ordering};

use crosscheck_common::system::process_id;

use super::platform;
use crate::support::sync::lock;

const FAILED: u8 = 101;

/// The guarded process. A child that a test forks may exit as it likes.
static GUARDED: AtomicU32 = AtomicU32::new(0);
static RUNNING: Mutex<Vec<String>> = Mutex::new(Vec::new());

/// While it lives, any call of `exit` ends the process with status 101.
pub(crate) struct ExitGuard(());

impl ExitGuard {
    pub(crate) fn arm() -> ExitGuard {
        GUARDED.store(process_id(), Ordering::SeqCst);
        platform::at_exit(on_exit);
        if !platform::SURVIVES_PANICS {
            // Without a thread for each case, Rust's own message does not say which one it was.
            let usual = panic::take_hook();
            panic::set_hook(Box::new(move |panic| {
                usual(panic);
                fail("panicked, and on this platform a panic ends the run");
            }));
        }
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
    if GUARDED.load(Ordering::SeqCst) == process_id() {
        fail("was running when `exit` was called, so the run did not finish");
    }
}

fn fail(what: &str) -> ! {
    // On Windows, the thread that holds the lock may be dead by now.
    let running = (0..1 << 16).find_map(|_| RUNNING.try_lock().ok()).map(|running| running.join("`, `"));
    let culprit = match running.as_deref() {
        Some("") => "a generator, or a thread that a test left,".to_owned(),
        Some(running) => format!("`{running}`"),
        None => "a case".to_owned(),
    };
    platform::fail_at_once(&format!("\nerror: {culprit} {what}\n"), FAILED)
}
