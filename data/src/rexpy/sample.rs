//! Infers from a sample of many examples, then adds those that the patterns miss, until there are none.

use super::coverage;
use super::examples::Examples;
use super::pattern::Pattern;

/// Enough to show any shape or length that one example in a few hundred has.
const SIZE: usize = 2000;
/// How many missed examples join in a round. More would make the rare ones look common.
const ADDED: usize = 200;
const MAX_ROUNDS: usize = 8;

/// `None` if there are too few examples to gain by it, or the patterns keep missing some.
pub(super) fn infer(
    examples: &Examples<'_>,
    exactly: impl Fn(&Examples<'_>) -> Vec<Pattern>,
) -> Option<Vec<Pattern>> {
    if examples.distinct() < 4 * SIZE {
        return None;
    }
    // Frequent examples come first, and each of the others stands for as many as it takes to be drawn.
    let mut ranked: Vec<(u64, &str, u64)> = examples
        .frequencies
        .iter()
        .map(|(string, frequency)| (hash(string) / frequency, *string, *frequency))
        .collect();
    let (drawn, first_left, _) = ranked.select_nth_unstable(SIZE);
    let share = u64::MAX / first_left.0.max(1);
    let mut sample: Examples<'_> =
        drawn.iter().map(|(_, string, frequency)| (*string, share.max(*frequency))).collect();
    // In the order of memory, which is several times faster to read.
    ranked.sort_unstable_by_key(|(_, string, _)| string.as_ptr());
    for _ in 0..MAX_ROUNDS {
        let patterns = exactly(&sample);
        let regex = coverage::regex(&patterns);
        let mut missed: Vec<_> = ranked.iter().filter(|(_, string, _)| !regex.is_match(*string)).collect();
        if missed.is_empty() {
            return Some(patterns);
        }
        missed.sort_unstable();
        sample
            .frequencies
            .extend(missed.iter().take(ADDED).map(|(_, string, frequency)| (*string, *frequency)));
    }
    None
}

/// The same on every platform and in every run, as the patterns must be.
fn hash(string: &str) -> u64 {
    let mix = |state: u64, word: u64| {
        let product = u128::from(state ^ word) * 0x9e37_79b9_7f4a_7c15;
        (product >> 64) as u64 ^ product as u64
    };
    let (words, rest) = string.as_bytes().as_chunks();
    let state = words.iter().fold(string.len() as u64, |state, word| mix(state, u64::from_le_bytes(*word)));
    mix(mix(state, rest.iter().fold(1, |word, byte| word << 8 | u64::from(*byte))), 0)
}
