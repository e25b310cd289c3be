//! A test harness for `cargo test`: one test function is crossed with every value, implementation and
//! target that applies, gets its own reproducible random numbers, and is checked against reference files.
//!
//! Give the test target `harness = false` in `Cargo.toml`, then:
//!
//! ```no_run
//! #[macro_use]
//! extern crate crosscheck;
//! use crosscheck::prelude::*;
//!
//! crosscheck::main!();
//!
//! #[fixture(params)]
//! fn size() -> Params<usize> {
//!     Params::of([2, 3])
//! }
//!
//! #[fixture]
//! fn samples(size: &usize, rng: &mut SeededRng) -> Vec<f64> {
//!     rng.standard_normal(*size)
//! }
//!
//! #[test] // cases: is_finite::2, is_finite::3
//! fn is_finite(samples: Vec<f64>) {
//!     assert!(samples.iter().all(|sample| sample.is_finite()));
//! }
//! ```
//!
//! Start with [`macro@test`] and [`macro@fixture`]. `cargo test -- --help` lists the flags.

#![cfg_attr(docsrs, feature(doc_cfg))]
#![allow(clippy::test_attr_in_doctest, reason = "the examples show our own attribute")]

#[doc(inline)]
pub use crosscheck_core::*;
