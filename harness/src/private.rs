//! What the macros expand to, and what `cargo crosscheck` shares with the harness. Not a public interface.

#![allow(missing_docs)]

pub use std::any::TypeId;
pub use std::boxed::Box;
pub use std::process::ExitCode;
pub use std::vec;

#[cfg(feature = "inventory")]
pub use inventory;
#[cfg(not(feature = "inventory"))]
pub use linkme;

#[cfg(feature = "tokio")]
pub use crate::case::runtime::block_on;
pub use crate::case::stop::skip;
pub use crate::fixture::args::{Args, Judge, Returned};
pub use crate::fixture::handle::{Fixture, fixture, kind};
pub use crate::fixture::params::IsParams;
pub use crate::fixture::{Access, FixtureDef, Make, Need};
pub use crate::options::duration::parse as parse_duration;
pub use crate::options::package::Origin;
pub use crate::reference::review;
#[cfg(not(feature = "inventory"))]
pub use crate::registry::ENTRIES;
pub use crate::registry::{Body, Entry, TestDef, TestOption};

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
    crate::run::main(&origin)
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
