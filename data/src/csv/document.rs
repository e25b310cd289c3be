//! A file with the exact text of each cell and line, so that it can be changed in a few places only.

use std::borrow::Cow;
use std::ops::Range;

use super::batch;
use super::chunks::Chunk;
use super::layout::Layout;
use super::reader::Reader;
use super::scanner::{Scanner, Span};
use super::writer::Writer;
use crate::encoding::{self, Encoding};
use crate::error::{Error, Result};
use crate::table::Table;
use crate::table::column::Column;
use crate::value::number::{self, Decimal};

/// A whole file of less than 4 GiB.
pub(crate) struct Document {
    pub(crate) table: Table,
    head: String,
    body: String,
    layout: Layout,
    header: Vec<Span>,
    cells: Vec<Span>,
    encoding: Encoding,
    bom: bool,
    line_end: &'static str,
    decimal_commas: bool,
    null: String,
}

impl Document {
    pub(crate) fn read(bytes: &[u8], reader: &Reader) -> Result<Document> {
        let decoded = encoding::decode(bytes, reader.encoding)?;
        let text = &*decoded.text;
        u32::try_from(text.len()).map_err(Error::new)?;
        reader.retrying(&|reader| {
            let layout = Layout::of(text, true, reader)?;
            let (head, body) = text.split_at(layout.body);
            let chunk = Chunk { text: body.into(), line: 1 };
            let (mut scanner, mut header) = (Scanner::new(head.as_bytes(), layout.syntax), Vec::new());
            scanner.at = layout.header;
            scanner.record(&mut header).map_err(|fault| Error::new(fault.to_string()))?;
            let table = batch::parse(&chunk, &layout, &Vec::from_iter(0..layout.names.len()))?;
            let first_lines = if head.is_empty() { body } else { head };
            Ok(Document {
                table,
                cells: batch::cells(&chunk, &layout)?,
                line_end: ["\r\n", "\r"].into_iter().find(|end| first_lines.ends_with(end)).unwrap_or("\n"),
                head: head.into(),
                body: chunk.text,
                header,
                encoding: decoded.encoding,
                bom: decoded.bom,
                decimal_commas: layout.decimal == Decimal::Comma,
                null: layout
                    .nulls
                    .first()
                    .filter(|_| !layout.nulls.contains(&String::new()))
                    .cloned()
                    .unwrap_or_default(),
                layout,
            })
        })
    }

    pub(crate) fn separator(&self) -> u8 {
        self.layout.syntax.separator
    }

    pub(crate) fn above_header(&self) -> &str {
        &self.head[..self.layout.header]
    }

    pub(crate) fn has_header(&self) -> bool {
        self.layout.header < self.layout.body
    }

    /// The exact text of a name.
    pub(crate) fn name(&self, place: usize) -> &str {
        self.header[place].raw(&self.head)
    }

    /// The exact text of a cell.
    pub(crate) fn cell(&self, row: usize, place: usize) -> &str {
        self.cells[row * self.layout.width + place].raw(&self.body)
    }

    /// A cell of another table, as this file would write it.
    pub(crate) fn spell(&self, column: &Column, row: usize, alone: bool) -> String {
        let mut text = column.text(row);
        if column.is_null(row) && !self.layout.nulls.iter().any(|null| *null == text) {
            text = Cow::Borrowed(&self.null);
        } else if column.kind().is_number() {
            let plain = number::plain(&text, column.style().decimal).unwrap_or_default();
            text = Cow::Owned(if self.decimal_commas { plain.replace('.', ",") } else { plain.into_owned() });
        }
        if self.layout.syntax.backslashes && text.contains('\\') {
            return format!("\"{}\"", text.replace('\\', "\\\\").replace('"', "\\\""));
        }
        let mut out = String::new();
        let quote = (alone && text.is_empty()) || (self.layout.syntax.spaced && text.starts_with(' '));
        Writer::new().separator(self.separator()).cell(&text, quote, &mut out);
        out
    }

    pub(crate) fn push_header(&self, names: &[Cow<'_, str>], same_columns: bool, out: &mut String) {
        if same_columns { out.push_str(&self.head[self.layout.header..]) } else { self.join(names, out) }
    }

    /// Adds a row that takes the place of the row `old`, if any. Borrowed cells are that row's own.
    pub(crate) fn push_row(
        &self,
        old: Option<usize>,
        cells: &[Cow<'_, str>],
        same_columns: bool,
        out: &mut String,
    ) {
        if !out.is_empty() && !out.ends_with(['\n', '\r']) {
            out.push_str(self.line_end);
        }
        let Some(row) = old.filter(|_| same_columns) else { return self.join(cells, out) };
        let Range { start: mut at, end } = self.lines(row);
        for (span, cell) in self.cells[row * self.layout.width..].iter().zip(cells) {
            out.extend([&self.body[at..span.start as usize], cell]);
            at = span.end as usize;
        }
        out.push_str(&self.body[at..end]);
    }

    /// Where a row is, with the blank lines above it and its line end.
    fn lines(&self, row: usize) -> Range<usize> {
        let end = |row: usize| {
            let mut scanner = Scanner::new(self.body.as_bytes(), self.layout.syntax);
            scanner.at = self.cells[row * self.layout.width].start as usize;
            let _ = scanner.record(&mut Vec::new());
            scanner.at
        };
        row.checked_sub(1).map_or(0, end)..end(row)
    }

    fn join(&self, cells: &[Cow<'_, str>], out: &mut String) {
        let separator = char::from(self.separator()).to_string();
        out.push_str(
            &cells.join(&format!("{separator}{}", if self.layout.syntax.spaced { " " } else { "" })),
        );
        out.push_str(self.line_end);
    }

    /// Adds the blank lines that ended the old file.
    pub(crate) fn finish(&self, mut out: String) -> String {
        let end = self.table.len().checked_sub(1).map_or(0, |last| self.lines(last).end);
        out.push_str(&self.body[end..]);
        out
    }

    /// The bytes of a new text: in the old encoding if that can hold it.
    pub(crate) fn encode(&self, text: &str) -> Option<Vec<u8>> {
        self.encoding.encode(text, self.bom).or_else(|_| Encoding::UTF_8.encode(text, true)).ok()
    }
}

impl Reader {
    /// The content of a new file that holds `table`, with the separator, encoding, decimal mark, nulls and
    /// header that this reader expects.
    #[doc(hidden)]
    #[must_use]
    pub fn content_for(&self, table: &Table) -> Vec<u8> {
        let writer = Writer::new().separator(self.separator.unwrap_or(b','));
        let mut head = "\n".repeat(self.skip_rows.unwrap_or(0));
        if self.has_header() {
            writer.header(table, &mut head);
        }
        let respells =
            self.decimal_comma.is_some() || self.backslash_escapes.is_some() || self.nulls.is_some();
        match respells.then(|| Document::read(head.as_bytes(), &self.clone().encoding(Encoding::UTF_8))) {
            Some(Ok(blank)) => (0..table.len()).for_each(|row| {
                let spell = |column| Cow::Owned(blank.spell(column, row, table.columns.len() == 1));
                blank.join(&table.columns.iter().map(spell).collect::<Vec<_>>(), &mut head);
            }),
            _ => writer.rows(table, &mut head),
        }
        // A byte-order mark outranks the encoding that the reader was told.
        let encoded = self
            .encoding
            .map(|encoding| encoding.encode(&head, false).or_else(|_| Encoding::UTF_8.encode(&head, true)));
        encoded.and_then(|bytes| bytes.ok()).unwrap_or_else(|| head.into_bytes())
    }
}
