//! Working out from the first lines of a file how it is laid out: separator, title, header and decimal mark.

use std::borrow::Cow;

use super::Reader;
use super::plain::count_lines;
use super::scanner::{Fault, Scanner, Span, Syntax, is_blank};
use crate::table::check_names;
use crate::table::column::NULLS;
use crate::value::number::{self, Decimal, Style};
use crate::{Error, Result, Timestamp, wording};

/// The separators that are found without being named, the likeliest first.
pub(super) const SEPARATORS: [u8; 4] = *b",;\t|";
/// How many records are looked at.
pub(super) const SAMPLE_LINES: usize = 200;
const MAX_COLUMNS: usize = 100_000;

/// How a file is laid out.
#[derive(Debug)]
pub(crate) struct Layout {
    pub(crate) syntax: Syntax,
    pub(crate) decimal: Decimal,
    pub(crate) names: Vec<String>,
    /// The cells in a record: more than the names if lines end with a separator.
    pub(crate) width: usize,
    /// Where the header and the first record below it start. They are equal if there is no header.
    pub(crate) header: usize,
    pub(crate) body: usize,
    /// The lines that were skipped as a title, without blank ones and separators that pad them.
    pub(super) title: Vec<String>,
    pub(super) nulls: Vec<String>,
    /// The bytes with which a null can start.
    pub(super) null_starts: [bool; 256],
    pub(super) notes: Vec<String>,
}

/// The first records of a file, under one guess at its syntax.
struct Sample<'a> {
    text: &'a str,
    syntax: Syntax,
    /// Without the blank lines.
    records: Vec<Record>,
    fault: Option<Fault>,
    /// The place of the header in `records`.
    header: usize,
}

struct Record {
    start: usize,
    end: usize,
    cells: Vec<Span>,
}

impl Layout {
    /// Whether the same records mean the same in both files.
    pub(crate) fn reads_like(&self, other: &Layout) -> bool {
        (self.syntax, self.decimal, &self.names, self.width, &self.nulls)
            == (other.syntax, other.decimal, &other.names, other.width, &other.nulls)
    }

    /// `text` is whole lines from the start of a file, and all of them if `complete`.
    pub(crate) fn of(text: &str, complete: bool, options: &Reader) -> Result<Layout> {
        if options.separator.is_some_and(|byte| !byte.is_ascii() || b"\"\r\n".contains(&byte)) {
            return Err(Error::new(
                "the separator must be an ASCII character other than a quote or a line end",
            ));
        }
        let (declared, start) = match (text.as_bytes(), options.skip_rows) {
            (_, Some(lines)) => (None, (0..lines.min(text.len())).fold(0, |at, _| past_line(text, at))),
            ([b's', b'e', b'p', b'=', separator @ (b'\t' | b' ' | b'#'..=b'~'), b'\r' | b'\n', ..], _) => {
                (Some(*separator), past_line(text, 0))
            }
            _ => (None, 0),
        };
        let take = |separator| Sample::best(text, start, complete, separator, options);
        let sample = match options.separator.or(declared) {
            Some(separator) => take(separator),
            None => {
                let present = SEPARATORS[1..].iter().filter(|separator| text.as_bytes().contains(separator));
                let mut best = take(b',');
                for next in present.map(|separator| take(*separator)) {
                    if next.merit() > best.merit() {
                        best = next;
                    }
                }
                best
            }
        };
        sample.layout(start, options)
    }

    /// The places of those of `names` that the file has.
    pub(crate) fn places(&self, names: &[impl AsRef<str>]) -> Vec<usize> {
        let places: foldhash::HashMap<&str, usize> = self.names.iter().map(String::as_str).zip(0..).collect();
        names.iter().filter_map(|name| places.get(name.as_ref()).copied()).collect()
    }
}

fn past_line(text: &str, at: usize) -> usize {
    let Some(end) = text[at..].find(['\n', '\r']) else { return text.len() };
    at + end + if text[at + end..].starts_with("\r\n") { 2 } else { 1 }
}

