//! What a library of tests has to say about the whole suite, before any case is made.

use std::collections::BTreeSet;

use super::error::DefineError;
use super::registry::registered;
use crate::support::error::Result;

/// Gives a note for the user, or a mistake that ends the run with status 2.
#[doc(hidden)]
#[derive(Clone)]
pub struct BeforeRun(pub fn() -> std::result::Result<Option<String>, String>);

/// Asks each library, and returns their notes.
pub(crate) fn notes() -> Result<BTreeSet<String>> {
    let said = registered::<BeforeRun>().into_iter().filter_map(|before| before.0().transpose());
    said.map(|note| note.map_err(|reason| DefineError::Refused { reason }.into())).collect()
}
