//! Makes text that a test printed fit to be shown: of bounded length, and with no hold on the terminal.

use std::borrow::Cow;

const ESCAPE: char = '\x1b';
/// In UTF-8, the first byte of the one-character forms of escapes, such as U+0090.
const C1_LEAD: u8 = 0xc2;

/// `text`, or about `limit` bytes from its two ends, around a line that says how much is left out.
pub(crate) fn shorten(text: &str, limit: usize) -> Cow<'_, str> {
    if text.len() <= limit {
        return text.into();
    }
    let (start, end) = (text.floor_char_boundary(limit / 2), text.ceil_char_boundary(text.len() - limit / 2));
    format!("{}\n[{} bytes left out]\n{}", &text[..start], end - start, &text[end..]).into()
}

/// `text` without terminal escapes.
pub(crate) fn plain(text: &str) -> String {
    filter_escapes(text, false)
}

/// `text` with no terminal escape but its colours, which end with it.
pub(crate) fn only_colours(text: &str) -> String {
    filter_escapes(text, true)
}

/// An escape that is not finished on its line is spelt out, since a terminal would swallow all that follows.
fn filter_escapes(mut text: &str, keep_colours: bool) -> String {
    const RESET: &str = "\x1b[0m";
    // In a debug build, these searches are many times as quick as the loop's.
    if !text.as_bytes().contains(&(ESCAPE as u8)) && !text.as_bytes().contains(&C1_LEAD) {
        return text.to_owned();
    }
    let (mut kept, mut coloured) = (String::with_capacity(text.len()), false);
    while let Some(at) = next_escape(text.as_bytes()) {
        kept.push_str(&text[..at]);
        text = &text[at..];
        let first = text.chars().next().expect("a byte was found");
        let length = if first == ESCAPE { escape_length(text.as_bytes()) } else { None };
        match length.map(|length| &text[..length]) {
            Some(escape) if keep_colours && escape.starts_with("\x1b[") && escape.ends_with('m') => {
                coloured = escape != RESET;
                kept.push_str(escape);
            }
            Some(_) => {}
            None if first.is_control() => kept.extend(first.escape_unicode()),
            None => kept.push(first),
        }
        text = &text[length.unwrap_or(first.len_utf8())..];
    }
    kept + text + if coloured { RESET } else { "" }
}

/// A plain loop, since users run this in a debug build.
fn next_escape(bytes: &[u8]) -> Option<usize> {
    let mut at = 0;
    while at < bytes.len() && bytes[at] != ESCAPE as u8 && bytes[at] != C1_LEAD {
        at += 1;
    }
    (at < bytes.len()).then_some(at)
}

/// The length of the escape at the start of `bytes`, if it is whole.
fn escape_length(bytes: &[u8]) -> Option<usize> {
    let end = |within: fn(&u8) -> bool| bytes[2..].iter().position(|byte| !within(byte)).map(|at| at + 2);
    match bytes.get(1)? {
        b'[' => end(|byte| (b' '..=b'?').contains(byte))
            .filter(|at| (b'@'..=b'~').contains(&bytes[*at]))
            .map(|at| at + 1),
        // These hold a string, such as a link or a title.
        b']' | b'P' | b'X' | b'^' | b'_' => {
            let at = end(|byte| !b"\x07\x1b\n".contains(byte))?;
            match bytes[at..] {
                [0x07, ..] => Some(at + 1),
                [0x1b, b'\\', ..] => Some(at + 2),
                _ => None,
            }
        }
        // These choose a character set, or save and restore the cursor.
        b'(' | b')' => bytes.get(2).filter(|byte| byte.is_ascii_alphanumeric()).map(|_| 3),
        b'7' | b'8' => Some(2),
        _ => None,
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;

    #[test]
    fn whole_escapes_go_and_unfinished_ones_are_spelt_out() {
        for (text, without, coloured) in [
            ("\x1b[1;31mred\x1b[0m £", "red £", "\x1b[1;31mred\x1b[0m £"),
            ("\x1b[8mhidden\x1b[2J\x1b(B", "hidden", "\x1b[8mhidden\x1b[0m"),
            ("\x1b]8;;url\x1b\\link\x1b]8;;\x07", "link", "link"),
            ("\x1bPa\nb\x1b\\", "\\u{1b}Pa\nb\\u{1b}\\", "\\u{1b}Pa\nb\\u{1b}\\"),
            ("\u{90}a\x1b[3", "\\u{90}a\\u{1b}[3", "\\u{90}a\\u{1b}[3"),
        ] {
            assert_eq!((plain(text), only_colours(text)), (without.to_owned(), coloured.to_owned()));
        }
    }

    proptest! {
        #![proptest_config(test_support::seeded(512))]

        #[test]
        fn no_noise_takes_the_next_line(noise in "[\x1b\x07\\[\\]\\\\PX^_(0;mé\u{9d}]{0,12}") {
            let text = format!("{noise}\nthe cause\x07\x1b\\");
            prop_assert!(plain(&text).contains("\nthe cause") && !plain(&text).contains([ESCAPE, '\u{9d}']), "{:?}", plain(&text));
            prop_assert!(anstream::adapter::strip_str(&only_colours(&text)).to_string().contains("\nthe cause"));
        }
    }
}
