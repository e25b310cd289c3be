//! Compares JSON documents by value: key order and layout do not count.

mod path;
mod rewrite;
mod serialize;
#[cfg(test)]
mod tests;
mod tree;
mod unordered;

use std::sync::Arc;

use crosscheck_common::count;

use self::path::{Key, display};
use self::tree::{are_same_container, key, quoted_name};
use super::invisible::cause;
use super::number::Tolerance;
use super::text::{Pattern, differ_only_in, marked_pair};
use crate::protocol::difference::{Difference, Excerpt, MAX_ROWS, Row, Span, clip, visible};

pub(crate) use self::path::PathPattern;

pub(crate) use crosscheck_common::json::{Item, Kind, Node};

pub(crate) use self::rewrite::{NonFinite, pretty, rewrite};
pub(crate) use self::serialize::to_text;
pub(crate) use self::tree::parse;

/// Which differences between two documents do not count.
#[derive(Clone, Copy, Default)]
pub(crate) struct JsonRules<'a> {
    pub(crate) ignore_paths: &'a [PathPattern],
    /// The arrays whose order does not count.
    pub(crate) ignore_orders: &'a [PathPattern],
    pub(crate) ignore_patterns: &'a [Arc<Pattern>],
    pub(crate) tolerance: Option<Tolerance>,
    /// Neither side is the reference, so a relative tolerance scales with the larger number.
    pub(crate) is_symmetric: bool,
}

/// How the documents differ, by path, or `None` if they match.
pub(crate) fn compare(actual: &Node<'_>, expected: &Node<'_>, rules: JsonRules<'_>) -> Option<Difference> {
    let mut walk = Walk::new(rules, actual);
    let (mut difference, mut found) = (Difference::default(), 0);
    walk.differences(actual, expected, &mut |path, actual, expected| {
        found += 1;
        if found <= MAX_ROWS {
            describe(&mut difference, &display(path), actual, expected, rules);
        }
    });
    difference.summary.push(format!("the JSON differs at {}", count(found, "path")));
    if found > MAX_ROWS {
        difference.hint(format!("only the first {MAX_ROWS} are shown"));
    }
    if walk.probes == 0 {
        difference
            .hint("the search for partners among unordered items was cut short; sort the array instead");
    }
    (found > 0).then_some(difference)
}

fn describe(
    difference: &mut Difference,
    path: &str,
    actual: Option<&Node<'_>>,
    expected: Option<&Node<'_>>,
    rules: JsonRules<'_>,
) {
    let place = visible(&clip(path, 30, 60));
    let brief = |node: &Node<'_>| vec![Span::new(visible(&clip(&rewrite::compact(node), 100, 20)), true)];
    let mut spans = (actual.map(brief), expected.map(brief));
    match actual.zip(expected).map(|(a, e)| (&a.kind, &e.kind, a.text, e.text)) {
        Some((Kind::String(new), Kind::String(old), a, e)) => {
            if let Some(cause) = cause(new, old).filter(|_| difference.hints.is_empty()) {
                difference.hint(format!("{place} differs only in {cause}"));
            }
            let (a, e) = marked_pair(a, e);
            spans = (Some(a), Some(e));
        }
        Some((Kind::Number, Kind::Number, a, e)) => {
            if let Some(how) =
                rules.tolerance.and_then(|it| it.explain(a, e)).filter(|_| difference.hints.is_empty())
            {
                difference.hint(format!("{place}: {}", clip(&how, 200, 0)));
            }
        }
        _ => {}
    }
    let excerpt = |spans| Excerpt { place: place.clone(), spans };
    difference.rows.push(Row::Changed { actual: spans.0.map(excerpt), expected: spans.1.map(excerpt) });
}

/// A walk through both documents at once.
struct Walk<'r, 'n> {
    rules: JsonRules<'r>,
    path: Vec<Key<'n>>,
    /// How many more pairs of unordered items may be tried.
    probes: usize,
}

