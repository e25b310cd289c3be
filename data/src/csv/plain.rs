//! Scanning 64 bytes at a time, where no quote can hide a separator.
//!
//! The loops use bare operators: in a debug build, each iterator step or method would be a call.

use super::scanner::Span;

const ONES: u64 = u64::MAX / 255;

/// The number of line ends in `bytes`.
pub(crate) fn count_lines(bytes: &[u8]) -> u64 {
    match count(bytes, b'\n') {
        0 => count(bytes, b'\r'),
        lines => lines,
    }
}

fn count(bytes: &[u8], byte: u8) -> u64 {
    let (blocks, size, mut start, mut total) = (Blocks::of(bytes), bytes.len(), 0, 0);
    while start < size {
        total += mask(blocks.at(start), byte).count_ones() as u64;
        start += 64;
    }
    total
}

/// The cells of `bytes`, if there are no quotes, and every line has `width` cells and ends with LF or CRLF.
///
/// Unless `keep` is set, they are only checked, and none is returned.
pub(super) fn cells(bytes: &[u8], separator: u8, width: usize, keep: bool) -> Option<Vec<Span>> {
    let (blocks, size) = (Blocks::of(bytes), bytes.len());
    let mut spans = Vec::with_capacity(if keep { size / 4 } else { 0 });
    let (mut base, mut start, mut separators_so_far, mut carried_return) = (0, 0, 0, 0);
    while base < size {
        let block = blocks.at(base);
        let (separators, feeds, returns) = (mask(block, separator), mask(block, b'\n'), mask(block, b'\r'));
        let after_returns = returns << 1 | carried_return;
        if mask(block, b'"') != 0 || after_returns & !feeds != 0 {
            return None;
        }
        carried_return = returns >> 63;
        let (mut lines, mut uncounted) = (feeds, separators);
        while lines != 0 {
            let through_line = lines ^ (lines - 1);
            if separators_so_far + (uncounted & through_line).count_ones() as usize + 1 != width {
                return None;
            }
            (lines, uncounted, separators_so_far) = (lines & !through_line, uncounted & !through_line, 0);
        }
        separators_so_far += uncounted.count_ones() as usize;
        let mut ends = if keep { separators | feeds } else { 0 };
        while ends != 0 {
            let place = ends.trailing_zeros();
            let next = base as u32 + place;
            spans.push(Span { start, end: next - (after_returns >> place & 1) as u32 });
            (start, ends) = (next + 1, ends & (ends - 1));
        }
        base += 64;
    }
    bytes.ends_with(b"\n").then_some(spans)
}

/// Bytes in blocks of 64. The last is filled up with a byte that is not ASCII.
struct Blocks<'a> {
    whole: &'a [[u8; 64]],
    last: [u8; 64],
}

impl Blocks<'_> {
    fn of(bytes: &[u8]) -> Blocks<'_> {
        let ((whole, rest), mut last) = (bytes.as_chunks(), [0xff; 64]);
        last[..rest.len()].copy_from_slice(rest);
        Blocks { whole, last }
    }

    #[inline(always)]
    fn at(&self, start: usize) -> &[u8; 64] {
        if start / 64 < self.whole.len() { &self.whole[start / 64] } else { &self.last }
    }
}

/// A bit for each place of `byte` in `block`, the first lowest.
// Assembly, because each intrinsic is a call in a debug build.
#[cfg(all(target_arch = "x86_64", target_feature = "sse2", not(miri)))]
#[inline(always)]
fn mask(block: &[u8; 64], byte: u8) -> u64 {
    let found: u64;
    // SAFETY: the target has SSE2, only the 64 bytes of `block` are read, by loads that need no alignment,
    // and every register that is written is declared.
    unsafe {
        std::arch::asm!(
            "movq {wanted}, {found}",
            "punpcklqdq {wanted}, {wanted}",
            ".irp offset, 48, 32, 16, 0",
            "movdqu {piece}, [{block} + \\offset]",
            "pcmpeqb {piece}, {wanted}",
            "pmovmskb {bits:e}, {piece}",
            "shl {found}, 16",
            "or {found}, {bits}",
            ".endr",
            block = in(reg) block,
            found = inout(reg) ONES * byte as u64 => found,
            wanted = out(xmm_reg) _,
            piece = out(xmm_reg) _,
            bits = out(reg) _,
            options(pure, readonly, nostack),
        );
    }
    found
}

#[cfg(not(all(target_arch = "x86_64", target_feature = "sse2", not(miri))))]
use self::portable_mask as mask;

#[cfg(any(test, not(all(target_arch = "x86_64", target_feature = "sse2", not(miri)))))]
#[inline(always)]
fn portable_mask(block: &[u8; 64], byte: u8) -> u64 {
    const LOW: u64 = ONES * 0x7f;
    let (words, mut found, mut at) = (block.as_chunks::<8>().0, 0, 0);
    while at < 8 {
        let word = u64::from_le_bytes(words[at]) ^ (ONES * byte as u64);
        let zeros = !(((word & LOW) + LOW) | word | LOW) >> 7;
        // The product gathers the low bit of each byte in its top byte.
        found |= zeros.wrapping_mul(0x0102_0408_1020_4080) >> 56 << (8 * at);
        at += 1;
    }
    found
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::csv::scanner::{Scanner, Syntax};

    proptest! {
        #![proptest_config(test_support::seeded(500))]

        #[test]
        fn a_mask_marks_each_place_of_a_byte(text in "[,\n\0é]{0,150}", start in 0_usize..2) {
            let bytes = text.as_bytes();
            prop_assert_eq!(count(bytes, 0), text.matches('\0').count() as u64);
            let block = Blocks::of(bytes).at(start.min(bytes.len() / 64) * 64).to_owned();
            let expected = block.iter().rev().fold(0, |mask, byte| mask << 1 | u64::from(*byte == b','));
            prop_assert_eq!((mask(&block, b','), portable_mask(&block, b',')), (expected, expected));
        }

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
