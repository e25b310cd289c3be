//! Cuts a line into words and symbols, and a word into runs of one kind.

use super::class::{Kinds, kind};

/// What a token is. A string's keys, in order, are its *shape*.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) enum Key {
    /// Letters and digits, with the sign before a number.
    Word,
    /// One symbol, perhaps repeated.
    Symbol(char),
    Digits,
    Upper,
    Lower,
    Caseless,
}

/// What is being cut.
#[derive(Clone, Copy)]
pub(super) enum Level<'a> {
    /// A whole example; these symbols count as letters.
    Line(&'a [char]),
    /// A word without symbols.
    Word,
}

impl Level<'_> {
    pub(super) fn tokens(self, text: &str) -> impl Iterator<Item = (Key, &str)> {
        let mut at = 0;
        std::iter::from_fn(move || {
            let (key, length) = self.next_token(text, at)?;
            at += length;
            Some((key, &text[at - length..at]))
        })
    }

    /// The key and the size of the token that starts at byte `at`.
    pub(super) fn next_token(self, text: &str, at: usize) -> Option<(Key, usize)> {
        let rest = &text[at..];
        let first = rest.chars().next()?;
        let Level::Line(letters) = self else {
            let (key, run) = match kind(first) {
                Kinds::DIGIT => (Key::Digits, Kinds::DIGIT),
                kind if kind.meets(Kinds::UPPER) => (Key::Upper, Kinds::UPPER | Kinds::MARK),
                kind if kind.meets(Kinds::LOWER) => (Key::Lower, Kinds::LOWER | Kinds::MARK),
                _ => (Key::Caseless, Kinds::CASELESS | Kinds::MARK),
            };
            return Some((key, span(rest, first, |c| kind(c).meets(run))));
        };
        let in_word = |c| !kind(c).is_empty() || letters.contains(&c);
        Some(if in_word(first) || is_sign(text, at) {
            (Key::Word, span(rest, first, in_word))
        } else {
            (Key::Symbol(first), span(rest, first, |c| c == first))
        })
    }
}

/// The size of `first` and the characters after it that `continues` accepts.
fn span(text: &str, first: char, continues: impl Fn(char) -> bool) -> usize {
    let rest = &text[first.len_utf8()..];
    first.len_utf8() + rest.find(|c| !continues(c)).unwrap_or(rest.len())
}

/// Whether byte `at` is a plus or minus that opens a number, and so joins no two things.
fn is_sign(text: &str, at: usize) -> bool {
    let bytes = text.as_bytes();
    matches!(bytes[at], b'+' | b'-')
        && bytes.get(at + 1).is_some_and(u8::is_ascii_digit)
        && (at == 0 || b" \t,;:=([{<|/$".contains(&bytes[at - 1]))
}
