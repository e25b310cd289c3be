//! Splits Rust source into names, strings and punctuation, and drops its comments.
//!
//! It accepts any text, as a boundary must hold in a file that does not compile yet. A parser crate
//! would refuse that file, and would cost every user its build.

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Kind<'a> {
    /// An identifier or keyword. Of `r#name` it is `name`, and of `$crate` it is `crate`.
    Name(&'a str),
    /// What stands between the quotes of a string.
    Text { body: &'a str, raw: bool },
    /// `::`
    Separator,
    /// Any other character. A number, character literal or lifetime is its first.
    Other(char),
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Token<'a> {
    pub(super) kind: Kind<'a>,
    /// Where it starts, from 1.
    pub(super) line: usize,
}

pub(super) fn tokens(source: &str) -> Vec<Token<'_>> {
    let (mut rest, mut line, mut tokens) = (source, 1, Vec::new());
    while let Some(first) = rest.chars().next() {
        let (length, kind) = next(rest, first);
        tokens.extend(kind.map(|kind| Token { kind, line }));
        line += rest[..length].bytes().filter(|&byte| byte == b'\n').count();
        rest = &rest[length..];
    }
    tokens
}

/// The length of what `text` starts with, and its kind unless it is white space or a comment.
fn next(text: &str, first: char) -> (usize, Option<Kind<'_>>) {
    match first {
        _ if first.is_whitespace() || first == '\u{feff}' => (first.len_utf8(), None),
        '/' if text.starts_with("//") => (text.find('\n').unwrap_or(text.len()), None),
        '/' if text.starts_with("/*") => (block_comment(text), None),
        ':' if text.starts_with("::") => (2, Some(Kind::Separator)),
        '$' if name(&text[1..]) == "crate" => ("$crate".len(), Some(Kind::Name("crate"))),
        '"' => string(text),
        '\'' => (character_or_lifetime(text), Some(Kind::Other(first))),
        '0'..='9' => (name(text).len(), Some(Kind::Other(first))),
        _ if in_name(first) => name_or_prefixed(text),
        _ => (first.len_utf8(), Some(Kind::Other(first))),
    }
}

fn in_name(character: char) -> bool {
    character == '_' || character.is_alphanumeric()
}

fn name(text: &str) -> &str {
    &text[..text.find(|character| !in_name(character)).unwrap_or(text.len())]
}

fn name_or_prefixed(text: &str) -> (usize, Option<Kind<'_>>) {
    let word = name(text);
    let after = &text[word.len()..];
    let unhashed = after.trim_start_matches('#');
    let hashes = &after[..after.len() - unhashed.len()];
    match (word, unhashed.strip_prefix('"')) {
        ("r" | "br" | "cr", Some(inside)) => {
            let close = format!("\"{hashes}");
            let (body, rest) = inside.split_once(&close).unwrap_or((inside, ""));
            (text.len() - rest.len(), Some(Kind::Text { body, raw: true }))
        }
        ("r", None) if hashes == "#" => (2 + name(unhashed).len(), Some(Kind::Name(name(unhashed)))),
        ("b" | "c", _) if after.starts_with(['"', '\'']) => (1, None),
        _ => (word.len(), Some(Kind::Name(word))),
    }
}

fn string(text: &str) -> (usize, Option<Kind<'_>>) {
    let end = closing(text, b'"');
    (text.len().min(end + 1), Some(Kind::Text { body: &text[1..end], raw: false }))
}

/// The index of the first `quote` after the opening one that no backslash escapes, else the end.
fn closing(text: &str, quote: u8) -> usize {
    let mut at = 1;
    while at < text.len() && text.as_bytes()[at] != quote {
        at += if text.as_bytes()[at] == b'\\' { 2 } else { 1 };
    }
    at.min(text.len())
}

fn character_or_lifetime(text: &str) -> usize {
    let mut characters = text[1..].chars();
    match (characters.next(), characters.next()) {
        (Some('\\'), _) | (Some(_), Some('\'')) => text.len().min(closing(text, b'\'') + 1),
        // A lifetime's name is an identifier like any other.
        _ => 1,
    }
}

fn block_comment(text: &str) -> usize {
    let (bytes, mut at, mut depth) = (text.as_bytes(), 2, 1);
    while depth > 0 && at < bytes.len() {
        match &bytes[at..] {
            [b'/', b'*', ..] => (depth, at) = (depth + 1, at + 2),
            [b'*', b'/', ..] => (depth, at) = (depth - 1, at + 2),
            _ => at += 1,
        }
    }
    at
}

#[cfg(test)]
mod tests {
    use proptest::collection::vec;
    use proptest::prelude::*;
    use proptest::sample::select;

    use super::*;

    /// Each hides the name `no`, and could lead a careless scanner to swallow what follows.
    const HIDING: &[&str] = &[
        "// no \"\n",
        "/* no /* no */ \" no */",
        "/**/",
        "/*/ no */",
        r#""no \" no""#,
        r#""no \\""#,
        r#"r"no \""#,
        r###"r##"no "# no"##"###,
        r##"br#"no"no"#"##,
        "c\"no\"",
        "\"// no\n/* no\"",
        "'\"'",
        r"'\''",
        r"'\\'",
        "b'\"'",
        "'é'",
        "1no",
    ];

    fn names(source: &str) -> Vec<(&str, usize)> {
        let name = |token: Token<'_>| matches!(token.kind, Kind::Name(_));
        let tokens = tokens(source).into_iter().filter(|token| name(*token));
        tokens
            .map(|Token { kind, line }| (if let Kind::Name(name) = kind { name } else { "" }, line))
            .collect()
    }

    #[test]
    fn raw_names_lifetimes_and_dollar_crate_are_names() {
        let found: Vec<_> = names("r#type &'a $crate::é $crates").into_iter().map(|(name, _)| name).collect();
        assert_eq!(found, ["type", "a", "crate", "é", "crates"]);
    }

    proptest! {
        #![proptest_config(test_support::seeded(512))]

        #[test]
        fn comments_and_literals_hide_names_and_nothing_else(pieces in vec(select(HIDING), 0..8)) {
            let (mut source, mut expected) = (String::new(), Vec::new());
            for piece in pieces {
                source += &format!("{piece} yes ");
                expected.push(("yes", source.matches('\n').count() + 1));
            }
            prop_assert_eq!(names(&source), expected);
        }

        #[test]
        fn any_text_is_accepted(source in r##"[rbc#"'\\/*$:é0 \n]{0,24}"##) {
            prop_assert!(tokens(&source).iter().all(|token| token.line <= source.lines().count()));
        }
    }
}
