//! From text to a tree, in one pass.

use std::borrow::Cow;
use std::fmt;

use super::node::{Item, Kind, Node};
use super::string::split_string;

/// The deepest nesting that is read.
const MAX_DEPTH: usize = 128;

/// Why a text is not JSON.
#[derive(Debug, PartialEq, Eq)]
pub struct SyntaxError {
    pub cause: String,
    /// From 1.
    pub line: usize,
    /// In characters, from 1.
    pub column: usize,
}

impl fmt::Display for SyntaxError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} at line {} column {}", self.cause, self.line, self.column)
    }
}

impl std::error::Error for SyntaxError {}

impl<'a> Node<'a> {
    /// Parses a document. An object may not have a key twice: one of the two would be dropped in silence.
    pub fn parse(text: &'a str) -> Result<Node<'a>, SyntaxError> {
        document(text, |_| false)
    }

    /// As [`parse`](Self::parse), but a key that starts with `#` is a comment, and may be repeated.
    pub fn parse_with_comments(text: &'a str) -> Result<Node<'a>, SyntaxError> {
        document(text, |key| key.starts_with('#'))
    }

    /// As [`parse`](Self::parse), but any key may be repeated.
    pub fn parse_with_repeats(text: &'a str) -> Result<Node<'a>, SyntaxError> {
        document(text, |_| true)
    }
}

pub(super) fn document(text: &str, may_repeat: fn(&str) -> bool) -> Result<Node<'_>, SyntaxError> {
    let text = text.strip_prefix('\u{feff}').unwrap_or(text);
    let mut parser = Parser { text, bytes: text.as_bytes(), at: 0, may_repeat };
    let root = parser.value(0)?;
    match parser.after_space() {
        None => Ok(root),
        Some(_) => Err(parser.error("trailing characters")),
    }
}

struct Parser<'a> {
    text: &'a str,
    bytes: &'a [u8],
    at: usize,
    may_repeat: fn(&str) -> bool,
}

// Plain loops and indices throughout: users run this in a debug build.
impl<'a> Parser<'a> {
    fn error(&self, cause: &str) -> SyntaxError {
        let before = &self.text[..self.text.floor_char_boundary(self.at)];
        let line = &before[before.rfind('\n').map_or(0, |end| end + 1)..];
        SyntaxError {
            cause: if self.at < self.text.len() { cause } else { "the text ends too soon" }.into(),
            line: before.matches('\n').count() + 1,
            column: line.chars().count() + 1,
        }
    }

    #[inline(always)]
    fn peek(&self) -> Option<u8> {
        if self.at < self.bytes.len() { Some(self.bytes[self.at]) } else { None }
    }

    fn after_space(&mut self) -> Option<u8> {
        while let Some(b' ' | b'\t' | b'\n' | b'\r') = self.peek() {
            self.at += 1;
        }
        self.peek()
    }

    fn takes(&mut self, word: &str) -> bool {
        let found = self.text[self.at..].starts_with(word);
        self.at += if found { word.len() } else { 0 };
        found
    }

    fn value(&mut self, depth: usize) -> Result<Node<'a>, SyntaxError> {
        let (first, start, mut items) = (self.after_space(), self.at, Vec::new());
        if depth > MAX_DEPTH {
            return Err(self.error(&format!("it is nested more than {MAX_DEPTH} deep")));
        }
        let kind = match first {
            Some(b'"') => Kind::String(self.string()?),
            Some(b'[') => {
                items = self.items(b']', depth)?;
                Kind::Array
            }
            Some(b'{') => {
                items = self.items(b'}', depth)?;
                Kind::Object(self.order(&items)?)
            }
            Some(b'-') if self.takes("-Infinity") => Kind::NonFinite,
            Some(b'-' | b'0'..=b'9') => self.number()?,
            _ if self.takes("null") || self.takes("true") || self.takes("false") => Kind::Word,
            _ if self.takes("NaN") || self.takes("Infinity") => Kind::NonFinite,
            _ => return Err(self.error("expected value")),
        };
        Ok(Node { text: &self.text[start..self.at], kind, items })
    }

    /// The items from an opening bracket to `close`.
    fn items(&mut self, close: u8, depth: usize) -> Result<Vec<Item<'a>>, SyntaxError> {
        let mut items = Vec::new();
        self.at += 1;
        while self.after_space() != Some(close) {
            if !items.is_empty() {
                if self.peek() != Some(b',') {
                    return Err(self.error(&format!("expected `,` or `{}`", char::from(close))));
                }
                self.at += 1;
                if self.after_space() == Some(close) {
                    return Err(self.error("trailing comma"));
                }
            }
            let (name, name_text) =
                if close == b'}' { self.name()? } else { ("".into(), &self.text[self.at..self.at]) };
            items.push(Item { name, name_text, value: self.value(depth + 1)? });
        }
        self.at += 1;
        Ok(items)
    }

    /// A key and its text. Steps over the colon too.
    fn name(&mut self) -> Result<(Cow<'a, str>, &'a str), SyntaxError> {
        if self.peek() != Some(b'"') {
            return Err(self.error("key must be a string"));
        }
        let start = self.at;
        let name = (self.string()?, &self.text[start..self.at]);
        if self.after_space() != Some(b':') {
            return Err(self.error("expected `:`"));
        }
        self.at += 1;
        Ok(name)
    }

    fn order(&mut self, items: &[Item<'a>]) -> Result<Vec<usize>, SyntaxError> {
        let mut order: Vec<usize> = (0..items.len()).collect();
        order.sort_by_key(|&at| &items[at].name);
        for pair in order.windows(2) {
            let (first, second) = (&items[pair[0]], &items[pair[1]]);
            if first.name == second.name && !(self.may_repeat)(&first.name) {
                self.at = second.name_text.as_ptr().addr() - self.text.as_ptr().addr();
                return Err(self.error(&format!("the key {} is given twice", second.name_text)));
            }
        }
        Ok(order)
    }

    fn string(&mut self) -> Result<Cow<'a, str>, SyntaxError> {
        let (start, mut has_escape) = (self.at, false);
        loop {
            self.at += 1;
            match self.peek() {
                Some(b'"') => break,
                Some(b'\\') => (self.at, has_escape) = (self.at + 1, true),
                None | Some(..b' ') => return Err(self.error("a line end or control character in a string")),
                Some(_) => {}
            }
        }
        self.at += 1;
        if !has_escape {
            return Ok(self.text[start + 1..self.at - 1].into());
        }
        split_string(&self.text[start..self.at]).map(|(text, _)| Cow::Owned(text)).ok_or_else(|| {
            self.at = start;
            self.error("invalid escape in a string")
        })
    }

    fn number(&mut self) -> Result<Kind<'a>, SyntaxError> {
        self.at += usize::from(self.peek() == Some(b'-'));
        let start = self.at;
        if self.digits()? > 1 && self.bytes[start] == b'0' {
            self.at = start;
            return Err(self.error("invalid number"));
        }
        if let Some(b'.') = self.peek() {
            self.at += 1;
            self.digits()?;
        }
        if let Some(b'e' | b'E') = self.peek() {
            self.at += 1;
            self.at += usize::from(matches!(self.peek(), Some(b'+' | b'-')));
            self.digits()?;
        }
        Ok(Kind::Number)
    }

    /// Steps over at least one digit, and says over how many.
    fn digits(&mut self) -> Result<usize, SyntaxError> {
        let start = self.at;
        while let Some(b'0'..=b'9') = self.peek() {
            self.at += 1;
        }
        if self.at == start { Err(self.error("invalid number")) } else { Ok(self.at - start) }
    }
}
