//! Pairs the items of two arrays whose order does not count.
//!
//! Sorting pairs most of them. Under a tolerance or a pattern an item can match several others, so the rest are
//! paired by augmenting paths, which find a partner for every item whenever that is possible.

use std::collections::VecDeque;

use crosscheck_common::json::{Kind, Node};

use super::tree::{key, quoted_name};
use super::walk::{Pair, Walk};

/// A value without what is ignored in it, in a form that sorts.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
enum SortKey<'n> {
    Ignored,
    Word(&'n str),
    /// Ordered as the floats are.
    Number(i64),
    String(&'n str),
    Items(Vec<(&'n str, SortKey<'n>)>),
}

/// Two arrays, and which of their items are paired so far.
struct Matching<'n, 'a, 'e> {
    actual: &'n Node<'a>,
    expected: &'n Node<'e>,
    /// For each expected item, the actual one that it is paired with.
    partners: Vec<Option<usize>>,
    /// The expected items that have none, sorted.
    free: VecDeque<usize>,
}

impl<'n> Walk<'_, 'n> {
    /// In the expected's order. Items without a partner are paired with each other, to show where they differ.
    pub(super) fn pairs_in_any_order(&mut self, actual: &'n Node<'_>, expected: &'n Node<'_>) -> Vec<Pair> {
        let partners = vec![None; expected.items.len()];
        let mut matching = Matching { actual, expected, partners, free: VecDeque::new() };
        let mut left = self.pair_by_sorting(&mut matching);
        left.retain(|&a| !self.augment(&mut matching, a));

        let Matching { mut partners, free, .. } = matching;
        let mut added = left.split_off(left.len().min(free.len()));
        free.into_iter().zip(left).for_each(|(e, a)| partners[e] = Some(a));
        added.sort_unstable();
        let kept = partners.into_iter().enumerate().map(|(e, a)| (a, Some(e)));
        kept.chain(added.into_iter().map(|a| (Some(a), None))).collect()
    }

    /// Returns the actual items that are left without a partner, sorted.
    fn pair_by_sorting(&mut self, matching: &mut Matching<'n, '_, '_>) -> Vec<usize> {
        let (actual, expected) = (matching.actual, matching.expected);
        let (mut old, mut left) = (VecDeque::from(self.sorted(expected)), Vec::new());
        for (own, a) in self.sorted(actual) {
            loop {
                match old.front() {
                    Some(&(_, e)) if self.item_matches(actual, a, expected, e) => {
                        matching.partners[e] = Some(a);
                        old.pop_front();
                    }
                    Some((other, e)) if *other < own => {
                        matching.free.push_back(*e);
                        old.pop_front();
                        continue;
                    }
                    _ => left.push(a),
                }
                break;
            }
        }
        matching.free.extend(old.into_iter().map(|(_, e)| e));
        left
    }

    /// Finds a partner for `start`, if need be by moving other items to other partners.
    fn augment(&mut self, matching: &mut Matching<'n, '_, '_>, start: usize) -> bool {
        if matching.free.is_empty() {
            return false;
        }
        // Each actual item that was reached, with the step that wants its partner, and that partner.
        let mut steps: Vec<(usize, Option<(usize, usize)>)> = vec![(start, None)];
        let mut unreached: Option<Vec<(usize, usize)>> = None;
        let mut step = 0;
        while step < steps.len() && self.probes > 0 {
            let a = steps[step].0;
            let found = matching.free.iter().take(self.probes).position(|&e| self.probe(matching, a, e));
            if let Some(e) = found.and_then(|place| matching.free.remove(place)) {
                let mut next = Some((step, e));
                while let Some((step, e)) = next {
                    (matching.partners[e], next) = (Some(steps[step].0), steps[step].1);
                }
                return true;
            }
            let paired = matching.partners.iter().enumerate().filter_map(|(e, a)| Some((e, (*a)?)));
            let unreached = unreached.get_or_insert_with(|| paired.collect());
            let wanted = unreached.extract_if(.., |(e, _)| self.probe(matching, a, *e));
            steps.extend(wanted.map(|(e, holder)| (holder, Some((step, e)))));
            step += 1;
        }
        false
    }

    fn probe(&mut self, matching: &Matching<'n, '_, '_>, a: usize, e: usize) -> bool {
        let Some(probes) = self.probes.checked_sub(1) else { return false };
        self.probes = probes;
        self.item_matches(matching.actual, a, matching.expected, e)
    }

    fn sorted(&mut self, array: &'n Node<'_>) -> Vec<(SortKey<'n>, usize)> {
        let mut keyed: Vec<_> = (0..array.items.len()).map(|at| (self.item_key(array, at), at)).collect();
        keyed.sort_unstable();
        keyed
    }

    fn item_key(&mut self, container: &'n Node<'_>, at: usize) -> SortKey<'n> {
        self.within(key(container, at), |walk| walk.sort_key(&container.items[at].value))
    }

    fn sort_key(&mut self, node: &'n Node<'_>) -> SortKey<'n> {
        match &node.kind {
            _ if self.is_at(self.rules.ignore_paths) => SortKey::Ignored,
            Kind::Word => SortKey::Word(node.text),
            Kind::Number => {
                let number: f64 = node.text.parse().expect("a JSON number is a float");
                SortKey::Number(number.abs().to_bits().cast_signed() * number.signum() as i64)
            }
            Kind::NonFinite => SortKey::String(quoted_name(node.text)),
            Kind::String(text) => SortKey::String(text),
            Kind::Array | Kind::Object(_) => {
                let item = |at: usize| (&*node.items[at].name, self.item_key(node, at));
                let mut items: Vec<_> = node.sorted().map(item).collect();
                if self.is_at(self.rules.ignore_orders) {
                    items.sort_unstable();
                }
                SortKey::Items(items)
            }
        }
    }
}
