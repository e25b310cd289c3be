//! Compares bytes.

use crosscheck_common::count;

use crate::protocol::difference::{Difference, Excerpt, Row, Span};

const BYTES_PER_ROW: usize = 16;

/// Where the bytes first differ, with a hex dump from there.
pub(crate) fn compare(actual: &[u8], expected: &[u8]) -> Option<Difference> {
    if actual == expected {
        return None;
    }
    let offset = first_difference(actual, expected);
    let mut difference = Difference::saying(format!("first difference at offset {offset:#x} ({offset})"));
    difference.summary.push(if actual.len() == expected.len() {
        format!("both have {}", count(actual.len(), "byte"))
    } else {
        format!("the reference has {}, the actual {}", count(expected.len(), "byte"), actual.len())
    });
    let first_row = offset - offset % BYTES_PER_ROW;
    for start in [first_row, first_row + BYTES_PER_ROW] {
        match (dump(actual, expected, start), dump(expected, actual, start)) {
            (actual, expected) if actual == expected => difference.rows.extend(actual.map(Row::Same)),
            (actual, expected) => difference.rows.push(Row::Changed { actual, expected }),
        }
    }
    if matches!((actual.get(offset), expected.get(offset)), (Some(b'\n'), Some(b'\r'))) {
        difference.hint("the reference has CR where the actual has LF: did a checkout change its line ends?");
    }
    Some(difference)
}

fn first_difference(actual: &[u8], expected: &[u8]) -> usize {
    // Whole blocks go through `memcmp`, which is fast in a debug build too.
    const BLOCK: usize = 4096;
    let blocks = actual.chunks_exact(BLOCK).zip(expected.chunks_exact(BLOCK));
    let start = blocks.take_while(|(a, e)| a == e).count() * BLOCK;
    start + actual[start..].iter().zip(&expected[start..]).take_while(|(a, e)| a == e).count()
}

fn dump(bytes: &[u8], other: &[u8], start: usize) -> Option<Excerpt> {
    let row = bytes.get(start..bytes.len().min(start + BYTES_PER_ROW)).filter(|row| !row.is_empty())?;
    let mut spans = Vec::new();
    for (at, byte) in row.iter().enumerate() {
        spans.push(Span::new(format!("{byte:02x}"), other.get(start + at) != Some(byte)));
        spans.push(Span::new(" ", false));
    }
    let letters: String =
        row.iter().map(|&byte| if byte.is_ascii_graphic() { byte.into() } else { '.' }).collect();
    spans.push(Span::new(format!("{} {letters}", "   ".repeat(BYTES_PER_ROW - row.len())), false));
    Some(Excerpt { place: format!("{start:#010x}"), spans })
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::protocol::render::{Paint, render};

    #[test]
    fn the_failure_shows_the_offset_and_the_bytes() {
        let difference = compare(b"0123456789abcdefPNG\x01", b"0123456789abcdefPNG\x00!").unwrap();
        assert_eq!(
            render(&difference, Paint::Plain),
            "first difference at offset 0x13 (19)\n\
             the reference has 21 bytes, the actual 20\n\
             - reference  + actual\n\
             - 0x00000010 │ 50 4e 47 00 21                                   PNG.!\n\
             + 0x00000010 │ 50 4e 47 01                                      PNG.\n"
        );
    }

    proptest! {
        #![proptest_config(test_support::seeded(50))]

        #[test]
        fn a_changed_or_lost_byte_is_found(length in 1..10_000usize, at: prop::sample::Index) {
            let (expected, at) = (vec![7; length], at.index(length));
            let mut actual = expected.clone();
            prop_assert_eq!(compare(&actual, &expected), None);
            actual[at] = 8;
            let sentence = format!("first difference at offset {at:#x} ({at})");
            prop_assert_eq!(&compare(&actual, &expected).unwrap().summary[0], &sentence);
            prop_assert_eq!(&compare(&actual[..at], &expected).unwrap().summary[0], &sentence);
        }
    }
}
