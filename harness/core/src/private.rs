//! What the macros expand to, and what `cargo crosscheck` shares with the harness. Not a public interface.

#![allow(missing_docs)]

pub use std::any::TypeId;
pub use std::boxed::Box;
pub use std::process::ExitCode;
use std::sync::atomic::{AtomicBool, Ordering};
pub use std::{file, line, vec};

// The way to the built-in `#[test]` where `::core` is `crosscheck-std`.
pub use ::core;
pub use crosscheck_macros::{compiler_command, written_tests};

#[cfg(feature = "_cli")]
pub use crate::addons::cli::{flags, gentest, layers::Layers, merge as replay, oracles::Oracle};
#[cfg(feature = "_cli")]
pub use crate::addons::references::review;
pub use crate::define::before_run::BeforeRun;
pub use crate::define::fixture::args::Access;
pub use crate::define::fixture::args::{Args, Judge, Returned};
pub use crate::define::fixture::def::{About, FixtureDef, Make, Need};
pub use crate::define::fixture::fallible::{Explain, Failed, IsResult};
pub use crate::define::fixture::handle::{Fixture, fixture, kind};
pub use crate::define::fixture::show::{MaybeDebug, ShowOf};
pub use crate::define::fixture::shown::Inline;
pub use crate::define::params::IsParams;
#[cfg(not(all(target_os = "linux", not(any(miri, feature = "inventory")))))]
pub use crate::define::registry::constructed::Node;
pub use crate::define::registry::{Body, CompilerCall, Entry, TestDef, TestOption, TrialSource, Written};
#[cfg(feature = "shared")]
pub use crate::define::shared::{IsShared, read_shared};
pub use crate::define::stop::skip;
use crate::execute::platform::HAS_THREADS;
#[cfg(feature = "tokio")]
pub use crate::execute::runtime::block_on;
#[cfg(feature = "_cli")]
pub use crate::plan::patterns::pattern_matches;
#[cfg(feature = "_cli")]
pub use crate::protocol::last_run::{Failure as LastFailure, LastRun};
#[cfg(feature = "_cli")]
pub use crate::protocol::libtest::Reader as LibtestReader;
pub use crate::settings::duration::parse as parse_duration;
pub use crate::settings::package::Origin;

/// Spares the compiler a promoted constant for each plain test.
pub const NO_OPTIONS: &[TestOption] = &[];

/// What the probe of `main!` resolves to when the built-in `#[test]` has stripped it.
pub mod missing {
    pub struct BuiltInTestAttribute;

    pub fn __crosscheck_probe() -> BuiltInTestAttribute {
        BuiltInTestAttribute
    }
}

#[diagnostic::on_unimplemented(
    message = "add `#[macro_use] extern crate crosscheck;` at the top of this crate",
    label = "without it, Rust would silently drop every `#[test]` function"
)]
pub trait OurTestAttribute {}

#[diagnostic::do_not_recommend]
impl OurTestAttribute for () {}

pub fn main(_probe: impl OurTestAttribute, origin: Origin) -> ExitCode {
    crate::run::main(&origin, &crate::addons::ALL)
}

/// Runs the tests and exits, unless a test has called the crate's own `main`.
pub fn main_inside(run: fn() -> ExitCode) {
    static ENTERED: AtomicBool = AtomicBool::new(false);
    if !ENTERED.swap(true, Ordering::Relaxed) {
        // This thread may be inside an async runtime, where ours could not start or stop.
        let thread = || std::thread::Builder::new().name("main".into()).stack_size(8 << 20).spawn(run);
        let status =
            if HAS_THREADS { thread().ok().and_then(|thread| thread.join().ok()) } else { Some(run()) };
        std::process::exit(
            (0..=u8::MAX).find(|code| status == Some(ExitCode::from(*code))).map_or(101, i32::from),
        );
    }
}

/// For `--margins`: the comparison at the caller's line found this distance, and allows `abs`.
#[track_caller]
pub fn record_margin(abs: f64, distance: impl FnOnce() -> f64) {
    if crate::define::margins::is_on() {
        let allowance = crate::protocol::margin::Allowance::Tolerance { abs, rel: 0.0 };
        crate::define::margins::record(allowance, distance() / abs);
    }
}

/// Lets a body's `return` and `?` end it alone.
pub fn call<T>(body: impl FnOnce() -> T) -> T {
    body()
}

pub fn no_such_choice() -> ! {
    unreachable!("the harness chose a value that the test does not list")
}

pub fn wrong_harness() {
    panic!(
        "this Crosscheck test did not run, because its target uses the default harness.\n\
         Set `harness = false` for the target in Cargo.toml and put `crosscheck::main!();` at its root,\n\
         or let `cargo crosscheck init` do both."
    );
}
