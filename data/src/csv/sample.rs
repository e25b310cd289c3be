//! The first records of a file, and what they show of its syntax, title and decimal mark.

use std::borrow::Cow;

use super::plain::count_lines;
use super::reader::Reader;
use super::scanner::{Fault, Scanner, Span, Syntax, is_blank};
use crate::table::check_names;
use crate::value::layout::Layout;
use crate::value::number::{self, Decimal, Style};
use crate::value::timestamp::Timestamp;

/// The separators that are found without being named, the likeliest first.
pub(super) const SEPARATORS: [u8; 4] = *b",;\t|";
/// How many records are looked at.
pub(super) const SAMPLE_LINES: usize = 200;
/// How the note on a guessed decimal mark starts.
pub(crate) const DECIMAL_NOTE: &str = "decimals have commas";
/// The same, if nothing in the file tells.
pub(crate) const DOUBT_NOTE: &str = "no number shows the decimal mark";

/// The first records of a file, under one guess at its syntax.
pub(super) struct Sample<'a> {
    pub(super) text: &'a str,
    pub(super) syntax: Syntax,
    /// Without the blank lines.
    pub(super) records: Vec<Record>,
    pub(super) fault: Option<Fault>,
    /// The place of the header in `records`.
    pub(super) header: usize,
    has_header: bool,
}

pub(super) struct Record {
    pub(super) start: usize,
    pub(super) end: usize,
    pub(super) cells: Vec<Span>,
}

