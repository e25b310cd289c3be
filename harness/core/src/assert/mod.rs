//! Assertions for numerical code: arrays, expected errors and logged warnings.
//!
//! Each is a plain function that panics at its caller's line, so it works under any harness.

mod array;
mod compare;
pub(crate) mod failure;

pub use self::array::{Array, Element, Shaped};
pub use self::compare::{assert_arrays_close, assert_arrays_equal};
pub use self::failure::{assert_error, assert_panics};
#[cfg(feature = "tracing")]
pub use crate::addons::logs::tracing::forward_tracing;
#[cfg(feature = "logs")]
pub use crate::addons::logs::{LogRecord, assert_no_warnings, assert_warns, capture_logs, forward_logs};
