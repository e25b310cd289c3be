//! The engine of [Crosscheck](https://docs.rs/crosscheck), with each add-on as a cargo feature. Depend on it under
//! the name `crosscheck`, and follow that crate's guide:
//!
//! ```toml
//! [dev-dependencies]
//! crosscheck = { package = "crosscheck-core", version = "0.1", features = ["references"] }
//! ```

#![cfg_attr(docsrs, feature(doc_cfg))]
// Some items serve only an add-on or the command. A build that has them all still reports what nothing uses.
#![cfg_attr(
    not(all(feature = "_cli", feature = "consistency", feature = "logs", feature = "shared")),
    allow(dead_code, unreachable_pub, unused_imports)
)]
#![allow(clippy::test_attr_in_doctest, reason = "the examples show our own attribute")]

// A module imports only from those above it, except that any may use `execute::platform`.
mod support;

mod protocol;

// The stages of a run, in order.
mod settings;

mod define;

mod plan;

mod execute;

mod judge;

mod report;

// What an add-on may do to a run, the run itself, and the add-ons.
mod addon;

mod run;

pub mod assert;

mod addons;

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
/// | `#[fixture(shared)]` | returns `Shared<T>`: one value for the whole run, asked for as `&T` |
/// | `#[fixture(fallible)]` | returns `Result<T, E>`: an `Err` fails the cases that need it |
/// | `#[fixture(replaces = path)]` | in its module and below, whoever asks for `path` gets this one |
/// | `#[fixture(autouse)]` | runs for every case in its module and below |
/// | `#[fixture(params)]` | returns [`Params`]: one case per value |
///
/// `&T` and `&mut T` borrow the case's one value. `T` moves it, so only its last user may ask that way.
pub use crosscheck_macros::fixture;
/// Registers a test. Its arguments are fixtures, or carry `#[values(…)]`, `#[case]`, `#[files("…")]` or
/// `#[from(fixture)]`. `#[ignore]` and `#[should_panic]` work as under libtest. A type parameter carries
/// `#[types(f32, f64)]`, and a const parameter `#[values(2, 3)]`. With `#[replaces(fixture)]`, an argument's
/// values stand for that fixture.
///
/// | option | meaning |
/// |---|---|
/// | `marks(a, b)` | markers, for `-m` |
/// | `tag` | the marker `tag`, for `--tagged` |
/// | `xfail = "reason"` | must fail |
/// | `fails_with = "text"` | with `xfail`: only a failure whose message holds the text is expected |
/// | `may_fail = "5%"` | a statistical test: under `--salts N`, fails only if too many salts do for this rate |
/// | `requires(name)` | ignored unless the requirement in `crosscheck.toml` is met |
/// | `timeout = "5s"` | overrides `--timeout` |
/// | `exclusive = "group"` | never runs beside another case of the group |
/// | `salt = "…"` | pins the salt |
pub use crosscheck_macros::test;

/// Tables, constraints and regex inference: the crate `crosscheck-data`.
#[cfg(feature = "references")]
pub use crosscheck_data as data;
#[cfg(feature = "references")]
pub use crosscheck_data::{Columns, Table};

#[cfg(feature = "command")]
pub use crate::addons::command;
#[cfg(feature = "console")]
pub use crate::addons::console;
#[cfg(feature = "references")]
pub use crate::addons::references::Refs;
pub use crate::define::has_failed::has_failed;
pub use crate::define::params::{Param, Params};
pub use crate::define::registry::registered;
pub use crate::define::rng::SeededRng;
#[cfg(feature = "shared")]
pub use crate::define::shared::Shared;
pub use crate::define::target::Target;
pub use crate::define::tmp_dir::TmpDir;

/// The built-in fixtures and their types. It leaves out `test`, which a glob import would make ambiguous.
pub mod prelude {
    pub use crosscheck_macros::fixture;

    #[cfg(feature = "references")]
    pub use crate::addons::references::refs;
    pub use crate::define::fixture::builtin::{case_id, rng, rng_seed, seed, test_name, tmp_dir};
    pub use crate::define::target::target;
    #[cfg(feature = "references")]
    pub use crate::{Columns, Refs, Table};
    pub use crate::{Param, Params, SeededRng, Target, TmpDir};
}
