//! Turning a chunk of records into columns, with no allocation for a cell.

use super::chunks::Chunk;
use super::layout::Layout;
use super::plain::{self, count_lines};
use super::scanner::{Scanner, Span, is_blank, unquote};
use crate::table::strings::{Strings, slice};
use crate::{Column, Error, Result, Table, wording};

/// A cell no longer than this is copied in one move.
const MOVE: usize = 16;

/// The columns at `places`. Every record is checked, whichever columns are wanted.
pub(crate) fn parse(chunk: &Chunk, layout: &Layout, places: &[usize]) -> Result<Table> {
    let spans = cells(chunk, layout)?;
    Ok(Table::of(places.iter().map(|&place| column(&chunk.text, &spans, layout, place)).collect()))
}

/// The cells of a chunk, `layout.width` to a row.
pub(crate) fn cells(chunk: &Chunk, layout: &Layout) -> Result<Vec<Span>> {
    plain_cells(chunk, layout, true).map_or_else(|| any_cells(chunk, layout), Ok)
}

/// The number of records in a chunk, which must be well formed.
pub(crate) fn rows(chunk: &Chunk, layout: &Layout) -> Result<usize> {
    match plain_cells(chunk, layout, false) {
        Some(_) => Ok(count_lines(chunk.text.as_bytes()) as usize),
        None => Ok(any_cells(chunk, layout)?.len() / layout.width),
    }
}

fn plain_cells(chunk: &Chunk, layout: &Layout, keep: bool) -> Option<Vec<Span>> {
    let is_plain = !layout.syntax.spaced && layout.names.len() == layout.width;
    is_plain.then(|| plain::cells(chunk.text.as_bytes(), layout.syntax.separator, layout.width, keep))?
}

fn any_cells(chunk: &Chunk, layout: &Layout) -> Result<Vec<Span>> {
    let (text, width, named) = (chunk.text.as_str(), layout.width, layout.names.len());
    let fail = |at: usize, cause: String| {
        Error::new(cause).at_line(chunk.line + count_lines(&text.as_bytes()[..at]))
    };
    let mut scanner = Scanner::new(text.as_bytes(), layout.syntax);
    let (mut spans, mut filled) = (Vec::with_capacity(text.len() / 4), 0);
    while !scanner.is_done() {
        let start = scanner.at;
        scanner.record(&mut spans).map_err(|fault| fail(fault.at(), fault.to_string()))?;
        let found = spans.len() - filled;
        if found != width || named != width {
            let record = &spans[filled..];
            if named > 1 && is_blank(record, text) {
                spans.truncate(filled);
                continue;
            }
            // Separators may trail where the header's do.
            let trailing = record.get(named..).filter(|_| found <= width);
            if !trailing
                .is_some_and(|cells| cells.iter().all(|cell| cell.text(text, layout.syntax).is_empty()))
            {
                let (cells, line) = (wording::count(found, "cell"), text[start..scanner.at].trim_end());
                let line = wording::shown(line, 60);
                return Err(fail(
                    start,
                    format!("this row has {cells}, but the header names {named}: {line}"),
                ));
            }
            spans.resize(filled + width, Span { start: 0, end: 0 });
        }
        filled += width;
    }
    Ok(spans)
}

// Plain loops and indexing: iterators and methods are calls in a debug build.
fn column(text: &str, spans: &[Span], layout: &Layout, place: usize) -> Column {
    let (bytes, width, rows) = (text.as_bytes(), layout.width, spans.len() / layout.width);
    let (mut room, mut row) = (MOVE, 0);
    while row < rows {
        let Span { start, end } = spans[row * width + place];
        room += (end - start) as usize;
        row += 1;
    }
    let (mut buffer, mut bounds, mut nulls) = (vec![0_u8; room], vec![0_u32; rows + 1], Vec::new());
    let (out, ends, size) = (&mut buffer[..], &mut bounds[..], bytes.len());
    let (mut to, mut row) = (0, 0);
    while row < rows {
        let Span { start, end } = spans[row * width + place];
        let (from, mut length) = (start as usize, (end - start) as usize);
        if length > 0 && bytes[from] == b'"' {
            length = unquote(slice(bytes, start, end), layout.syntax, &mut out[to..]);
        } else if length <= MOVE && from + MOVE <= size && to + MOVE <= room {
            // SAFETY: both ranges of `MOVE` bytes were just checked to lie within their slices, which do not
            // overlap, and an array of bytes needs no alignment.
            unsafe {
                *((out as *mut [u8] as *mut u8).add(to) as *mut [u8; MOVE]) =
                    *((bytes as *const [u8] as *const u8).add(from) as *const [u8; MOVE]);
            }
        } else {
            out[to..to + length].copy_from_slice(slice(bytes, start, end));
        }
        let suspect = length == 0 || layout.null_starts[out[to] as usize];
        if suspect && layout.nulls.iter().any(|null| null.as_bytes() == &out[to..to + length]) {
            nulls.resize(rows, false);
            nulls[row] = true;
        }
        to += length;
        row += 1;
        ends[row] = to as u32;
    }
    buffer.truncate(to);
    let text = String::from_utf8(buffer).expect("cells are cut at ASCII characters");
    Column::untyped(layout.names[place].clone(), Strings::from_parts(text, bounds), nulls, layout.decimal)
}
