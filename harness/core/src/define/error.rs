//! Mistakes in the tests of a binary, taken together.

use crate::protocol::event::Place;
use crate::support::error::error_type;

error_type! {
    pub(crate) enum DefineError {
        RegistryLost => (
            "the linker dropped the registrations of this binary, so its tests cannot be found\n  \
             help: turn on crosscheck's cargo feature `inventory`"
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
        /// A library of tests, such as the kit, refuses the suite.
        Refused { reason: String } => ("{reason}"),
    }
}
