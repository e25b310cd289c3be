//! The options for reading separated text.

use crate::encoding::Encoding;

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
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[must_use]
pub struct Reader {
    pub(crate) separator: Option<u8>,
    pub(crate) encoding: Option<Encoding>,
    pub(crate) decimal_comma: Option<bool>,
    pub(crate) backslash_escapes: Option<bool>,
    pub(crate) skip_rows: Option<usize>,
    pub(crate) names: Option<Vec<String>>,
    pub(crate) nulls: Option<Vec<String>>,
    pub(crate) has_no_header: bool,
    /// Whether short rows, separators that trail and repeated names are read with a note, not refused.
    pub(crate) is_lenient: bool,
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

    /// Reads the first line as a record. Unless [`names`](Self::names) are given, the columns are numbered from 0.
    pub fn no_header(self) -> Reader {
        Reader { has_no_header: true, ..self }
    }

    pub(crate) fn has_header(&self) -> bool {
        self.names.is_none() && !self.has_no_header
    }

    /// The cells that are null, in place of the empty cell, `NaN` and `NULL`.
    pub fn nulls<S: Into<String>>(self, nulls: impl IntoIterator<Item = S>) -> Reader {
        Reader { nulls: Some(nulls.into_iter().map(Into::into).collect()), ..self }
    }
}