impl<'a> Sample<'a> {
    /// The best reading with this separator.
    pub(super) fn best(
        text: &'a str,
        start: usize,
        complete: bool,
        separator: u8,
        options: &Reader,
    ) -> Sample<'a> {
        let read = |syntax| Sample::read(text, start, complete, syntax, options);
        let backslashes = options.backslash_escapes == Some(true);
        let mut best = read(Syntax { separator, spaced: false, backslashes });
        if options.backslash_escapes.is_none() && !best.is_regular() && text.contains("\\\"") {
            best = Some(read(Syntax { backslashes: true, ..best.syntax }))
                .filter(Sample::is_regular)
                .unwrap_or(best);
        }
        let spaced_header =
            |header: &Record| header.cells[1..].iter().any(|cell| cell.raw(text).starts_with(' '));
        if best.records.get(best.header).is_some_and(spaced_header) {
            best =
                Some(read(Syntax { spaced: true, ..best.syntax })).filter(Sample::is_spaced).unwrap_or(best);
        }
        best
    }

    fn read(text: &'a str, start: usize, complete: bool, syntax: Syntax, options: &Reader) -> Sample<'a> {
        let mut sample = Sample {
            text,
            syntax,
            records: Vec::new(),
            fault: None,
            header: 0,
            has_header: options.has_header(),
        };
        let mut scanner = Scanner::new(text.as_bytes(), syntax);
        scanner.at = start;
        while !scanner.is_done() && sample.records.len() < SAMPLE_LINES {
            let (start, mut cells) = (scanner.at, Vec::new());
            if let Err(fault) = scanner.record(&mut cells) {
                sample.fault = (complete || matches!(fault, Fault::AfterQuote { .. })).then_some(fault);
                break;
            } else if !is_blank(&cells, text) {
                sample.records.push(Record { start, end: scanner.at, cells });
            }
        }
        if options.skip_rows.is_none() && options.has_header() {
            sample.header = sample.below_title(options.is_lenient).unwrap_or(0);
        }
        sample
    }

    pub(super) fn cells(&self, record: &'a Record) -> impl Iterator<Item = Cow<'a, str>> + use<'a> {
        let (text, syntax) = (self.text, self.syntax);
        record.cells.iter().map(move |cell| cell.text(text, syntax))
    }

    pub(super) fn data(&self) -> &[Record] {
        self.records.get(self.header + usize::from(self.has_header)..).unwrap_or_default()
    }

    /// The header's place, if the records above it can only be a title or comments.
    fn below_title(&self, is_lenient: bool) -> Option<usize> {
        let is_title = |record: &Record| {
            record.cells[1..].iter().all(|cell| matches!(cell.raw(self.text).trim(), "" | "\"\""))
        };
        let is_comment = |record: &Record, next: &Record| {
            self.text[record.start..].starts_with("# ") && record.cells.len() != next.cells.len()
        };
        let last = self.records.last()?;
        let place = self.records.iter().position(|record| !is_title(record) && !is_comment(record, last))?;
        let (header, first_row) = (&self.records[place], self.records.get(place + 1));
        let (cells, names) = (&first_row?.cells, header.cells.len());
        let is_untidy = cells.len() > 1 && cells.iter().skip(names).all(|cell| cell.start == cell.end);
        if place == 0 || !self.is_header(header) || !(cells.len() == names || (is_lenient && is_untidy)) {
            return None;
        }
        self.is_title_evident(place).then_some(place)
    }

    /// Whether the records above `header` cannot be the first rows of a file of one column, whose later rows
    /// happen to hold the separator: `a;b`, or `Smith, John`.
    fn is_title_evident(&self, header: usize) -> bool {
        let (above, rows) = (&self.records[..header], &self.records[header + 1..]);
        let is_comment = |record: &Record| self.text[record.start..].starts_with("# ");
        if above.iter().any(|record| record.cells.len() > 1) || above.iter().all(is_comment) {
            return true;
        }
        let text = |cell: &Span| cell.text(self.text, self.syntax);
        let has_lone_cells = rows.iter().any(|row| row.cells.len() == 1);
        if above[1..].iter().any(|record| is_number(&text(&record.cells[0]))) {
            return false;
        } else if (0..self.records[header].cells.len()).any(|place| self.holds(rows, place, is_value)) {
            return true;
        } else if has_lone_cells {
            return false;
        }
        let set_apart = above[header - 1].end < self.records[header].start;
        let is_prose = self.records[header].cells[1..].iter().any(|cell| {
            self.text[..cell.start as usize].ends_with(' ') || cell.raw(self.text).starts_with(' ')
        });
        match self.syntax.separator {
            b',' => {
                !is_prose
                    && (set_apart
                        || above.len() == 1
                        || above.iter().all(|record| self.text[record.start..record.end].contains(' ')))
            }
            _ => set_apart && (above.len() == 1 || self.syntax.separator == b'\t'),
        }
    }

    /// Whether most cells of `rows` at `place`, but for empty ones, are of one kind.
    pub(super) fn holds(&self, rows: &[Record], place: usize, is_of_kind: fn(&str) -> bool) -> bool {
        let cells = || {
            rows.iter().filter_map(|row| row.cells.get(place)).map(|cell| cell.text(self.text, self.syntax))
        };
        2 * cells().filter(|cell| is_of_kind(cell)).count() > cells().filter(|cell| !cell.is_empty()).count()
    }

    /// Whether a record names two or more columns, with words.
    pub(super) fn is_header(&self, record: &Record) -> bool {
        let cells: Vec<_> = self.cells(record).collect();
        let end = cells.iter().rposition(|cell| !cell.trim().is_empty()).map_or(0, |last| last + 1);
        let names = &cells[usize::from(end > 0 && cells[0].is_empty())..end];
        // Years may name columns, but not the first.
        names.len() > 1
            && !is_number(&names[0])
            && check_names(names.iter().map(|name| name.trim())).is_ok()
            && !names.iter().any(|name| is_number(name) && name.len() != 4)
    }

    pub(super) fn width(&self) -> usize {
        self.records.get(self.header).map_or(0, |header| header.cells.len())
    }

    fn is_regular(&self) -> bool {
        self.fault.is_none() && self.data().iter().all(|record| record.cells.len() == self.width())
    }

    /// Whether a space follows every separator that comes before a bare cell.
    fn is_spaced(&self) -> bool {
        let bytes = self.text.as_bytes();
        let spaced = |cell: &Span| {
            cell.start == cell.end
                || bytes[cell.start as usize] == b'"'
                || bytes[cell.start as usize - 1] == b' '
        };
        self.is_regular()
            && self.records[self.header..].iter().all(|record| record.cells[1..].iter().all(spaced))
    }

    /// Higher for a likelier separator.
    pub(super) fn merit(&self) -> (bool, bool, bool, bool, usize) {
        let splits = self.width() > 1;
        // A quote in a bare name suggests that this separator has cut through a quoted one.
        let mut names = self
            .records
            .get(self.header)
            .into_iter()
            .flat_map(|header| &header.cells)
            .map(|cell| cell.raw(self.text));
        let whole = names.all(|name| name.trim_start().starts_with('"') || !name.contains('"'));
        (
            splits,
            splits && self.is_regular(),
            splits && whole,
            splits && self.header == 0,
            self.width().max(1),
        )
    }

    pub(super) fn decimal(&self, notes: &mut Vec<String>) -> Decimal {
        let reads =
            |cell: &str, decimal| number::parse(cell.as_bytes(), Style { decimal, leading_zeros: false });
        let (mut commas, mut sure_commas, mut points, mut doubtful) = (false, false, false, None);
        for cell in self.data().iter().flat_map(|record| self.cells(record)) {
            match (reads(&cell, Decimal::Comma), reads(&cell, Decimal::Point)) {
                (Some(_), None) if cell.contains(',') => {
                    commas = true;
                    sure_commas |= cell.rsplit(',').next().is_some_and(|fraction| fraction.len() != 3);
                }
                (None, Some(_)) => points = true,
                (Some(a), Some(b)) if a != b => doubtful = Some(cell.into_owned()),
                _ => {}
            }
        }
        // Only semicolons imply decimal commas. Between tabs, `1,200` may well be twelve hundred.
        let implied = self.syntax.separator == b';' && !points;
        if (sure_commas || (commas && implied)) && !points {
            notes.extend(
                doubtful.map(|cell| format!("{DECIMAL_NOTE}, so the point in {cell} marks thousands")),
            );
            Decimal::Comma
        } else if sure_commas || implied {
            let doubt = |cell| {
                format!(
                    "{DOUBT_NOTE}, so {cell} is read as a fraction; if its point marks thousands, say so (--decimal comma)"
                )
            };
            notes.extend(doubtful.filter(|_| implied).map(doubt));
            Decimal::Either
        } else {
            Decimal::Point
        }
    }

    pub(super) fn line(&self, at: usize) -> u64 {
        1 + count_lines(&self.text.as_bytes()[..at])
    }
}

pub(super) fn is_number(cell: &str) -> bool {
    number::parse(cell.as_bytes(), Style { decimal: Decimal::Either, leading_zeros: true }).is_some()
}

/// Whether a cell is a number or a date, as a name seldom is.
pub(super) fn is_value(cell: &str) -> bool {
    is_number(cell) || is_date(cell)
}

pub(super) fn is_date(cell: &str) -> bool {
    Layout::all(true).any(|layout| Timestamp::parse(cell.as_bytes(), layout).is_some())
}
