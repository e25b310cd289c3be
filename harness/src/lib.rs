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

#![allow(clippy::test_attr_in_doctest, reason = "the examples show our own attribute")]

// Each module uses only those in its own group and above, and none uses one that uses it.
mod error;
mod folder;
mod options;
mod sync;
mod text;

// What happens in a run, as data.
mod compare;
mod event;
mod mismatch;

// What a test is made of.
mod context;
mod fixture;
mod params;
mod registry;
mod rng;
mod seed;
mod stop;
mod tmp_dir;

// From the registry to the cases that will run.
mod boundary;
mod collect;
mod select;

// What a running case can use.
pub mod assert;
pub mod command;
#[cfg(feature = "console")]
pub mod console;
mod reference;
mod target;

// Running and reporting.
mod case;
mod doc_tests;
mod report;
mod run;
mod worker;

#[doc(hidden)]
#[path = "private.rs"]
pub mod __private;
mod macros;

/// Defines a fixture: a value that tests and other fixtures ask for by naming an argument after it.
///
/// | form | meaning |
/// |---|---|
/// | `#[fixture]` | a fresh value for each case; teardown is `Drop` |
/// | `#[fixture(once)]` | one value per worker process, asked for as `&T` |
/// | `#[fixture(autouse)]` | runs for every case in its module and below |
/// | `#[fixture(params)]` | returns [`Params`]: one case per value |
///
/// `&T` and `&mut T` borrow the case's one value. `T` moves it, so only its last user may ask that way.
pub use crosscheck_macros::fixture;
/// Registers a test. Its arguments are fixtures, or carry `#[values(…)]`, `#[case]`, `#[files("…")]` or
/// `#[from(fixture)]`. `#[ignore]` and `#[should_panic]` work as under libtest.
///
/// | option | meaning |
/// |---|---|
/// | `marks(a, b)` | markers, for `-m` |
/// | `tag` | the marker `tag`, for `--tagged` |
/// | `xfail = "reason"` | must fail |
/// | `fails_with = "text"` | with `xfail`: only a failure whose message holds the text is expected |
/// | `requires(name)` | ignored unless the requirement in `crosscheck.toml` is met |
/// | `timeout = "5s"` | overrides `--timeout` |
/// | `exclusive = "group"` | never runs beside another case of the group |
/// | `salt = "…"` | pins the salt |
pub use crosscheck_macros::test;

/// Tables, constraints and regex inference: the crate `crosscheck-data`.
pub use crosscheck_data as data;
pub use crosscheck_data::{Columns, Table};

pub use crate::params::{Param, Params};
pub use crate::reference::Refs;
pub use crate::registry::registered;
pub use crate::rng::SeededRng;
pub use crate::target::Target;
pub use crate::tmp_dir::TmpDir;

/// The built-in fixtures and their types. It leaves out `test`, which a glob import would make ambiguous.
pub mod prelude {
    pub use crosscheck_macros::fixture;

    pub use crate::fixture::builtin::{case_id, rng, rng_seed, seed, test_name, tmp_dir};
    pub use crate::reference::refs;
    pub use crate::target::target;
    pub use crate::{Columns, Param, Params, Refs, SeededRng, Table, Target, TmpDir};
}
