//! Cuts source text into words, literals, marks and bracketed groups.
//!
//! The compiler's own lexer would read every file as this crate's edition, and stop the build on what it refuses.

use std::ops::Range;

pub(super) struct Token<'a> {
    /// A group's text includes its brackets.
    pub(super) text: &'a str,
    pub(super) start: usize,
}

impl<'a> Token<'a> {
    pub(super) fn is_group(&self, opening: char) -> bool {
        self.text.len() > 1 && self.text.starts_with(opening)
    }

    /// What stands between a group's brackets.
    pub(super) fn inside(&self) -> Vec<Token<'a>> {
        let text = self.text.get(1..self.text.len() - 1).unwrap_or_default();
        split(text, self.start + 1)
    }

    pub(super) fn range(&self) -> Range<usize> {
        self.start..self.start + self.text.len()
    }
}

/// `offset` is where `text` starts in its file. A group that is never closed is left out.
pub(super) fn split(text: &str, offset: usize) -> Vec<Token<'_>> {
    let (bytes, mut tokens) = (text.as_bytes(), Vec::new());
    let (mut at, mut start, mut depth) = (0, 0, 0_usize);
    while at < bytes.len() {
        if depth == 0 {
            start = at;
        }
        let (length, is_token) = next(&text[at..]);
        match bytes[at] {
            b'(' | b'[' | b'{' => depth += 1,
            b')' | b']' | b'}' => depth = depth.saturating_sub(1),
            _ => {}
        }
        at += length;
        if depth == 0 && is_token {
            tokens.push(Token { text: &text[start..at], start: offset + start });
        }
    }
    tokens
}

/// The length of what `text` starts with, and whether that is more than space or a comment.
fn next(text: &str) -> (usize, bool) {
    let bytes = text.as_bytes();
    match bytes {
        [b' ' | b'\t' | b'\r' | b'\n', ..] => (1, false),
        [b'/', b'/', ..] => (text.find('\n').unwrap_or(text.len()), false),
        [b'/', b'*', ..] => (block_comment(bytes), false),
        [b'"', ..] | [b'\'', b'\\', ..] => (quoted(bytes), true),
        [b'\'', ..] => {
            let end = 1 + text[1..].chars().next().map_or(0, char::len_utf8);
            // Otherwise it starts a lifetime.
            (if bytes.get(end) == Some(&b'\'') { end + 1 } else { 1 }, true)
        }
        _ => (word(text).max(1), true),
    }
}

/// A raw string or raw identifier counts as one word.
fn word(text: &str) -> usize {
    let (bytes, mut end) = (text.as_bytes(), 0);
    while end < bytes.len() && matches!(bytes[end], b'a'..=b'z' | b'A'..=b'Z' | b'0'..=b'9' | b'_' | 0x80..) {
        end += 1;
    }
    if !matches!(&bytes[..end], b"r" | b"br" | b"cr") {
        return end;
    }
    let hashes = bytes[end..].iter().take_while(|byte| **byte == b'#').count();
    let rest = &text[end + hashes..];
    match rest.strip_prefix('"') {
        Some(inside) => {
            let closing = format!("\"{}", "#".repeat(hashes));
            inside.find(&closing).map_or(text.len(), |at| text.len() - inside.len() + at + closing.len())
        }
        None if hashes == 1 => end + 1 + rest.len() - rest.trim_start_matches(is_letter).len(),
        None => end,
    }
}

fn is_letter(letter: char) -> bool {
    letter.is_alphanumeric() || letter == '_'
}

fn quoted(bytes: &[u8]) -> usize {
    let mut at = 1;
    while at < bytes.len() && bytes[at] != bytes[0] {
        at += if bytes[at] == b'\\' { 2 } else { 1 };
    }
    bytes.len().min(at + 1)
}

fn block_comment(bytes: &[u8]) -> usize {
    let (mut at, mut depth) = (2, 1);
    while at < bytes.len() && depth > 0 {
        (at, depth) = match &bytes[at..] {
            [b'/', b'*', ..] => (at + 2, depth + 1),
            [b'*', b'/', ..] => (at + 2, depth - 1),
            _ => (at + 1, depth),
        };
    }
    at
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    const TOKENS: [&str; 11] = [
        "größe",
        "r#fn",
        "#",
        "'}'",
        "'\\''",
        "'é'",
        "\"a\\\"}\"",
        "br##\"\"#)\"##",
        "{ '{' /* } */ }",
        "(&'a [u8])",
        "[]",
    ];
    const GAPS: [&str; 3] = [" ", " // \"{\r\n", " /* /* ' */ ( */"];

    proptest! {
        #![proptest_config(test_support::seeded(300))]

        #[test]
        fn tokens_are_found_where_they_were_put(
            parts in prop::collection::vec((prop::sample::select(&TOKENS[..]), prop::sample::select(&GAPS[..])), 0..8),
        ) {
            let text: String = parts.iter().flat_map(|(token, gap)| [*token, *gap]).collect();
            let found: Vec<&str> = super::split(&text, 0).iter().map(|token| &text[token.range()]).collect();
            prop_assert_eq!(found, parts.iter().map(|part| part.0).collect::<Vec<_>>());
        }

        #[test]
        fn no_text_makes_it_panic(text in "[rb#\"'\\\\/*(){é \n]{0,12}") {
            super::split(&text, 0).iter().for_each(|token| drop(token.inside()));
        }
    }
}
