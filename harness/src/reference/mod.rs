//! References: files that hold what a test's output should be.
//!
//! A verb wraps its value as an `actual`, which knows how to `compare` itself with a file's content.
//! `check` finds the file, and fails or writes. `gather` reads the cases' notes at the end of the run.

mod actual;
mod cargo_run;
mod check;
mod claim;
mod failure;
mod files;
pub(crate) mod gather;
pub(crate) mod name;
mod named;
mod neighbours;
mod options;
pub mod review;
mod twin;
mod verbs;

use std::fmt;
use std::panic::{RefUnwindSafe, UnwindSafe};
use std::sync::Arc;

pub(crate) use self::check::DEFAULT_FOLDER;
use self::options::Options;
use crate::context::CaseContext;
use crate::fixture::builtin::built_in;

/// Checks values against reference files. It is the type of the `refs` fixture.
///
/// Options come first and return a new `Refs`. The verb comes last, and takes the actual value and then the
/// reference's name, in which `{test}`, `{case}` and `{target}` are filled in.
///
/// ```
/// # use crosscheck::prelude::*;
/// #[crosscheck::test]
/// fn report(#[values("en", "fr")] language: &str, refs: Refs) {
///     refs.ignore_pattern(r"\d+ ms").assert_string(format!("{language}: 12 ms\n"), "report-{case}.txt");
/// }
/// ```
///
/// A verb panics if the reference differs or is missing. `cargo test -- --write-all` rewrites it instead.
#[derive(Clone)]
#[must_use = "an option returns a new `Refs`, and leaves the old one as it was"]
pub struct Refs {
    context: Arc<CaseContext>,
    options: Options,
}

impl Refs {
    pub(crate) fn new(context: Arc<CaseContext>) -> Refs {
        Refs { context, options: Options::default() }
    }
}

// A verb changes nothing in it, so a panic leaves nothing half done.
impl UnwindSafe for Refs {}
impl RefUnwindSafe for Refs {}

impl fmt::Debug for Refs {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Options { kind, location, .. } = &self.options;
        f.debug_struct("Refs").field("kind", kind).field("location", location).finish_non_exhaustive()
    }
}

built_in! {
    /// The fixture `refs: Refs`: checks values against reference files.
    REFS, refs: Refs, Copied, Copied(|args| Refs::new(args.context().clone()))
}
