//! Writing separated text that the reader reads back as it was.

use std::borrow::Cow;
use std::fmt::Write;

use super::sample::SEPARATORS;
use crate::table::Table;
use crate::table::column::{Cells, Column};
use crate::value::number::{self, Decimal, Style};

/// How to write separated text: UTF-8, with a header, and with quotes only where they are needed.
///
/// Cells that were read from text are written as they were read, and floats so that they read back exactly.
///
/// ```
/// use crosscheck_data::Table;
/// use crosscheck_data::csv::Writer;
///
/// let table = Table::from_csv("town,rain\nOban,1.50\n")?;
/// assert_eq!(Writer::new().separator(b'\t').write(&table), "town\train\nOban\t1.50\n");
/// # Ok::<(), crosscheck_data::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
#[must_use]
pub struct Writer {
    separator: u8,
    spreadsheet_safe: bool,
}

impl Default for Writer {
    fn default() -> Writer {
        Writer { separator: b',', spreadsheet_safe: false }
    }
}

impl Writer {
    /// A writer of commas.
    pub fn new() -> Writer {
        Writer::default()
    }

    /// The ASCII character between cells.
    pub fn separator(self, separator: u8) -> Writer {
        Writer { separator, ..self }
    }

    /// Whether to put `'` before text that a spreadsheet would take for a formula. Numbers are left alone.
    pub fn spreadsheet_safe(self, spreadsheet_safe: bool) -> Writer {
        Writer { spreadsheet_safe, ..self }
    }

    /// The header and rows of `table`.
    pub fn write(&self, table: &Table) -> String {
        let mut out = String::new();
        self.header(table, &mut out);
        self.rows(table, &mut out);
        out
    }

    /// The rows of `table` without the header, to follow those of another.
    pub fn write_rows(&self, table: &Table) -> String {
        let mut out = String::new();
        self.rows(table, &mut out);
        out
    }

    pub(crate) fn header(&self, table: &Table, out: &mut String) {
        for (place, name) in table.names().enumerate() {
            out.extend((place > 0).then_some(char::from(self.separator)));
            out.push_str(&self.name(name));
        }
        out.push('\n');
    }

    pub(crate) fn name(&self, name: &str) -> String {
        // Bare, these would be trimmed or taken for a comment, a declaration or a byte-order mark.
        let misleads = name.trim() != name || name.starts_with(['#', '\u{feff}']) || name.starts_with("sep=");
        let mut out = String::new();
        self.cell(name, misleads || has_separator(name), &mut out);
        out
    }

    pub(crate) fn rows(&self, table: &Table, out: &mut String) {
        let (columns, alone) = (table.columns(), table.columns().len() == 1);
        for row in 0..table.len() {
            for column in columns {
                match &column.cells {
                    Cells::Text(_) => {
                        let text = self.text(column, row);
                        self.cell(&text, alone && (text.trim().is_empty() || has_separator(&text)), out);
                    }
                    // Editors and other readers drop an empty line.
                    _ if alone && column.is_null(row) => out.push_str("\"\""),
                    _ => write!(out, "{}", column.get(row)).expect("a String takes anything"),
                }
                out.push(char::from(self.separator));
            }
            out.pop();
            out.push('\n');
        }
    }

    fn text<'a>(&self, column: &'a Column, row: usize) -> Cow<'a, str> {
        match (column.text(row), column.untyped) {
            // Between commas, a decimal comma would read back as text.
            (Cow::Borrowed(text), Some(decimal @ (Decimal::Comma | Decimal::Either)))
                if self.separator == b',' && column.kind().is_number() =>
            {
                number::plain(text, decimal).unwrap_or(Cow::Borrowed(text))
            }
            (text, _) => text,
        }
    }

    pub(crate) fn cell(&self, text: &str, mut quote: bool, out: &mut String) {
        let (bytes, mut at) = (text.as_bytes(), 0);
        let length = bytes.len();
        while at < length && !quote {
            quote = bytes[at] == self.separator || matches!(bytes[at], b'"' | b'\n' | b'\r');
            at += 1;
        }
        // A spreadsheet may split at another separator than ours, and so find a formula inside a bare cell.
        quote |= self.spreadsheet_safe && has_separator(text);
        if quote {
            out.push('"');
        }
        if self.spreadsheet_safe && is_formula(text) {
            out.push('\'');
        }
        if quote {
            out.push_str(&text.replace('"', "\"\""));
            out.push('"');
        } else {
            out.push_str(text);
        }
    }
}

fn has_separator(text: &str) -> bool {
    text.bytes().any(|byte| SEPARATORS.contains(&byte))
}

fn is_formula(text: &str) -> bool {
    let is_number =
        || number::parse(text.as_bytes(), Style { decimal: Decimal::Either, leading_zeros: true }).is_some();
    (text.starts_with(['\t', '\r']) || text.trim_start().starts_with(['=', '+', '-', '@'])) && !is_number()
}
