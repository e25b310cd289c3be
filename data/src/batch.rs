//! A piece of a source's records.

use crate::error::{Error, Result};
use crate::table::Table;

/// Some consecutive records: a [`Table`], or the work of making one.
pub struct Batch {
    make: Box<dyn FnOnce() -> Result<Table> + Send>,
    progress: Option<f64>,
}

impl Batch {
    /// A batch that is made on another thread, while the source reads on.
    pub fn deferred(make: impl FnOnce() -> Result<Table> + Send + 'static) -> Batch {
        Batch { make: Box::new(make), progress: None }
    }

    /// Says that `done` of `total` bytes or records have been read with this batch.
    #[must_use]
    pub fn with_progress(self, done: u64, total: u64) -> Batch {
        Batch { progress: Some((done as f64 / total.max(1) as f64).min(1.0)), ..self }
    }

    /// How far the scan has come, from 0 to 1, if the source knows.
    pub fn progress(&self) -> Option<f64> {
        self.progress
    }

    /// The records.
    pub fn into_table(self) -> Result<Table> {
        (self.make)()
    }

    /// A batch of what `change` makes of the records, or of the failure to read them.
    pub(crate) fn map(self, change: impl FnOnce(Result<Table>) -> Result<Table> + Send + 'static) -> Batch {
        let Batch { make, progress } = self;
        Batch { make: Box::new(move || change(make())), progress }
    }

    /// Just these columns, in this order.
    pub(crate) fn into_columns(self, fields: &[&str]) -> Result<Table> {
        let table = self.into_table()?;
        if table.names().eq(fields.iter().copied()) {
            return Ok(table);
        }
        let absent = |name| Error::new(format!("the source gave a batch without the field {name:?}"));
        let columns = fields.iter().map(|name| table.column(name).cloned().ok_or_else(|| absent(name)));
        Ok(Table::of(columns.collect::<Result<_>>()?))
    }
}

impl From<Table> for Batch {
    fn from(table: Table) -> Batch {
        Batch::deferred(|| Ok(table))
    }
}

impl std::fmt::Debug for Batch {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Batch").field("progress", &self.progress).finish_non_exhaustive()
    }
}
