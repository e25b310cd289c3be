//! References: files that hold what a test's output should be.
//!
//! A verb wraps its value as an `actual`, which knows how to `compare` itself with a file's content.
//! `check` finds the file, and fails or writes. `summary` reads the cases' attachments at the end of the run.

mod actual;
mod check;
mod failure;
mod files;
mod letter_case;
pub(crate) mod name;
mod named;
mod neighbours;
mod options;
pub mod review;
pub(crate) mod settings;
mod summary;
pub(crate) mod usage;
mod verbs;
mod write_lock;

use std::fmt;
use std::panic::{RefUnwindSafe, UnwindSafe};
use std::sync::Arc;

use self::options::Options;
use self::summary::Summary;
use crate::addon::{Addon, Planned};
use crate::define::context::CaseContext;
use crate::define::fixture::builtin::built_in;
use crate::report::reporter::Reporter;
use crate::support::error::Result;

pub(crate) use self::settings::References;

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

impl Addon for References {
    fn notices(&self) -> Vec<String> {
        Vec::from_iter(self.notice.clone())
    }

    fn reporter(&'static self, run: Planned) -> Result<Option<Box<dyn Reporter>>> {
        Ok(Summary::new(self, run).map(|summary| Box::new(summary) as Box<dyn Reporter>))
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
