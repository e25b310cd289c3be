//! Turning a chunk of records into columns, with no allocation for a cell.

use super::chunks::Chunk;
use super::layout::Layout;
use super::plain::{self, count_lines};
use super::scanner::{Scanner, Span, is_blank, unquote};
use crate::error::{Error, ErrorKind, Result};
use crate::table::Table;
use crate::table::column::{Column, Origin};
use crate::table::strings::{Strings, slice};
use crate::wording;

/// A cell no longer than this is copied in one move.
const MOVE: usize = 16;

/// A cell that a short row lacks. No cell but a first one can end at 0.
const ABSENT: Span = Span { start: 0, end: 0 };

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
    let fail = |at: usize, error: Error| error.at_line(chunk.line + count_lines(&text.as_bytes()[..at]));
    let mut scanner = Scanner::new(text.as_bytes(), layout.syntax);
    let (mut spans, mut filled) = (Vec::with_capacity(text.len() / 4), 0);
    // Of the short rows and of the long ones, where the first starts and how many there are.
    let mut mended = [None; 2];
    while !scanner.is_done() {
        let start = scanner.at;
        scanner.record(&mut spans).map_err(|fault| fail(fault.at(), Error::new(fault.to_string())))?;
        let found = spans.len() - filled;
        if found != width || named != width {
            let record = &spans[filled..];
            if named > 1 && is_blank(record, text) {
                spans.truncate(filled);
                continue;
            }
            let is_empty = |cell: &Span| match layout.is_lenient {
                true => cell.text(text, layout.syntax).trim_ascii().is_empty(),
                false => cell.text(text, layout.syntax).is_empty(),
            };
            let has_no_extra = record.iter().skip(named).all(is_empty);
            let is_cut_off = found < named && scanner.is_done() && !text.ends_with(['\n', '\r']);
            // Separators may always trail where the header's do.
            let is_tidy = (named..=width).contains(&found);
            if !has_no_extra || is_cut_off || !(is_tidy || layout.is_lenient) {
                let kind = ErrorKind::RowLength {
                    cells: found,
                    names: named,
                    text: wording::shown(text[start..scanner.at].trim_end(), 60),
                    is_cut_off: is_cut_off && layout.is_lenient,
                };
                return Err(fail(start, Error::of(kind)));
            } else if !is_tidy {
                mended[usize::from(found > width)].get_or_insert((start, 0)).1 += 1;
            }
            spans.resize(filled + width, ABSENT);
        }
        filled += width;
    }
    for (rows, mended) in [&layout.untidy.short, &layout.untidy.trailing].into_iter().zip(mended) {
        if let Some((start, count)) = mended {
            rows.add(count, chunk.line + count_lines(&text.as_bytes()[..start]));
        }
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
        if suspect
            && ((place > 0 && end == ABSENT.end)
                || layout.nulls.iter().any(|null| null.as_bytes() == &out[to..to + length]))
        {
            nulls.resize(rows, false);
            nulls[row] = true;
        }
        to += length;
        row += 1;
        ends[row] = to as u32;
    }
    buffer.truncate(to);
    let text = String::from_utf8(buffer).expect("cells are cut at ASCII characters");
    let mut column = Column::untyped(
        layout.names[place].clone(),
        Strings::from_parts(text, bounds),
        nulls,
        layout.decimal,
    );
    column.origin = Origin::Csv { is_mark_given: layout.is_mark_given };
    column
}
