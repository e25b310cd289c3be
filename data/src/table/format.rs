//! The kinds of file that hold a table.

use std::path::Path;

#[cfg(any(feature = "feather", feature = "parquet"))]
use crate::arrow::files::{self, Content};
use crate::{Error, Result, Table, csv};

/// A kind of file that holds a table.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Format {
    /// Separated text: written with commas, read with whatever separator it has.
    Csv,
    /// The same, but written with tabs.
    Tsv,
    /// Parquet. It needs the cargo feature `parquet`.
    Parquet,
    /// Feather, which is Arrow's IPC file format. It needs the cargo feature `feather`.
    Feather,
}

impl Format {
    /// The format that a file's extension names: `tsv` or `tab`; `parquet` or `pq`; `feather`, `arrow` or
    /// `ipc`; otherwise CSV.
    pub fn of(path: impl AsRef<Path>) -> Format {
        let extension = path.as_ref().extension().unwrap_or_default().to_ascii_lowercase();
        match extension.to_str() {
            Some("tsv" | "tab") => Format::Tsv,
            Some("parquet" | "pq") => Format::Parquet,
            Some("feather" | "arrow" | "ipc") => Format::Feather,
            _ => Format::Csv,
        }
    }

    /// Whether files of this format are text, which a [`csv::Reader`] reads.
    pub fn is_text(self) -> bool {
        matches!(self, Format::Csv | Format::Tsv)
    }

    /// The table that the content of a file holds.
    pub fn read(self, bytes: &[u8]) -> Result<Table> {
        match self {
            Format::Csv | Format::Tsv => Table::from_csv(bytes),
            #[cfg(any(feature = "feather", feature = "parquet"))]
            _ => files::read(self, Content::Bytes(bytes)),
            #[cfg(not(any(feature = "feather", feature = "parquet")))]
            _ => Err(self.not_built()),
        }
    }

    /// The content of a file that holds `table`.
    pub fn write(self, table: &Table) -> Result<Vec<u8>> {
        match self {
            Format::Csv => Ok(table.to_csv().into_bytes()),
            Format::Tsv => Ok(csv::Writer::new().separator(b'\t').write(table).into_bytes()),
            #[cfg(any(feature = "feather", feature = "parquet"))]
            _ => files::write(self, table),
            #[cfg(not(any(feature = "feather", feature = "parquet")))]
            _ => Err(self.not_built()),
        }
    }

    pub(crate) fn not_built(self) -> Error {
        let feature = format!("{self:?}").to_lowercase();
        Error::new(format!("{self:?} files need the cargo feature `{feature}`"))
    }
}
