//! How code ends early: by a panic, or by `skip!`.

use std::any::Any;
use std::cell::{Cell, RefCell};
use std::fmt::{Arguments, Display};
use std::panic::{self, AssertUnwindSafe};

use crate::execute::platform;
use crate::protocol::event::{Cause, Place, Setup};

#[derive(Clone)]
pub(crate) enum Stop {
    Failed(Cause),
    Skipped(String),
}

impl Stop {
    /// Says which part of a fixture's life a failure interrupted.
    pub(crate) fn during(self, what: impl Display) -> Stop {
        match self {
            Stop::Failed(cause) => {
                let message = format!("{what}: {}", cause.message);
                Stop::Failed(Cause { message, setup: Some(Setup::Fixture), ..cause })
            }
            skipped => skipped,
        }
    }
}

pub(crate) const NOT_TEXT: &str = "panicked with a value that is not text";

struct Skip(String);

#[doc(hidden)]
pub fn skip(reason: Arguments<'_>) -> ! {
    SKIPPING.set(true);
    if !platform::SURVIVES_PANICS {
        panic!("`skip!` needs a panic that unwinds: {reason}");
    }
    // Unlike a panic, this prints nothing.
    panic::resume_unwind(Box::new(Skip(reason.to_string())))
}

/// Fails as a panic would, and prints nothing.
pub(crate) fn fail(cause: Cause) -> ! {
    panic::resume_unwind(Box::new(cause))
}

/// Whether this thread is unwinding, and not for `skip!`.
pub(crate) fn is_failing() -> bool {
    std::thread::panicking() && !SKIPPING.get()
}

thread_local! {
    static LAST_PANIC: RefCell<Option<Place>> = const { RefCell::new(None) };
    static SKIPPING: Cell<bool> = const { Cell::new(false) };
    static QUIET: Cell<bool> = const { Cell::new(false) };
}

/// Notes where each panic happens, and then prints it as usual.
pub(crate) fn install_hook() {
    let usual = panic::take_hook();
    panic::set_hook(Box::new(move |panic| {
        let place =
            panic.location().map(|place| Place { file: place.file().to_owned().into(), line: place.line() });
        let _ = LAST_PANIC.try_with(|last| last.replace(place));
        if !QUIET.get() {
            usual(panic);
        }
    }));
}

pub(crate) fn catch<T>(code: impl FnOnce() -> T) -> Result<T, Stop> {
    panic::catch_unwind(AssertUnwindSafe(|| __rust_begin_short_backtrace(code))).map_err(from_payload)
}

/// A backtrace stops at a function of this name, and so leaves out the harness.
#[inline(never)]
fn __rust_begin_short_backtrace<T>(code: impl FnOnce() -> T) -> T {
    std::hint::black_box(code())
}

/// As [`catch`], for code whose panic is reported elsewhere.
pub(crate) fn catch_quietly<T>(code: impl FnOnce() -> T) -> Result<T, Stop> {
    let before = QUIET.replace(true);
    let result = catch(code);
    QUIET.set(before);
    result.map_err(|stop| match stop {
        Stop::Failed(cause) => Stop::Failed(Cause { printed: None, ..cause }),
        skipped => skipped,
    })
}

fn from_payload(payload: Box<dyn Any + Send>) -> Stop {
    let place = LAST_PANIC.take();
    SKIPPING.set(false);
    let payload = match payload.downcast::<Cause>() {
        Ok(cause) => return Stop::Failed(*cause),
        Err(payload) => payload,
    };
    let payload = match payload.downcast::<Skip>() {
        Ok(skip) => return Stop::Skipped(skip.0),
        Err(payload) => payload,
    };
    let text =
        payload.downcast_ref::<String>().map(String::as_str).or(payload.downcast_ref::<&str>().copied());
    let printed = place.as_ref().and(text).map(str::len);
    Stop::Failed(Cause { place, printed, ..Cause::new(text.unwrap_or(NOT_TEXT)) })
}
