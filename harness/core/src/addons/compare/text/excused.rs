//! Decides whether two lines differ only in parts that a pattern or the tolerance excuses.

use std::collections::{BTreeMap, BTreeSet};
use std::ops::Range;
use std::sync::Arc;

use super::pattern::Pattern;
use crate::addons::compare::number::{Tolerance, numbers_in};

/// The steps that the search may take for one pair of lines: this many, and more for each byte.
/// Past that the lines count as different, so the limit can never cause a false pass.
const BASE_WORK: usize = 1_000_000;
const WORK_PER_BYTE: usize = 50;

/// Why a part may differ.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(super) enum Excuse {
    Pattern(usize),
    Number,
}

/// The parts of one line, in order and apart, as a search from the left finds them.
pub(super) fn excused_parts(
    line: &str,
    patterns: &[Arc<Pattern>],
    tolerance: Option<Tolerance>,
) -> Vec<(Range<usize>, Excuse)> {
    let mut found = Vec::new();
    for (index, pattern) in patterns.iter().enumerate() {
        found.extend(pattern.matches(line).into_iter().map(|range| (range, Excuse::Pattern(index))));
    }
    if tolerance.is_some() {
        found.extend(numbers_in(line).into_iter().map(|range| (range, Excuse::Number)));
    }
    found.sort_by_key(|(range, excuse)| (range.start, *excuse));
    let mut end = 0;
    found.retain(|(range, _)| {
        let is_apart = range.start >= end;
        if is_apart {
            end = range.end;
        }
        is_apart
    });
    found
}

/// Whether the lines can be cut into pieces that are each equal or excused.
pub(super) fn explains(
    actual: &str,
    expected: &str,
    patterns: &[Arc<Pattern>],
    tolerance: Option<Tolerance>,
) -> bool {
    if patterns.is_empty() && tolerance.is_none() {
        return false;
    }
    if plainly_explains(actual, expected, patterns, tolerance) {
        return true;
    }
    let on_both: Vec<&Pattern> =
        patterns.iter().map(Arc::as_ref).filter(|it| it.is_in(actual) && it.is_in(expected)).collect();
    if on_both.is_empty() {
        // A pattern that matches one side only may have covered a number there.
        return !patterns.is_empty() && plainly_explains(actual, expected, &[], tolerance);
    }
    agree_elsewhere(actual, expected, &on_both, tolerance) && search(actual, expected, &on_both, tolerance)
}

/// Whether the bytes that no part can hold are the same. This spares most lines that differ the search.
fn agree_elsewhere(
    actual: &str,
    expected: &str,
    patterns: &[&Pattern],
    tolerance: Option<Tolerance>,
) -> bool {
    let mut may_differ = [false; 256];
    patterns.iter().for_each(|pattern| pattern.mark_bytes(&mut may_differ));
    if tolerance.is_some() {
        b"0123456789+-.eE".iter().for_each(|&byte| may_differ[usize::from(byte)] = true);
    }
    let is_fixed = |byte: &u8| !may_differ[usize::from(*byte)];
    actual.bytes().filter(is_fixed).eq(expected.bytes().filter(is_fixed))
}

/// The usual case, in one pass: each line's own parts pair up.
fn plainly_explains(
    actual: &str,
    expected: &str,
    patterns: &[Arc<Pattern>],
    tolerance: Option<Tolerance>,
) -> bool {
    let (left, right) =
        (excused_parts(actual, patterns, tolerance), excused_parts(expected, patterns, tolerance));
    if left.len() != right.len() {
        return false;
    }
    let (mut a, mut e) = (0, 0);
    for ((left, excuse), (right, other)) in left.into_iter().zip(right) {
        if excuse != other || actual[a..left.start] != expected[e..right.start] {
            return false;
        }
        (a, e) = (left.end, right.end);
        if excuse == Excuse::Number
            && !tolerance.is_some_and(|it| it.accepts(&actual[left], &expected[right]))
        {
            return false;
        }
    }
    actual[a..] == expected[e..]
}

/// Tries every way of cutting the lines, for matches that overlap or could be shorter.
fn search(actual: &str, expected: &str, patterns: &[&Pattern], tolerance: Option<Tolerance>) -> bool {
    let numbers = |line| -> BTreeMap<usize, usize> {
        let found = tolerance.map(|_| numbers_in(line)).unwrap_or_default();
        found.into_iter().map(|range| (range.start, range.end)).collect()
    };
    let (actual_numbers, expected_numbers) = (numbers(actual), numbers(expected));
    let limit = BASE_WORK + WORK_PER_BYTE * (actual.len() + expected.len());
    let mut work = 0;
    let [mut in_actual, mut in_expected] =
        [actual, expected].map(|line| Vec::from_iter(patterns.iter().map(|it| it.scanner(line))));
    // For each position in `actual`, the positions in `expected` up to which the lines agree.
    let mut reached = BTreeMap::from([(0, BTreeSet::from([0]))]);
    while let Some((a, mut partners)) = reached.pop_first() {
        let ends: Vec<Vec<usize>> = in_actual.iter_mut().map(|it| it.ends(a, &mut work)).collect();
        let mut others = vec![BTreeSet::new(); patterns.len()];
        let letter = actual[a..].chars().next();
        while let Some(e) = partners.pop_first() {
            work += 1;
            if work > limit {
                return false;
            }
            if letter == expected[e..].chars().next() {
                let Some(length) = letter.map(char::len_utf8) else { return true };
                reached.entry(a + length).or_default().insert(e + length);
            }
            if let (Some(&a_end), Some(&e_end)) = (actual_numbers.get(&a), expected_numbers.get(&e))
                && tolerance.is_some_and(|it| it.accepts(&actual[a..a_end], &expected[e..e_end]))
            {
                reached.entry(a_end).or_default().insert(e_end);
            }
            for (index, scanner) in
                in_expected.iter_mut().enumerate().filter(|(index, _)| !ends[*index].is_empty())
            {
                let found = scanner.ends(e, &mut work);
                // An empty match in `actual` moves on in `expected` alone.
                if ends[index][0] == a {
                    partners.extend(found.iter().filter(|&&end| end > e));
                }
                others[index].extend(found);
            }
        }
        for (ends, others) in ends.iter().zip(&others).filter(|(_, others)| !others.is_empty()) {
            work += ends.len() * others.len();
            if work > limit {
                return false;
            }
            for &end in ends.iter().filter(|&&end| end > a) {
                reached.entry(end).or_default().extend(others);
            }
        }
    }
    false
}
