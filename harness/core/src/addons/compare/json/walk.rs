//! Walks two documents at once, and finds the places at which they differ.

use std::sync::Arc;

use crosscheck_common::json::{Kind, Node};

use super::path::{Key, PathPattern};
use super::tree::{are_same_container, key, quoted_name};
use crate::addons::compare::number::Tolerance;
use crate::addons::compare::text::{Pattern, differ_only_in};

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

/// A walk through both documents at once.
pub(super) struct Walk<'r, 'n> {
    pub(super) rules: JsonRules<'r>,
    pub(super) path: Vec<Key<'n>>,
    /// How many more pairs of unordered items may be tried.
    pub(super) probes: usize,
}

/// An item of the actual container and the one that it is compared with, by position.
pub(super) type Pair = (Option<usize>, Option<usize>);

type Report<'f, 'n> = dyn FnMut(&[Key<'n>], Option<&Node<'_>>, Option<&Node<'_>>) + 'f;

impl<'r, 'n> Walk<'r, 'n> {
    pub(super) fn new(rules: JsonRules<'r>, actual: &Node<'_>) -> Walk<'r, 'n> {
        Walk { rules, path: Vec::new(), probes: BASE_PROBES + actual.text.len() }
    }

    pub(super) fn is_at(&self, patterns: &[PathPattern]) -> bool {
        patterns.iter().any(|pattern| pattern.matches(&self.path))
    }

    pub(super) fn within<T>(&mut self, key: Key<'n>, step: impl FnOnce(&mut Self) -> T) -> T {
        self.path.push(key);
        let result = step(self);
        self.path.pop();
        result
    }

    /// Whether two values match without a look at their items.
    pub(super) fn settles(&self, actual: &Node<'_>, expected: &Node<'_>) -> bool {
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

    pub(super) fn matches(&mut self, actual: &'n Node<'_>, expected: &'n Node<'_>) -> bool {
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

    pub(super) fn item_matches(
        &mut self,
        actual: &'n Node<'_>,
        a: usize,
        expected: &'n Node<'_>,
        e: usize,
    ) -> bool {
        self.within(key(actual, a), |walk| walk.matches(&actual.items[a].value, &expected.items[e].value))
    }

    /// The items of two containers of one kind, in the expected's order.
    pub(super) fn pairs(&mut self, actual: &'n Node<'_>, expected: &'n Node<'_>) -> Vec<Pair> {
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

    pub(super) fn differences(
        &mut self,
        actual: &'n Node<'_>,
        expected: &'n Node<'_>,
        report: &mut Report<'_, 'n>,
    ) {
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

/// How many pairs the search may try in one document, and one more for each byte. Past that, items stay without
/// partners, so the limit can never cause a false pass.
pub(super) const BASE_PROBES: usize = 1_000_000;
