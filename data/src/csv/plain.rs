//! Scanning eight bytes at a time, where no quote can hide a separator.
//!
//! The loops use bare operators: in a debug build, each iterator step or method would be a call.

use super::scanner::Span;

const ONES: u64 = u64::MAX / 255;
const LOW: u64 = ONES * 0x7f;

/// The number of line ends in `bytes`.
pub(crate) fn count_lines(bytes: &[u8]) -> u64 {
    match count(bytes, b'\n') {
        0 => count(bytes, b'\r'),
        lines => lines,
    }
}

fn count(bytes: &[u8], byte: u8) -> u64 {
    // SAFETY: any eight bytes are a valid `u64`.
    let (before, words, after) = unsafe { bytes.align_to::<u64>() };
    let mut total = before.iter().chain(after).filter(|other| **other == byte).count() as u64;
    // Each byte of `sums` counts the matches in its own place, so it must be emptied before it overflows.
    for block in words.chunks(255) {
        let (mut sums, mut at, length, pattern) = (0, 0, block.len(), ONES * byte as u64);
        while at < length {
            sums += zero_bytes(block[at] ^ pattern) >> 7;
            at += 1;
        }
        total += sums.to_le_bytes().iter().map(|sum| u64::from(*sum)).sum::<u64>();
    }
    total
}

/// The top bit of each byte of `word` that is zero.
#[inline(always)]
fn zero_bytes(word: u64) -> u64 {
    !(((word & LOW) + LOW) | word | LOW)
}

/// The cells of `bytes`, if there are no quotes, and every line has `width` cells and ends with LF or CRLF.
///
/// Unless `keep` is set, they are only checked, and none is returned.
pub(super) fn cells(bytes: &[u8], separator: u8, width: usize, keep: bool) -> Option<Vec<Span>> {
    if bytes.last() != Some(&b'\n') || bytes.contains(&b'"') {
        return None;
    }
    let (size, returns) = (bytes.len(), bytes.contains(&b'\r'));
    let (separators, feeds) = (ONES * separator as u64, ONES * b'\n' as u64);
    let mut spans = Vec::with_capacity(if keep { size / 4 } else { 0 });
    let (mut block, mut start, mut left, mut paired_returns) = (0, 0, width, 0);
    while block < size {
        // A bit for each of the next 64 bytes that ends a cell.
        let (mut ends, mut at) = (0_u64, 0);
        let words = words(bytes, block);
        while at < 8 {
            let found = zero_bytes(words[at] ^ separators) | zero_bytes(words[at] ^ feeds);
            ends |= ((found >> 7).wrapping_mul(0x0102_0408_1020_4080) >> 56) << (8 * at);
            at += 1;
        }
        while ends != 0 {
            let next = block + ends.trailing_zeros() as usize;
            ends &= ends - 1;
            left -= 1;
            if (bytes[next] == b'\n') != (left == 0) {
                return None;
            }
            let mut end = next;
            if left == 0 {
                left = width;
                if returns && end > start && bytes[end - 1] == b'\r' {
                    (end, paired_returns) = (end - 1, paired_returns + 1);
                }
            }
            if keep {
                spans.push(Span { start: start as u32, end: end as u32 });
            }
            start = next + 1;
        }
        block += 64;
    }
    (!returns || paired_returns == count(bytes, b'\r')).then_some(spans)
}

/// The 64 bytes from `start`, filled up with one that is not ASCII, the first in the lowest bits.
#[inline(always)]
fn words(bytes: &[u8], start: usize) -> [u64; 8] {
    let block: [u8; 64] = match bytes[start..].first_chunk() {
        Some(whole) => *whole,
        None => std::array::from_fn(|at| *bytes.get(start + at).unwrap_or(&0xff)),
    };
    // SAFETY: the two arrays have the same size, and any bytes are valid words.
    let words: [u64; 8] = unsafe { std::mem::transmute(block) };
    if cfg!(target_endian = "big") { words.map(u64::swap_bytes) } else { words }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::csv::scanner::{Scanner, Syntax};

    proptest! {
        #![proptest_config(test_support::seeded(500))]

        #[test]
        fn it_finds_what_the_scanner_finds(text in "([aé ]{0,9},[b-]{0,70}\r?\n){0,5}([,\r\n\"]{1,2}x,y\n)?") {
            let syntax = Syntax { separator: b',', spaced: false, backslashes: false };
            let (mut scanner, mut expected) = (Scanner::new(text.as_bytes(), syntax), Vec::new());
            let mut regular = !text.is_empty() && !text.contains('"') && !text.replace("\r\n", "").contains('\r');
            while regular && !scanner.is_done() {
                let before = expected.len();
                regular = scanner.record(&mut expected).is_ok() && expected.len() == before + 2;
            }
            prop_assert_eq!(cells(text.as_bytes(), b',', 2, true), regular.then_some(expected));
            prop_assert_eq!(cells(text.as_bytes(), b',', 2, false).is_some(), regular);
        }
    }
}
