//! Assertions for numerical code: arrays, expected errors and logged warnings.
//!
//! Each is a plain function that panics at its caller's line, so it works under any harness.

mod array;
mod compare;
mod failure;
mod logs;
#[cfg(feature = "tracing")]
mod tracing;

pub use array::{Array, Element, Shaped};
pub use compare::{assert_arrays_close, assert_arrays_equal};
pub(crate) use failure::wants_panic;
pub use failure::{assert_error, assert_panics};
#[cfg(unix)]
pub(crate) use logs::capture_all_threads;
pub use logs::{LogRecord, assert_no_warnings, assert_warns, capture_logs, forward_logs};
#[cfg(feature = "tracing")]
pub use tracing::forward_tracing;
