//! The ways in which a crate may have to be converted.

use std::collections::BTreeSet;
use std::path::PathBuf;

use crate::init::aliases::Aliases;

/// What a crate needs beyond the usual lines.
#[derive(Clone, Default, PartialEq)]
pub(in crate::init) struct Style {
    /// Import only `#[test]`, since another of our macros would clash with one of the crate's.
    pub(in crate::init) narrow: bool,
    pub(in crate::init) aliases: Aliases,
    /// Lints that the change would set off.
    pub(in crate::init) allowed: BTreeSet<&'static str>,
    /// The files in which a bare `#[test]` is ambiguous, or always the built-in one.
    pub(in crate::init) qualified: BTreeSet<PathBuf>,
    /// The root's items, by their place, that make a `main` through a macro.
    pub(in crate::init) mains: BTreeSet<usize>,
}

pub(in crate::init) const LINTS: [&str; 2] = ["macro_use_extern_crate", "unused_extern_crates"];
