//! Whether the case on this thread has failed so far.

use std::cell::Cell;

use super::stop;

// Each case has a fresh thread, so these are never reset.
thread_local! {
    static FAILED: Cell<bool> = const { Cell::new(false) };
    static EXPECTS_PANIC: Cell<bool> = const { Cell::new(false) };
}

/// In a teardown, whether the case has failed so far: in its body, in a fixture, or in an earlier teardown.
///
/// ```
/// struct Server;
///
/// impl Drop for Server {
///     fn drop(&mut self) {
///         if crosscheck::has_failed() {
///             eprintln!("the server's log: …");
///         }
///     }
/// }
/// ```
///
/// Call it on the case's own thread, where its fixtures are dropped. A `skip!`, and a panic that `should_panic`
/// asks for, are no failures. One that `xfail` expects is. In the teardown of a `once` or `shared` fixture it is false.
pub fn has_failed() -> bool {
    // A value that the body consumed is dropped before the panic is caught.
    is_set() || (stop::is_failing() && !EXPECTS_PANIC.get())
}

pub(crate) fn set() {
    FAILED.set(true);
}

pub(crate) fn is_set() -> bool {
    FAILED.get()
}

pub(crate) fn expecting_panic<T>(body: impl FnOnce() -> T) -> T {
    EXPECTS_PANIC.set(true);
    let ended = body();
    EXPECTS_PANIC.set(false);
    ended
}
