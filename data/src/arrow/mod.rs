//! Arrow record batches, and the files that hold them.

mod export;
#[cfg(any(feature = "feather", feature = "parquet"))]
pub(crate) mod files;
mod import;
#[cfg(feature = "parquet")]
mod parquet;

use arrow_array::RecordBatch;

use self::import::table_of;
use crate::error::{Error, Result};
use crate::table::Table;

impl Table {
    /// The rows of some Arrow batches that have the same columns. It needs the cargo feature `arrow`.
    ///
    /// Decimals are numbers. What has no counterpart here, such as lists and times of day, becomes text.
    pub fn from_arrow<'a>(batches: impl IntoIterator<Item = &'a RecordBatch>) -> Result<Table> {
        let mut table = Table::default();
        batches.into_iter().try_for_each(|batch| table.append(table_of(batch)?))?;
        Ok(table)
    }

    /// The table as an Arrow batch. It needs the cargo feature `arrow`.
    pub fn to_arrow(&self) -> Result<RecordBatch> {
        let columns = self.columns.iter().map(|column| (column.name(), export::array(column), true));
        RecordBatch::try_from_iter_with_nullable(columns).map_err(Error::new)
    }
}
