//! Strings in their quotes.

use std::fmt::Write;

/// `text` as a JSON string.
pub fn quoted(text: &str) -> String {
    let mut out = String::with_capacity(text.len() + 2);
    push_quoted(&mut out, text);
    out
}

/// Appends `text` as a JSON string. It escapes only what must be escaped.
pub fn push_quoted(out: &mut String, text: &str) {
    let (bytes, mut copied, mut at) = (text.as_bytes(), 0, 0);
    out.push('"');
    // A plain loop, since users run this in a debug build.
    while at < bytes.len() {
        if let byte @ (..b' ' | b'"' | b'\\') = bytes[at] {
            out.push_str(&text[copied..at]);
            copied = at + 1;
            match byte {
                b'"' => out.push_str("\\\""),
                b'\\' => out.push_str("\\\\"),
                b'\n' => out.push_str("\\n"),
                b'\r' => out.push_str("\\r"),
                b'\t' => out.push_str("\\t"),
                0x08 => out.push_str("\\b"),
                0x0c => out.push_str("\\f"),
                _ => _ = write!(out, "\\u{byte:04x}"),
            }
        }
        at += 1;
    }
    out.push_str(&text[copied..]);
    out.push('"');
}

/// The value of the JSON string with which `text` starts, and what follows it.
pub fn split_string(text: &str) -> Option<(String, &str)> {
    let (mut rest, mut value) = (text.strip_prefix('"')?, String::new());
    loop {
        let (bytes, mut at) = (rest.as_bytes(), 0);
        while at < bytes.len() && !matches!(bytes[at], ..b' ' | b'"' | b'\\') {
            at += 1;
        }
        value.push_str(&rest[..at]);
        rest = match bytes.get(at)? {
            b'"' => return Some((value, &rest[at + 1..])),
            b'\\' => split_escape(&rest[at + 1..]).map(|(letter, rest)| {
                value.push(letter);
                rest
            })?,
            _ => return None,
        };
    }
}

/// `text` starts just after a backslash.
fn split_escape(text: &str) -> Option<(char, &str)> {
    let (name, rest) = text.split_at_checked(1)?;
    let letter = match name.as_bytes()[0] {
        same @ (b'"' | b'\\' | b'/') => same.into(),
        b'n' => '\n',
        b'r' => '\r',
        b't' => '\t',
        b'b' => '\x08',
        b'f' => '\x0c',
        b'u' => {
            let (first, rest) = split_unit(rest)?;
            if let Some(letter) = char::from_u32(first.into()) {
                return Some((letter, rest));
            }
            let (second, rest) = split_unit(rest.strip_prefix("\\u")?)?;
            return Some((char::decode_utf16([first, second]).next()?.ok()?, rest));
        }
        _ => return None,
    };
    Some((letter, rest))
}

/// Four hexadecimal digits.
fn split_unit(text: &str) -> Option<(u16, &str)> {
    let (digits, rest) = text.split_at_checked(4).filter(|(digits, _)| !digits.starts_with('+'))?;
    Some((u16::from_str_radix(digits, 16).ok()?, rest))
}
