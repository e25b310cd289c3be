//! Blocks that must fail, by an error or by a panic.

use std::cell::Cell;
use std::fmt::Display;
use std::panic::{self, AssertUnwindSafe};

/// Asserts that `block` returns an error whose message holds `expected`, and returns that error.
///
/// The message is the error's `{:#}` form, in which `anyhow` and its like include the causes.
///
/// ```
/// use crosscheck::assert::assert_error;
///
/// let error = assert_error(|| "300".parse::<u8>(), "too large");
/// assert_eq!(error.kind(), &std::num::IntErrorKind::PosOverflow);
/// ```
#[track_caller]
pub fn assert_error<T, E: Display>(block: impl FnOnce() -> Result<T, E>, expected: &str) -> E {
    let Err(error) = block() else { panic!("the block returned `Ok`, expected an error with {expected:?}") };
    let message = format!("{error:#}");
    assert!(
        message.contains(expected),
        "the block returned the error {message:?}, expected one with {expected:?}"
    );
    error
}

/// Asserts that `block` panics with a message that holds `expected`, and returns that message.
///
/// A panic that carries no text, as that of `skip!`, goes on its way.
///
/// ```
/// use crosscheck::assert::assert_panics;
///
/// assert_panics(|| [1, 2].chunks(0).count(), "chunk size");
/// ```
#[track_caller]
pub fn assert_panics<T>(block: impl FnOnce() -> T, expected: &str) -> String {
    let outer = WANTS_PANIC.replace(true);
    let ended = panic::catch_unwind(AssertUnwindSafe(block));
    WANTS_PANIC.set(outer);
    let Err(payload) = ended else {
        panic!("the block returned, expected a panic with {expected:?}");
    };
    let message = match payload.downcast::<String>() {
        Ok(message) => *message,
        Err(payload) => match payload.downcast::<&str>() {
            Ok(message) => (*message).to_owned(),
            Err(payload) => panic::resume_unwind(payload),
        },
    };
    assert!(
        message.contains(expected),
        "the block panicked with {message:?}, expected a panic with {expected:?}"
    );
    message
}

thread_local! {
    static WANTS_PANIC: Cell<bool> = const { Cell::new(false) };
}

/// Whether this thread is in the block of an [`assert_panics`].
pub(crate) fn wants_panic() -> bool {
    WANTS_PANIC.get()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_error_is_handed_back() {
        assert_eq!(assert_error(|| Err::<(), _>("disk full"), "full"), "disk full");
    }

    #[test]
    #[should_panic(expected = "the block returned `Ok`, expected an error with \"full\"")]
    fn success_is_not_an_error() {
        assert_error(|| Ok::<_, String>(1), "full");
    }

    #[test]
    #[should_panic(expected = "the block returned the error \"no disk\", expected one with \"full\"")]
    fn another_error_does_not_do() {
        assert_error(|| Err::<(), _>("no disk"), "full");
    }

    #[test]
    fn literal_and_formatted_panics_are_read() {
        assert_eq!(assert_panics(|| panic!("boom"), "oo"), "boom");
        assert_eq!(assert_panics(|| panic!("boom {}", std::hint::black_box(2)), "2"), "boom 2");
    }

    #[test]
    #[should_panic(expected = "the block returned, expected a panic with \"boom\"")]
    fn returning_is_not_a_panic() {
        assert_panics(|| 1, "boom");
    }

    #[test]
    #[should_panic(expected = "the block panicked with \"bang\", expected a panic with \"boom\"")]
    fn another_panic_does_not_do() {
        assert_panics(|| panic!("bang"), "boom");
    }

    #[test]
    fn a_panic_without_text_is_passed_on() {
        let payload = panic::catch_unwind(|| assert_panics(|| panic::panic_any(7u8), "")).unwrap_err();
        assert_eq!(payload.downcast_ref(), Some(&7u8));
    }
}
