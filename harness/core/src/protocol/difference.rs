//! What a comparison found, as plain data that both the terminal and the HTML report can show.

use crosscheck_common::{json_enum, json_struct};

use super::picture::Picture;

/// The most changed rows that a difference holds. The rest are only counted.
pub(crate) const MAX_ROWS: usize = 12;

/// How an actual value differs from its reference. It stays small however large they are.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Difference {
    /// What differs, a sentence each.
    pub(crate) summary: Vec<String>,
    /// For a table, its column names; each span of an excerpt is then one cell. Otherwise empty.
    pub(crate) columns: Vec<String>,
    /// The first differences, side by side.
    pub(crate) rows: Vec<Row>,
    /// For a matrix, where it differs.
    pub(crate) picture: Option<Picture>,
    /// Likely causes, and what was left out.
    pub(crate) hints: Vec<String>,
}

/// One row of a side-by-side view.
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Row {
    /// Context: the same on both sides.
    Same(Excerpt),
    /// A change. A side is `None` where only the other has this row.
    Changed { actual: Option<Excerpt>, expected: Option<Excerpt> },
    /// Rows were left out here.
    Gap,
}

/// One side of a row.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Excerpt {
    /// A line or row number, a JSON path or a byte offset.
    pub(crate) place: String,
    pub(crate) spans: Vec<Span>,
}

/// A piece of an excerpt, already shortened and with its invisible characters spelled out.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Span {
    pub(crate) text: String,
    /// This piece is what differs.
    pub(crate) marked: bool,
}

impl Difference {
    /// A difference that one sentence describes.
    pub(crate) fn saying(sentence: impl Into<String>) -> Difference {
        Difference { summary: vec![sentence.into()], ..Difference::default() }
    }

    /// Adds a hint, unless it is there already.
    pub(crate) fn hint(&mut self, hint: impl Into<String>) {
        let hint = hint.into();
        if !self.hints.contains(&hint) {
            self.hints.push(hint);
        }
    }
}

impl Span {
    pub(crate) fn new(text: impl Into<String>, marked: bool) -> Span {
        Span { text: text.into(), marked }
    }
}

/// `text` with each character that a terminal would hide, or act on, spelled out.
pub(crate) fn visible(text: &str) -> String {
    spell(text, is_hidden)
}

/// Like [`visible`], for text that differs: accents that join the letter before are spelled out too.
pub(crate) fn visible_in_full(text: &str) -> String {
    spell(text, |c| is_hidden(c) || is_combining(c))
}

fn spell(text: &str, needs_spelling: impl Fn(char) -> bool) -> String {
    let mut shown = String::with_capacity(text.len());
    for c in text.chars() {
        match c {
            '\t' => shown.push('→'),
            '\n' => shown.push('␊'),
            '\r' => shown.push('␍'),
            c if needs_spelling(c) => shown.push_str(&format!("<U+{:04X}>", u32::from(c))),
            c => shown.push(c),
        }
    }
    shown
}

fn is_hidden(c: char) -> bool {
    c.is_control()
        || (c.is_whitespace() && c != ' ')
        || matches!(c, '\u{ad}' | '\u{34f}' | '\u{61c}' | '\u{180e}' | '\u{200b}'..='\u{200f}'
            | '\u{202a}'..='\u{202e}' | '\u{2060}'..='\u{206f}' | '\u{3164}' | '\u{fe00}'..='\u{fe0f}'
            | '\u{feff}' | '\u{e0000}'..='\u{e01ef}')
}

/// Whether `c` is a mark that decomposed Unicode text puts after its letter.
pub(crate) fn is_combining(c: char) -> bool {
    matches!(c, '\u{300}'..='\u{36f}' | '\u{1160}'..='\u{11ff}' | '\u{1ab0}'..='\u{1aff}'
        | '\u{1dc0}'..='\u{1dff}' | '\u{3099}' | '\u{309a}')
}

/// At most the first `head` and last `tail` characters of `text`, with `…` for the rest.
pub(crate) fn clip(text: &str, head: usize, tail: usize) -> String {
    if text.chars().nth(head + tail + 1).is_none() {
        return text.to_owned();
    }
    let start = text.char_indices().nth(head).map_or(0, |(at, _)| at);
    let end = text.char_indices().rev().take(tail).last().map_or(text.len(), |(at, _)| at);
    format!("{}…{}", &text[..start], &text[end..])
}

json_struct!(Difference { summary, columns, rows, picture, hints });
json_enum!(Row { Same(excerpt), Changed { actual, expected }, Gap });
json_struct!(Excerpt { place, spans });
json_struct!(Span { text, marked });
