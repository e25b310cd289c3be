//! Arrow record batches, and the files that hold them.

mod export;
#[cfg(any(feature = "feather", feature = "parquet"))]
pub(crate) mod files;
mod import;

use arrow_array::RecordBatch;

use crate::table::check_names;
use crate::{Error, Result, Table};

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

fn table_of(batch: &RecordBatch) -> Result<Table> {
    let names = || batch.schema_ref().fields().iter().map(|field| field.name().as_str());
    check_names(names())?;
    let column = |(name, array)| {
        import::column(name, array).map_err(|error| Error::new(format!("column {name:?}: {error}")))
    };
    Ok(Table::of(names().zip(batch.columns().iter().map(AsRef::as_ref)).map(column).collect::<Result<_>>()?))
}
