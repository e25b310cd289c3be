//! The `refs` fixture.

use std::fmt;
use std::panic::{RefUnwindSafe, UnwindSafe};
use std::sync::Arc;

use super::options::Options;
use crate::define::context::CaseContext;
use crate::define::fixture::builtin::built_in;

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
    pub(super) context: Arc<CaseContext>,
    pub(super) options: Options,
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
