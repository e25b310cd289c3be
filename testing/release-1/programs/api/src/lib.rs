//! Names every public path, signature and trait implementation of the release. It is compiled, never run.
//!
//! Each function has a released signature and calls the real one, so a signature may become more general.
//! A `match` has a wildcard, and a struct no literal, only where the release reserved room to grow.
//! `Least` implements a trait's required items, and `Most` all of them.
//! The types of fixtures are checked by the suites that ask for them, and Arrow's methods in `formats`.

#![allow(warnings)]

macro_rules! implements {
    ($type:ty: $($bound:path),+) => {
        $(const _: () = {
            fn check(it: Box<$type>) -> Box<impl $bound + ?Sized> {
                it
            }
        };)+
    };
}

mod data;
mod harness;
#[cfg(feature = "kit")]
mod scenarios;

/// The harness hands on the data crate's own types.
fn same_types(
    it: (crosscheck::Table, crosscheck::data::Table, crosscheck::prelude::Table, crosscheck::Columns),
) -> (crosscheck_data::Table, crosscheck_data::Table, crosscheck_data::Table, crosscheck_data::Columns) {
    it
}
