//! The one reader and writer of separated text.
//!
//! Reading goes: bytes → `layout` (what the first lines show) → `chunks` of whole records → on several
//! threads, `scanner` (where the cells are) and `batch` (cells into columns).

pub(crate) mod batch;
pub(crate) mod chunks;
mod decode;
pub(crate) mod document;
pub(crate) mod layout;
pub(crate) mod lockstep;
mod plain;
pub(crate) mod scanner;
mod writer;

use std::fs::File;
use std::io::Read;
use std::path::Path;

pub use writer::Writer;

use self::chunks::Chunks;
use crate::encoding::Encoding;
use crate::{Error, Result, Table, parallel};

/// The cells that are null unless [`Reader::nulls`] says otherwise.
pub(crate) const NULLS: [&str; 3] = ["", "NaN", "NULL"];

/// How to read separated text. What is not set is worked out from the file.
///
/// ```
/// use crosscheck_data::csv::Reader;
///
/// let table = Reader::new().nulls(["", "n/a"]).read(b"Rainfall\n\ntown;mm\nOban;1,5\nMull;n/a\n")?;
/// assert_eq!(table.row(0).get("mm"), 1.5);
/// assert!(table.row(1).get("mm").is_null());
/// # Ok::<(), crosscheck_data::Error>(())
/// ```
#[derive(Clone, Debug, Default)]
#[must_use]
pub struct Reader {
    separator: Option<u8>,
    encoding: Option<Encoding>,
    decimal_comma: Option<bool>,
    backslash_escapes: Option<bool>,
    skip_rows: Option<usize>,
    names: Option<Vec<String>>,
    nulls: Option<Vec<String>>,
}

impl Reader {
    /// A reader that works everything out.
    pub fn new() -> Reader {
        Reader::default()
    }

    /// The ASCII character between cells. By default a comma, semicolon, tab or `|`, as the file shows.
    pub fn separator(self, separator: u8) -> Reader {
        Reader { separator: Some(separator), ..self }
    }

    /// The encoding of a file without a byte-order mark. By default UTF-8, UTF-16 or Windows-1252.
    pub fn encoding(self, encoding: Encoding) -> Reader {
        Reader { encoding: Some(encoding), ..self }
    }

    /// Whether numbers are written like `1.234,5`. By default, only if commas do not separate the cells.
    pub fn decimal_comma(self, decimal_comma: bool) -> Reader {
        Reader { decimal_comma: Some(decimal_comma), ..self }
    }

    /// Whether `\"` is a quote inside quotes. By default, only if the file is not valid otherwise.
    pub fn backslash_escapes(self, backslash_escapes: bool) -> Reader {
        Reader { backslash_escapes: Some(backslash_escapes), ..self }
    }

    /// The number of lines above the header. By default, those that look like a title.
    pub fn skip_rows(self, lines: usize) -> Reader {
        Reader { skip_rows: Some(lines), ..self }
    }

    /// The names of the columns, for a file that has no header.
    pub fn names<S: Into<String>>(self, names: impl IntoIterator<Item = S>) -> Reader {
        Reader { names: Some(names.into_iter().map(Into::into).collect()), ..self }
    }

    /// The cells that are null, in place of the empty cell, `NaN` and `NULL`.
    pub fn nulls<S: Into<String>>(self, nulls: impl IntoIterator<Item = S>) -> Reader {
        Reader { nulls: Some(nulls.into_iter().map(Into::into).collect()), ..self }
    }

    /// Reads the content of a file.
    pub fn read(&self, bytes: &[u8]) -> Result<Table> {
        self.retrying(&|reader| reader.read_once(&mut &*bytes))
    }

    /// Reads a file.
    pub fn read_file(&self, path: impl AsRef<Path>) -> Result<Table> {
        let path = path.as_ref();
        let read = |reader: &Reader| reader.read_once(&mut File::open(path)?);
        // A pipe can be read only once.
        if path.is_file() { self.retrying(&read) } else { read(self) }.map_err(|error| error.in_file(path))
    }

    /// Tries backslash escapes if `read` fails without: the first lines need not show them.
    pub(crate) fn retrying<T>(&self, read: &dyn Fn(&Reader) -> Result<T>) -> Result<T> {
        read(self).or_else(|error: Error| match (self.backslash_escapes, error.line()) {
            (None, Some(_)) => read(&self.clone().backslash_escapes(true)).map_err(|_| error),
            _ => Err(error),
        })
    }

    fn read_once(&self, input: &mut dyn Read) -> Result<Table> {
        let mut chunks = Chunks::open(input, self)?;
        let layout = chunks.layout.clone();
        let all = Vec::from_iter(0..layout.names.len());
        let mut table = Table::default();
        parallel::pipeline(
            &mut |each| chunks.for_each(each),
            &|chunk| batch::parse(&chunk, &layout, &all),
            &mut |batch| table.append(batch),
        )?;
        table.notes = chunks.notes();
        Ok(table)
    }
}
