//! How tables are read and compared.

use std::sync::Arc;

use crosscheck_data::csv::Reader;
use crosscheck_data::{Comparison, Table};

use crate::addons::compare::table::describe;
use crate::protocol::difference::Difference;

/// A user's reader of a file's content.
type OwnReader = Arc<dyn Fn(&[u8]) -> Result<Table, String> + Send + Sync>;

#[derive(Clone, Default)]
pub(super) struct TableRules {
    pub(super) comparison: Comparison,
    pub(super) reader: Reader,
    pub(super) own_reader: Option<OwnReader>,
}

impl TableRules {
    pub(super) fn compare(&self, actual: &Table, expected: &Table) -> Option<Difference> {
        Some(with_notes(&self.comparison.difference(actual, expected)?, [actual.notes(), expected.notes()]))
    }
}

pub(super) fn with_notes(found: &crosscheck_data::Difference, notes: [&[String]; 2]) -> Difference {
    let mut difference = describe(found);
    for (side, notes) in ["the actual file", "the reference"].into_iter().zip(notes) {
        notes.iter().for_each(|note| difference.hint(format!("{side}: {note}")));
    }
    difference
}