/// An item of the actual container and the one that it is compared with, by position.
type Pair = (Option<usize>, Option<usize>);
type Report<'f, 'n> = dyn FnMut(&[Key<'n>], Option<&Node<'_>>, Option<&Node<'_>>) + 'f;

impl<'r, 'n> Walk<'r, 'n> {
    fn new(rules: JsonRules<'r>, actual: &Node<'_>) -> Walk<'r, 'n> {
        Walk { rules, path: Vec::new(), probes: unordered::BASE_PROBES + actual.text.len() }
    }

    fn is_at(&self, patterns: &[PathPattern]) -> bool {
        patterns.iter().any(|pattern| pattern.matches(&self.path))
    }

    fn within<T>(&mut self, key: Key<'n>, step: impl FnOnce(&mut Self) -> T) -> T {
        self.path.push(key);
        let result = step(self);
        self.path.pop();
        result
    }

    /// Whether two values match without a look at their items.
    fn settles(&self, actual: &Node<'_>, expected: &Node<'_>) -> bool {
        actual.text == expected.text
            || self.is_at(self.rules.ignore_paths)
            || match (&actual.kind, &expected.kind) {
                (Kind::Number, Kind::Number) => {
                    let tolerance = self.rules.tolerance.unwrap_or_default();
                    tolerance.accepts(actual.text, expected.text)
                        || (self.rules.is_symmetric && tolerance.accepts(expected.text, actual.text))
                }
                (Kind::NonFinite, Kind::String(name)) => name == quoted_name(actual.text),
                (Kind::String(a), Kind::String(e)) => differ_only_in(self.rules.ignore_patterns, a, e),
                _ => false,
            }
    }

    fn matches(&mut self, actual: &'n Node<'_>, expected: &'n Node<'_>) -> bool {
        if self.settles(actual, expected) {
            return true;
        }
        are_same_container(actual, expected)
            && actual.items.len() == expected.items.len()
            && self.pairs(actual, expected).into_iter().all(|pair| match pair {
                (Some(a), Some(e)) => self.item_matches(actual, a, expected, e),
                _ => false,
            })
    }

    fn item_matches(&mut self, actual: &'n Node<'_>, a: usize, expected: &'n Node<'_>, e: usize) -> bool {
        self.within(key(actual, a), |walk| walk.matches(&actual.items[a].value, &expected.items[e].value))
    }

    /// The items of two containers of one kind, in the expected's order.
    fn pairs(&mut self, actual: &'n Node<'_>, expected: &'n Node<'_>) -> Vec<Pair> {
        let (new, old) = (actual.items.len(), expected.items.len());
        if let Kind::Object(_) = actual.kind {
            return pairs_by_name(actual, expected);
        }
        if self.is_at(self.rules.ignore_orders) {
            return self.pairs_in_any_order(actual, expected);
        }
        // Pairing the matching ends first makes an inserted item one difference.
        let shared = if new == old { 0 } else { new.min(old) };
        let head = (0..shared).take_while(|&at| self.item_matches(actual, at, expected, at)).count();
        let tail = (1..=shared - head)
            .take_while(|back| self.item_matches(actual, new - back, expected, old - back));
        let tail = tail.count();
        let front = (0..new.max(old) - tail)
            .map(|at| ((at < new - tail).then_some(at), (at < old - tail).then_some(at)));
        front.chain((1..=tail).rev().map(|back| (Some(new - back), Some(old - back)))).collect()
    }

    fn differences(&mut self, actual: &'n Node<'_>, expected: &'n Node<'_>, report: &mut Report<'_, 'n>) {
        if self.settles(actual, expected) {
            return;
        }
        if !are_same_container(actual, expected) {
            return report(&self.path, Some(actual), Some(expected));
        }
        for (a, e) in self.pairs(actual, expected) {
            let Some(key) = a.map(|a| key(actual, a)).or(e.map(|e| key(expected, e))) else { continue };
            self.within(key, |walk| {
                match (a.map(|a| &actual.items[a].value), e.map(|e| &expected.items[e].value)) {
                    (Some(actual), Some(expected)) => walk.differences(actual, expected, report),
                    (actual, expected) => report(&walk.path, actual, expected),
                }
            });
        }
    }
}

fn pairs_by_name(actual: &Node<'_>, expected: &Node<'_>) -> Vec<Pair> {
    let mut pairs: Vec<Pair> = (0..expected.items.len()).map(|e| (None, Some(e))).collect();
    let mut old = expected.sorted().peekable();
    for a in actual.sorted() {
        let name = &actual.items[a].name;
        while old.next_if(|&e| expected.items[e].name < *name).is_some() {}
        match old.next_if(|&e| expected.items[e].name == *name) {
            Some(e) => pairs[e].0 = Some(a),
            None => pairs.push((Some(a), None)),
        }
    }
    pairs
}