impl<'a> Sample<'a> {
    /// The best reading with this separator.
    fn best(text: &'a str, start: usize, complete: bool, separator: u8, options: &Reader) -> Sample<'a> {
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
        let mut sample = Sample { text, syntax, records: Vec::new(), fault: None, header: 0 };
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
        if options.skip_rows.is_none() && options.names.is_none() {
            sample.header = sample.below_title().unwrap_or(0);
        }
        sample
    }

    fn cells(&self, record: &'a Record) -> impl Iterator<Item = Cow<'a, str>> + use<'a> {
        let (text, syntax) = (self.text, self.syntax);
        record.cells.iter().map(move |cell| cell.text(text, syntax))
    }

    fn data(&self) -> &[Record] {
        self.records.get(self.header + 1..).unwrap_or_default()
    }

    /// The header's place, if the records above it can only be a title or comments.
    fn below_title(&self) -> Option<usize> {
        let is_title = |record: &Record| {
            record.cells[1..].iter().all(|cell| matches!(cell.raw(self.text).trim(), "" | "\"\""))
        };
        let is_comment = |record: &Record, next: &Record| {
            self.text[record.start..].starts_with("# ") && record.cells.len() != next.cells.len()
        };
        let last = self.records.last()?;
        let place = self.records.iter().position(|record| !is_title(record) && !is_comment(record, last))?;
        let (header, first_row) = (&self.records[place], self.records.get(place + 1));
        if place == 0 || !self.is_header(header) || first_row?.cells.len() != header.cells.len() {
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
        let holds_values = |place: usize| {
            let cells = || rows.iter().filter_map(|row| row.cells.get(place)).map(text);
            2 * cells().filter(|cell| is_value(cell)).count()
                > cells().filter(|cell| !cell.is_empty()).count()
        };
        let has_lone_cells = rows.iter().any(|row| row.cells.len() == 1);
        if above[1..].iter().any(|record| is_number(&text(&record.cells[0]))) {
            return false;
        } else if (0..self.records[header].cells.len()).any(holds_values) {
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

    /// Whether a record names two or more columns, with words.
    fn is_header(&self, record: &Record) -> bool {
        let cells: Vec<_> = self.cells(record).collect();
        let end = cells.iter().rposition(|cell| !cell.trim().is_empty()).map_or(0, |last| last + 1);
        let names = &cells[usize::from(end > 0 && cells[0].is_empty())..end];
        // Years may name columns, but not the first.
        names.len() > 1
            && !is_number(&names[0])
            && check_names(names.iter().map(|name| name.trim())).is_ok()
            && !names.iter().any(|name| is_number(name) && name.len() != 4)
    }

    fn width(&self) -> usize {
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
    fn merit(&self) -> (bool, bool, bool, bool, usize) {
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

    fn decimal(&self, notes: &mut Vec<String>) -> Decimal {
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
                doubtful.map(|cell| format!("decimals have commas, so the point in {cell} marks thousands")),
            );
            Decimal::Comma
        } else if sure_commas || implied {
            Decimal::Either
        } else {
            Decimal::Point
        }
    }

    fn line(&self, at: usize) -> u64 {
        1 + count_lines(&self.text.as_bytes()[..at])
    }

    fn names(&self, header: &Record) -> Result<Vec<String>> {
        let bare = |cell: &Span| !cell.raw(self.text).starts_with('"');
        let name =
            |(cell, text): (&Span, Cow<'_, str>)| if bare(cell) { text.trim().into() } else { text.into() };
        let mut names: Vec<String> = header.cells.iter().zip(self.cells(header)).map(name).collect();
        if names.iter().any(|name| name.contains('\0')) {
            return Err(Error::new("the header holds a zero byte, so this is not text"));
        }
        if names.len() > MAX_COLUMNS {
            return Err(Error::new(format!("the header names more than {MAX_COLUMNS} columns")));
        }
        let unused = |place: usize| {
            let mut cells = self.data().iter().filter_map(|record| record.cells.get(place));
            cells.all(|cell| cell.text(self.text, self.syntax).is_empty())
        };
        while names.len() > 1 && names[names.len() - 1].is_empty() && unused(names.len() - 1) {
            names.pop();
        }
        let unnamed = names.iter().filter(|name| name.is_empty()).count();
        if unnamed > 1 && self.data().first().is_some_and(|next| self.is_header(next)) {
            return Err(Error::new(format!(
                "{unnamed} columns have no name; if the header is further down, say how many rows to skip"
            )));
        }
        // The name that pandas gives, and so the one in constraints that tdda discovered.
        for (place, name) in names.iter_mut().enumerate().filter(|(_, name)| name.is_empty()) {
            *name = format!("Unnamed: {place}");
        }
        Ok(names)
    }

    fn layout(self, start: usize, options: &Reader) -> Result<Layout> {
        let (names, width, header, body) = match (&options.names, self.records.get(self.header), self.fault) {
            (Some(names), ..) if names.is_empty() => {
                return Err(Error::new("the list of column names is empty"));
            }
            (Some(names), ..) => (names.clone(), names.len(), start, start),
            (None, Some(header), _) => {
                let names = self.names(header).map_err(|error| error.at_line(self.line(header.start)))?;
                (names, header.cells.len(), header.start, header.end)
            }
            (None, None, Some(fault)) => {
                return Err(Error::new(fault.to_string()).at_line(self.line(fault.at())));
            }
            (None, None, None) => return Err(Error::new("the file is empty: it has no header")),
        };
        check_names(names.iter().map(String::as_str)).map_err(|error| error.at_line(self.line(header)))?;
        let mut notes = Vec::new();
        if self.header > 0 {
            let title = wording::shown(self.text[self.records[0].start..self.records[0].end].trim_end(), 40);
            notes.push(format!(
                "took line {} as the header, and skipped the title \"{title}\"",
                self.line(header)
            ));
        }
        let is_empty = |record: &&Record| {
            record.cells.len() > 1 && record.cells.iter().all(|cell| cell.start == cell.end)
        };
        if let Some(empty) = self.data().iter().find(is_empty) {
            notes.push(format!(
                "line {} has only separators, and is read as a row of nulls",
                self.line(empty.start)
            ));
        }
        let decimal = match options.decimal_comma {
            Some(true) => Decimal::Comma,
            None if self.syntax.separator != b',' => self.decimal(&mut notes),
            _ => Decimal::Point,
        };
        let nulls = options.nulls.clone().unwrap_or_else(|| NULLS.map(String::from).into());
        let mut null_starts = [false; 256];
        nulls
            .iter()
            .filter_map(|null| null.bytes().next())
            .for_each(|byte| null_starts[usize::from(byte)] = true);
        let line = |record: &Record| {
            self.text[record.start..record.end]
                .trim()
                .trim_end_matches(char::from(self.syntax.separator))
                .to_owned()
        };
        let title = self.records[..self.header].iter().map(line).filter(|line| !line.is_empty()).collect();
        Ok(Layout {
            syntax: self.syntax,
            decimal,
            names,
            width,
            header,
            body,
            title,
            nulls,
            null_starts,
            notes,
        })
    }
}

fn is_number(cell: &str) -> bool {
    number::parse(cell.as_bytes(), Style { decimal: Decimal::Either, leading_zeros: true }).is_some()
}

/// Whether a cell is a number or a date, as a name seldom is.
fn is_value(cell: &str) -> bool {
    is_number(cell) || cell.parse::<Timestamp>().is_ok()
}
