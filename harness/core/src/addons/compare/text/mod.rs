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
