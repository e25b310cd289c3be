//! Compares texts line by line.

mod align;
mod describe;
mod diff;
mod excused;
mod lines;
mod pattern;
mod rewrite;
mod rules;
mod scanner;
#[cfg(test)]
mod tests;
mod words;

use self::lines::Lines;
use crate::protocol::difference::Difference;

pub(crate) use self::describe::marked_pair;
pub(crate) use self::lines::matches;
pub(crate) use self::pattern::Pattern;
pub(crate) use self::rewrite::rewrite;
pub(crate) use self::rules::{TextRules, differ_only_in};

/// How the texts differ, or `None` if they match.
pub(crate) fn compare(actual: &str, expected: &str, rules: &TextRules) -> Option<Difference> {
    if actual == expected {
        return None;
    }
    let (actual, expected) = (Lines::new(actual, rules), Lines::new(expected, rules));
    let (a, e) = (actual.compared(), expected.compared());
    (!rules.accepts(&a, &e)).then(|| describe::describe((&actual, &a), (&expected, &e), rules))
}

/// Both texts with their lines processed, removed and stripped as the rules say, unless that changes neither.
pub(crate) fn as_compared(actual: &str, expected: &str, rules: &TextRules) -> Option<[String; 2]> {
    let mut is_changed = false;
    let both = [actual, expected].map(|text| {
        let lines = Lines::new(text, rules);
        let compared = Vec::from_iter(lines.compared().into_iter().map(|line| rules.strip(line)));
        is_changed |= !compared.iter().eq(lines.written.iter().map(|(line, _)| line));
        compared.iter().flat_map(|line| [line, "\n"]).collect()
    });
    is_changed.then_some(both)
}
