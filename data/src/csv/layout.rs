//! Working out from the first lines of a file how it is laid out: separator, title, header and decimal mark.

use super::header;
use super::reader::Reader;
use super::sample::{Record, SEPARATORS, Sample};
use super::scanner::Syntax;
use super::untidy::Untidy;
use crate::error::{Error, Result};
use crate::table::check_names;
use crate::table::column::NULLS;
use crate::value::number::Decimal;
use crate::wording;

/// How a file is laid out.
#[derive(Debug)]
pub(crate) struct Layout {
    pub(crate) syntax: Syntax,
    pub(crate) decimal: Decimal,
    pub(super) is_mark_given: bool,
    pub(super) is_lenient: bool,
    pub(crate) untidy: Untidy,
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

impl Sample<'_> {
    fn layout(self, start: usize, options: &Reader) -> Result<Layout> {
        let mut notes = Vec::new();
        let (names, width, header, body) = match (&options.names, self.records.get(self.header), self.fault) {
            (Some(names), ..) if names.is_empty() => {
                return Err(Error::new("the list of column names is empty"));
            }
            (Some(names), ..) => (names.clone(), names.len(), start, start),
            (None, Some(_), _) if options.has_no_header => {
                (header::numbered(&self)?, self.width(), start, start)
            }
            (None, Some(header), _) => {
                let names = header::names(&self, header, options.is_lenient, &mut notes)
                    .map_err(|error| error.at_line(self.line(header.start)))?;
                (names, header.cells.len(), header.start, header.end)
            }
            (None, None, Some(fault)) => {
                return Err(Error::new(fault.to_string()).at_line(self.line(fault.at())));
            }
            (None, None, None) => return Err(Error::new("the file is empty: it has no header")),
        };
        check_names(names.iter().map(String::as_str)).map_err(|error| error.at_line(self.line(header)))?;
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
            is_mark_given: options.decimal_comma.is_some(),
            is_lenient: options.is_lenient,
            untidy: Untidy::default(),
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
