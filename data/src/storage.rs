//! Reading and writing a whole table, in any format.

use std::path::Path;
use std::{fmt, fs};

use crosscheck_common::atomic;

#[cfg(any(feature = "feather", feature = "parquet"))]
use crate::arrow::files::{self, Content};
use crate::csv;
use crate::error::{Error, Result};
use crate::format::Format;
use crate::source::file::File;
use crate::source::traits::load;
use crate::table::Table;

impl Format {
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
}

impl Table {
    /// Reads CSV text, as a default [`csv::Reader`] does.
    pub fn from_csv(text: impl AsRef<[u8]>) -> Result<Table> {
        csv::Reader::new().read(text.as_ref())
    }

    /// Reads a file in the [`Format`] that its extension names, or whatever else a [`File`] can.
    pub fn read(path: impl AsRef<Path>) -> Result<Table> {
        let path = path.as_ref();
        match Format::of(path) {
            _ if path.is_dir() => load(&mut File::open(path)?),
            Format::Csv | Format::Tsv => match path.is_file().then(|| File::open(path)).transpose()? {
                Some(file) if !file.is_plain_csv() => load(&mut file.strict()),
                _ => csv::Reader::new().read_file(path),
            },
            format => fs::read(path)
                .map_err(Error::from)
                .and_then(|bytes| format.read(&bytes))
                .map_err(|error| error.in_file(path)),
        }
    }

    /// Replaces a file, atomically, in the [`Format`] that its extension names.
    pub fn write(&self, path: impl AsRef<Path>) -> Result<()> {
        let path = path.as_ref();
        let bytes = Format::of(path).write(self);
        bytes.and_then(|bytes| Ok(atomic::write(path, bytes)?)).map_err(|error| error.in_file(path))
    }

    /// The table as CSV. Floats read back exactly.
    pub fn to_csv(&self) -> String {
        csv::Writer::new().write(self)
    }
}

impl fmt::Display for Table {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.to_csv())
    }
}
