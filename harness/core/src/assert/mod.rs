//! Assertions for numerical code: arrays, expected errors and logged warnings.
//!
//! Each is a plain function that panics at its caller's line, so it works under any harness.

#![cfg_attr(not(feature = "references"), allow(dead_code, reason = "a part serves only the files of arrays"))]

pub(crate) mod array;
mod compare;
pub(crate) mod difference;
mod element;
pub(crate) mod failure;
pub(crate) mod flat;
pub(crate) mod number;
#[cfg(feature = "nalgebra")]
mod of_nalgebra;
#[cfg(feature = "ndarray")]
mod of_ndarray;
mod rule;
mod scan;
pub(crate) mod shape;

pub use self::array::{Array, Shaped};
pub use self::compare::{assert_arrays_close, assert_arrays_equal, assert_close, assert_within_ulps};
pub use self::element::Element;
pub use self::failure::{assert_error, assert_panics};
#[cfg(feature = "tracing")]
pub use crate::addons::logs::tracing::forward_tracing;
#[cfg(feature = "logs")]
pub use crate::addons::logs::{LogRecord, assert_no_warnings, assert_warns, capture_logs, forward_logs};
