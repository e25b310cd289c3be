//! What a library of tests has to say about the whole suite, before any case is made.

use std::collections::BTreeSet;
use std::io::Write;

use crate::error::{Error, Result};
use crate::options::Settings;

/// Gives a note for the user, or a mistake that ends the run with status 2.
#[doc(hidden)]
#[derive(Clone)]
pub struct BeforeRun(pub fn() -> std::result::Result<Option<String>, String>);

pub(super) fn consult(settings: &Settings) -> Result<()> {
    let said = crate::registered::<BeforeRun>().into_iter().filter_map(|before| before.0().transpose());
    let notes: BTreeSet<String> = said.collect::<std::result::Result<_, _>>().map_err(Error::new)?;
    // nextest runs each case with `--exact`, and would repeat a note thousands of times.
    if !settings.list && !settings.filter.exact {
        notes.iter().for_each(|note| drop(writeln!(std::io::stderr(), "note: {note}")));
    }
    Ok(())
}
