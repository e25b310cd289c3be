//! Finding the cells of a record. This is the only place that knows the syntax of quotes.

use std::borrow::Cow;
use std::fmt;

/// The syntax of a file.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Syntax {
    pub(crate) separator: u8,
    /// Whether spaces after a separator belong to it.
    pub(crate) spaced: bool,
    /// Whether `\"` is a quote inside quotes.
    pub(crate) backslashes: bool,
}

/// Where a cell is, with its quotes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Span {
    pub(crate) start: u32,
    pub(crate) end: u32,
}

/// A quote out of place.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Fault {
    Unclosed { at: usize },
    AfterQuote { at: usize },
}

/// Reads records from text of less than 4 GiB.
pub(crate) struct Scanner<'a> {
    bytes: &'a [u8],
    syntax: Syntax,
    /// The start of the next record.
    pub(crate) at: usize,
}

impl<'a> Scanner<'a> {
    pub(crate) fn new(bytes: &'a [u8], syntax: Syntax) -> Scanner<'a> {
        Scanner { bytes, syntax, at: 0 }
    }

    pub(crate) fn is_done(&self) -> bool {
        self.at >= self.bytes.len()
    }

    /// Adds the cells of the next record to `spans`, and moves past its line end.
    // Plain loops and indexing: iterators and methods are calls in a debug build.
    #[inline]
    pub(crate) fn record(&mut self, spans: &mut Vec<Span>) -> Result<(), Fault> {
        let Syntax { separator, spaced, .. } = self.syntax;
        let (bytes, length, mut at) = (self.bytes, self.bytes.len(), self.at);
        loop {
            let start = at;
            if at < length && bytes[at] == b'"' {
                at = self.past_quotes(at)?;
                spans.push(Span { start: start as u32, end: at as u32 });
                while at < length && bytes[at] == b' ' && separator != b' ' {
                    at += 1;
                }
            } else {
                while at < length {
                    let byte = bytes[at];
                    if byte == separator || byte == b'\n' || byte == b'\r' {
                        break;
                    }
                    at += 1;
                }
                spans.push(Span { start: start as u32, end: at as u32 });
            }
            if at == length {
                break;
            }
            let byte = bytes[at];
            at += 1;
            if byte == separator {
                while spaced && at < length && bytes[at] == b' ' {
                    at += 1;
                }
            } else if byte == b'\n' || byte == b'\r' {
                at += (byte == b'\r' && at < length && bytes[at] == b'\n') as usize;
                break;
            } else {
                return Err(Fault::AfterQuote { at: at - 1 });
            }
        }
        self.at = at;
        Ok(())
    }

    fn past_quotes(&self, opening: usize) -> Result<usize, Fault> {
        let (bytes, length, mut at) = (self.bytes, self.bytes.len(), opening + 1);
        while at < length {
            at += match bytes[at] {
                b'"' if at + 1 < length && bytes[at + 1] == b'"' => 2,
                b'"' => return Ok(at + 1),
                b'\\' if self.syntax.backslashes => 2,
                _ => 1,
            };
        }
        Err(Fault::Unclosed { at: opening })
    }
}

impl Span {
    pub(crate) fn raw(self, text: &str) -> &str {
        &text[self.start as usize..self.end as usize]
    }

    /// The cell without its quotes.
    pub(crate) fn text(self, text: &str, syntax: Syntax) -> Cow<'_, str> {
        let raw = self.raw(text);
        if !raw.starts_with('"') {
            return Cow::Borrowed(raw);
        }
        let mut bytes = vec![0; raw.len()];
        let length = unquote(raw.as_bytes(), syntax, &mut bytes);
        Cow::Owned(String::from_utf8_lossy(&bytes[..length]).into_owned())
    }
}

/// Copies a quoted cell to `out` without its quotes and escapes, and returns the length.
pub(crate) fn unquote(cell: &[u8], syntax: Syntax, out: &mut [u8]) -> usize {
    let (mut from, mut to, closing) = (1, 0, cell.len() - 1);
    while from < closing {
        let escape = cell[from] == b'\\' && syntax.backslashes && matches!(cell[from + 1], b'"' | b'\\');
        from += (escape || cell[from] == b'"') as usize;
        out[to] = cell[from];
        from += 1;
        to += 1;
    }
    to
}

/// Whether a record is a line of nothing but spaces.
pub(crate) fn is_blank(record: &[Span], text: &str) -> bool {
    matches!(record, [only] if only.raw(text).trim_ascii().is_empty())
}

impl Fault {
    pub(crate) fn at(self) -> usize {
        let (Fault::Unclosed { at } | Fault::AfterQuote { at }) = self;
        at
    }
}

impl fmt::Display for Fault {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Fault::Unclosed { .. } => "a quote opens here and is never closed",
            Fault::AfterQuote { .. } => {
                "text follows a closing quote; inside quotes, write a quote as \"\" or turn on backslash escapes"
            }
        })
    }
}
