//! Finds what differs within a pair of changed lines.

use std::ops::Range;

use similar::DiffTag;

use super::diff::diff;
use super::excused::{Excuse, excused_parts};
use super::rules::TextRules;

/// How the two sides of a piece compare.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Fit {
    Equal,
    /// Different, but the rules ignore that.
    Excused,
    /// Two numbers, too far apart.
    OutOfTolerance,
    Different,
}

/// A part of both lines. Together the pieces hold all of each.
pub(super) struct Piece<'a> {
    pub(super) actual: &'a str,
    pub(super) expected: &'a str,
    pub(super) fit: Fit,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
enum Key<'a> {
    Text(&'a str),
    Excused(Excuse),
    Margin,
}

pub(super) fn pieces<'a>(actual: &'a str, expected: &'a str, rules: &TextRules) -> Vec<Piece<'a>> {
    let ((new, new_starts), (old, old_starts)) = (words(actual, rules), words(expected, rules));
    let mut runs: Vec<(Range<usize>, Range<usize>, Fit)> = Vec::new();
    let mut add = |a: Range<usize>, e: Range<usize>, fit: Fit| match runs.last_mut() {
        Some(last) if last.2 == fit && fit != Fit::OutOfTolerance => {
            (last.0.end, last.1.end) = (a.end, e.end)
        }
        _ => runs.push((a, e, fit)),
    };
    let (mut a_at, mut e_at) = (0, 0);
    for op in diff(&old, &new) {
        let (a_end, e_end) = (a_at + op.new_range().len(), e_at + op.old_range().len());
        if op.tag() == DiffTag::Equal {
            for (a, e) in (a_at..a_end).zip(e_at..e_end) {
                let (left, right) = (new_starts[a]..new_starts[a + 1], old_starts[e]..old_starts[e + 1]);
                let fit = fit(new[a], &actual[left.clone()], &expected[right.clone()], rules);
                add(left, right, fit);
            }
        } else {
            add(new_starts[a_at]..new_starts[a_end], old_starts[e_at]..old_starts[e_end], Fit::Different);
        }
        (a_at, e_at) = (a_end, e_end);
    }
    runs.into_iter().map(|(a, e, fit)| Piece { actual: &actual[a], expected: &expected[e], fit }).collect()
}

fn fit(key: Key<'_>, actual: &str, expected: &str, rules: &TextRules) -> Fit {
    let is_close = || rules.tolerance.is_some_and(|tolerance| tolerance.accepts(actual, expected));
    match key {
        _ if actual == expected => Fit::Equal,
        Key::Excused(Excuse::Number) if !is_close() => Fit::OutOfTolerance,
        _ => Fit::Excused,
    }
}

/// The words of a line, and where each starts. The line's length follows the last start.
fn words<'a>(line: &'a str, rules: &TextRules) -> (Vec<Key<'a>>, Vec<usize>) {
    let margin = if rules.lstrip { line.len() - line.trim_start().len() } else { 0 };
    let body = rules.strip(line);
    let (mut keys, mut starts) = (vec![Key::Margin], vec![0]);
    let mut at = 0;
    let found = excused_parts(body, &rules.ignore_patterns, rules.tolerance);
    let found = found.into_iter().map(|(range, excuse)| (range, Key::Excused(excuse)));
    for (range, key) in found.chain([(body.len()..body.len(), Key::Margin)]) {
        while let Some(first) = body[at..range.start].chars().next() {
            let rest = &body[at..range.start];
            let length =
                rest.find(|c: char| !c.is_alphanumeric()).unwrap_or(rest.len()).max(first.len_utf8());
            keys.push(Key::Text(&rest[..length]));
            starts.push(margin + at);
            at += length;
        }
        keys.push(key);
        starts.push(margin + at);
        at = range.end;
    }
    starts.push(line.len());
    (keys, starts)
}
