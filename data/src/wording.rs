//! Small pieces of messages, which keep them short whatever the data holds.

use std::fmt::{Display, Write};

pub(crate) use crosscheck_common::count;

/// The most items that a list names.
const LISTED: usize = 10;

/// `a, b, c and 7 more`.
pub(crate) fn list<T: Display>(items: impl IntoIterator<Item = T>) -> String {
    let mut items = items.into_iter();
    let first: Vec<String> = items.by_ref().take(LISTED).map(|item| shown(&item.to_string(), 80)).collect();
    match items.count() {
        0 => first.join(", "),
        rest => format!("{} and {rest} more", first.join(", ")),
    }
}

/// At most about `width` characters of `text`, on one line, with invisible ones spelled out.
pub(crate) fn shown(text: &str, width: usize) -> String {
    let mut shown = String::new();
    for (index, character) in text.chars().enumerate() {
        match character {
            _ if index == width => return shown + "…",
            '"' | '\'' | '\\' => shown.push(character),
            _ => write!(shown, "{}", character.escape_debug()).expect("a String takes anything"),
        }
    }
    shown
}
