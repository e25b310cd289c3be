//! Pairs the lines of two values. It seeks a diff that reads well in bounded time, and not the shortest.

use super::lines::Line;

/// How many lines of both sides together one change may span.
const REACH: usize = 64;
/// After this many searches for the end of a change, the lines are paired as they come.
const SEARCHES: usize = 200;

/// With places among the left lines and the right ones.
#[derive(Clone, Copy)]
pub(super) enum Pair {
    Same(usize),
    Changed(Option<usize>, Option<usize>),
}

pub(super) fn align(left: &[Line<'_>], right: &[Line<'_>]) -> Vec<Pair> {
    let shifted = pair(left, right, SEARCHES);
    if left.len() != right.len() {
        return shifted;
    }
    // Among repeated values, one that has changed would else be taken for one removed and another added.
    let changes = |pairs: &[Pair]| pairs.iter().filter(|pair| matches!(pair, Pair::Changed(..))).count();
    let in_place = pair(left, right, 0);
    if changes(&in_place) <= changes(&shifted) { in_place } else { shifted }
}

fn pair(left: &[Line<'_>], right: &[Line<'_>], mut searches: usize) -> Vec<Pair> {
    let common_start = left.iter().zip(right).take_while(|(one, other)| one.text == other.text).count();
    let ends = left[common_start..].iter().rev().zip(right[common_start..].iter().rev());
    let common_end = ends.take_while(|(one, other)| one.text == other.text).count();
    let (left, right) = (&left[..left.len() - common_end], &right[..right.len() - common_end]);
    let (mut pairs, mut l, mut r) = (Vec::new(), 0, 0);
    while l < left.len() || r < right.len() {
        if l < left.len() && r < right.len() && left[l].text == right[r].text {
            pairs.push(Pair::Same(l));
            (l, r) = (l + 1, r + 1);
            continue;
        }
        let found = if searches > 0 { change_end(&left[l..], &right[r..]) } else { None };
        searches = searches.saturating_sub(1);
        let (removed, added) = found.unwrap_or((usize::from(l < left.len()), usize::from(r < right.len())));
        let changed = |step: usize| {
            Pair::Changed((step < removed).then_some(l + step), (step < added).then_some(r + step))
        };
        pairs.extend((0..removed.max(added)).map(changed));
        (l, r) = (l + removed, r + added);
    }
    pairs.extend((l..l + common_end).map(Pair::Same));
    pairs
}

/// The fewest lines to pass over on each side, after which two in a row are equal, or both close one bracket or end.
fn change_end(left: &[Line<'_>], right: &[Line<'_>]) -> Option<(usize, usize)> {
    let agree = |l: usize, r: usize| left.get(l).map(|line| line.text) == right.get(r).map(|line| line.text);
    let close = |l: usize, r: usize| left[l].is_closing() && left[l].depth == right[r].depth;
    let mut steps = (1..=REACH).flat_map(|both| (0..=both).map(move |removed| (removed, both - removed)));
    steps.find(|&(l, r)| {
        l <= left.len() && r <= right.len() && agree(l, r) && (agree(l + 1, r + 1) || close(l, r))
    })
}
