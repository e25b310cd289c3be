//! What every kind of value can do, and the simplest kind: bytes.

use std::borrow::Cow;
use std::path::Path;

use crate::addons::compare::binary;
use crate::protocol::difference::Difference;
use crate::support::error::Result;

/// A value, with the rules by which it is compared. `file` is the reference's path, which is never opened here.
pub(in crate::addons::references) trait Actual {
    /// How the value differs from a reference with this content, or why that content cannot be read.
    fn compare(&self, file: &Path, expected: &[u8]) -> Result<Option<Difference>>;

    /// The content of a new reference.
    fn content(&self, file: &Path) -> Result<Cow<'_, [u8]>>;

    /// The content nearest to `expected` that matches. `None` means [`content`](Self::content).
    fn rewrite(&self, _file: &Path, _expected: &[u8]) -> Option<Vec<u8>> {
        None
    }

    /// The value and the reference as they are compared, if the options change either.
    fn as_compared(&self, _expected: &[u8]) -> Option<[String; 2]> {
        None
    }

    /// Whether a reference with this content may be replaced whole. Not if it holds a person's work.
    fn may_replace(&self, _expected: &[u8]) -> bool {
        true
    }

    /// Why no test writes such a reference, if none does.
    fn why_never_written(&self) -> Option<&'static str> {
        None
    }

    /// The value in one line, if its file is not text that a person could read.
    fn outline(&self) -> Option<String> {
        None
    }
}

pub(in crate::addons::references) struct Bytes<'a>(pub(in crate::addons::references) Cow<'a, [u8]>);

impl Actual for Bytes<'_> {
    fn compare(&self, _: &Path, expected: &[u8]) -> Result<Option<Difference>> {
        Ok(binary::compare(&self.0, expected))
    }

    fn content(&self, _: &Path) -> Result<Cow<'_, [u8]>> {
        Ok(Cow::Borrowed(&self.0))
    }
}
