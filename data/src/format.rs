//! The kinds of file that hold a table.

use std::path::Path;

use crate::error::{Error, ErrorKind};

/// A kind of file that holds a table.
///
/// ```
/// use crosscheck_data::Format;
///
/// let table = Format::of("rain.csv").read(b"town,rain\nOban,1.5\n")?;
/// assert_eq!(Format::Tsv.write(&table)?, b"town\train\nOban\t1.5\n");
/// # Ok::<(), crosscheck_data::Error>(())
/// ```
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

    /// Whether files of this format are text, which a [`csv::Reader`](crate::csv::Reader) reads.
    pub fn is_text(self) -> bool {
        matches!(self, Format::Csv | Format::Tsv)
    }

    pub(crate) fn not_built(self) -> Error {
        let feature = if self == Format::Feather { "feather" } else { "parquet" };
        Error::of(ErrorKind::MissingFeature { feature, needed_by: format!("{self:?} files") })
    }
}
