//! The kinds of value that can be checked against a reference file.

mod constraints;
mod json;
mod loosen;
mod table;
mod text;
mod tree;

use std::borrow::Cow;
use std::path::Path;

use crate::addons::compare::binary;
use crate::protocol::difference::Difference;

pub(super) use self::constraints::Constrained;
pub(super) use self::json::Json;
pub(super) use self::table::{TableRules, TableValue, compare_streamed};
pub(super) use self::text::{Charset, Text};
pub(super) use self::tree::{examine_tree, list_tree};

/// A value, with the rules by which it is compared. `file` is the reference's path, which is never opened here.
pub(super) trait Actual {
    /// How the value differs from a reference with this content, or why that content cannot be read.
    fn compare(&self, file: &Path, expected: &[u8]) -> Result<Option<Difference>, String>;

    /// The content of a new reference.
    fn content(&self, file: &Path) -> Result<Cow<'_, [u8]>, String>;

    /// The content nearest to `expected` that matches. `None` means [`content`](Self::content).
    fn rewrite(&self, _file: &Path, _expected: &[u8]) -> Option<Vec<u8>> {
        None
    }

    /// Whether a reference with this content may be replaced whole. Not if it holds a person's work.
    fn may_replace(&self, _expected: &[u8]) -> bool {
        true
    }
}

pub(super) struct Bytes<'a>(pub(super) Cow<'a, [u8]>);

impl Actual for Bytes<'_> {
    fn compare(&self, _: &Path, expected: &[u8]) -> Result<Option<Difference>, String> {
        Ok(binary::compare(&self.0, expected))
    }

    fn content(&self, _: &Path) -> Result<Cow<'_, [u8]>, String> {
        Ok(Cow::Borrowed(&self.0))
    }
}
