//! A failed comparison with a reference, as data. A case attaches it for the reporters.

use std::path::PathBuf;

use crosscheck_common::json_struct;

use super::attachment::Attachment;
use super::difference::Difference;
use super::render::{Paint, render};

/// One file that is not what its reference says.
///
/// A case that catches the panic can still pass, so this matters only beside a failing verdict.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Mismatch {
    /// The reference's path as messages show it.
    pub(crate) name: String,
    /// The reference, unless there is none yet.
    pub(crate) reference: Option<PathBuf>,
    /// A copy of the actual value, with the reference's extension, unless there is none.
    pub(crate) actual: Option<PathBuf>,
    pub(crate) difference: Difference,
}

json_struct!(Mismatch { name, reference, actual, difference });

impl Attachment for Mismatch {
    const NAME: &'static str = "Mismatch";
}

impl Mismatch {
    /// The difference as it stands in the failure's message. A reporter that can do better replaces it.
    pub(crate) fn plain(&self) -> String {
        render(&self.difference, Paint::Plain)
    }

    /// `message` with this difference in colour.
    pub(crate) fn colour(&self, message: &str) -> String {
        message.replacen(&self.plain(), &render(&self.difference, Paint::Coloured), 1)
    }
}
