//! Mistakes in the tests of a binary, taken together.

use crate::protocol::event::Place;
use crate::support::error::error_type;

error_type! {
    pub(crate) enum DefineError {
        RegistryLost => (
            "the linker dropped the registrations of this binary, so its tests cannot be found\n  \
             help: on Linux, turn on crosscheck's cargo feature `inventory`; elsewhere, the linker and the \
             start-up code must keep and run the program's constructors"
        ),
        SameId { id: String, first: Place, second: Place } => (
            "two cases have the id `{id}`: of the tests at {first} and {second}\n  help: rename one"
        ),
        InTwoLayers { test: String, place: Place, first: String, second: String } => (
            "{place}: the test `{test}` is in two layers, `{first}` and `{second}`\n  \
             help: narrow the `files` of one, in crosscheck.toml"
        ),
        MayFailWithoutSeed => (
            "it has `may_fail`, but uses no seed, so no salt can change its result\n  \
             help: draw its random numbers from the fixture `rng`, `rng_seed` or `seed`"
        ),
        ReplacedTwice { name: &'static str, first: Place, second: Place } => (
            "two fixtures of one module replace `{name}`: at {first} and {second}\n  \
             help: move one to a module of its own"
        ),
        ReplacesItself { name: &'static str, place: Place } => (
            "{place}: the fixture `{name}` replaces itself\n  \
             help: an outer fixture of the same name is `replaces = super::{name}`"
        ),
        /// A library of tests, such as the kit, refuses the suite.
        Refused { reason: String } => ("{reason}"),
    }
}
