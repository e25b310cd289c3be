//! Finds few patterns that match some case ids and no other.

use std::cmp::Reverse;
use std::collections::{BTreeMap, BTreeSet, BinaryHeap, HashMap, HashSet};

use crosscheck::__private::pattern_matches;

/// How many of an id's last parts may become stars. The number of patterns to try doubles with each.
const MOST_STARS: usize = 6;

/// Every case that a pattern could wrongly match.
pub(super) struct Ids<'a> {
    /// The ids, under each of their parts and under the start of each part that has one.
    by_part: HashMap<&'a str, Vec<&'a str>>,
    /// See `LastRun::only_with`.
    only_with: Option<&'a [String]>,
}

/// `Tree-` of `Tree-deep`: the kit names an instance so, after its estimator.
fn start_of(part: &str) -> Option<&str> {
    part.find('-').filter(|at| *at > 0).map(|at| &part[..=at])
}

/// An entry may name a case without its target.
fn without_target(id: &str) -> &str {
    id.rsplit_once('@').map_or(id, |(stem, _)| stem)
}

impl<'a> Ids<'a> {
    pub(super) fn new(ids: impl Iterator<Item = &'a String>, only_with: Option<&'a [String]>) -> Ids<'a> {
        let mut by_part = HashMap::<_, Vec<_>>::new();
        for id in ids {
            let parts =
                id.split("::").flat_map(|part| [Some(part), start_of(part), Some(without_target(part))]);
            BTreeSet::from_iter(parts.flatten())
                .into_iter()
                .for_each(|part| by_part.entry(part).or_default().push(&**id));
        }
        Ids { by_part, only_with }
    }

    /// Takes the pattern that matches the most of `wanted`, and of equals the narrowest, until none is left.
    pub(super) fn cover(&self, wanted: &[&str]) -> Vec<String> {
        let mut left: HashSet<&str> = wanted.iter().copied().collect();
        let candidates = BTreeSet::from_iter(wanted.iter().flat_map(|id| wider(id)));
        let mut matched = BTreeMap::from_iter(candidates.into_iter().filter_map(|pattern| {
            let ids = self.matches_only(&pattern, &left)?;
            Some((pattern, ids))
        }));
        // Its own id always serves.
        matched.extend(wanted.iter().map(|id| ((*id).to_owned(), vec![*id])));
        let rank = |count, pattern: &'_ String| (count, Reverse(pattern.matches('*').count()), pattern.len());
        let mut queue =
            BinaryHeap::from_iter(matched.iter().map(|(pattern, ids)| (rank(ids.len(), pattern), pattern)));
        let mut chosen = Vec::new();
        while let Some(((count, ..), pattern)) = queue.pop() {
            match matched[pattern].iter().filter(|id| left.contains(*id)).count() {
                0 => {}
                fewer if fewer < count => queue.push((rank(fewer, pattern), pattern)),
                _ => {
                    matched[pattern].iter().for_each(|id| _ = left.remove(id));
                    chosen.push(pattern.clone());
                }
            }
        }
        chosen.sort();
        chosen
    }

    /// The ids that a pattern matches, unless one of them is not wanted or may be unknown.
    fn matches_only(&self, pattern: &str, wanted: &HashSet<&str>) -> Option<Vec<&'a str>> {
        let is_held = |text: &String| pattern.split('*').any(|piece| piece.contains(text));
        if self.only_with.is_some_and(|texts| !texts.iter().any(is_held)) {
            return None;
        }
        let with_part = pattern.split("::").filter_map(|part| self.by_part.get(part.trim_end_matches('*')));
        let matches =
            |id: &&&str| pattern_matches(pattern, id) || pattern_matches(pattern, without_target(id));
        with_part
            .min_by_key(|ids| ids.len())?
            .iter()
            .filter(matches)
            .map(|id| wanted.contains(id).then_some(*id))
            .collect()
    }
}

/// The id with some of its parts, or their ends, as stars.
fn wider(id: &str) -> Vec<String> {
    let parts = Vec::from_iter(id.split("::"));
    let mut patterns = vec![Vec::<String>::new()];
    for (at, part) in parts.iter().enumerate() {
        let mut forms = vec![(*part).to_owned()];
        if at + MOST_STARS >= parts.len() {
            forms.extend(start_of(part).into_iter().chain([""]).map(|start| format!("{start}*")));
        }
        let longer = |start: &Vec<String>, form: &String| {
            let repeats = form == "*" && start.last() == Some(form);
            start.iter().chain((!repeats).then_some(form)).cloned().collect()
        };
        patterns =
            patterns.iter().flat_map(|start| forms.iter().map(move |form| longer(start, form))).collect();
    }
    patterns.iter().map(|parts| parts.join("::")).collect()
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;

    fn cover(wanted: &[&str], others: &[&str], only_with: Option<&[String]>) -> Vec<String> {
        let all = Vec::from_iter(wanted.iter().chain(others).map(ToString::to_string));
        Ids::new(all.iter(), only_with).cover(wanted)
    }

    #[test]
    fn a_star_stands_only_where_it_saves_a_pattern() {
        let wanted = ["t::a::Tree-x::wide", "t::a::Tree-y::wide", "t::b::Svm-x::tiny"];
        assert_eq!(cover(&wanted, &["t::a::Svm-x::wide"], None), ["t::a::Tree-*::wide", "t::b::Svm-x::tiny"]);
    }

    #[test]
    fn no_pattern_reaches_a_case_that_a_filter_left_out() {
        let wanted = ["t::Tree::a", "t::Tree::b", "t::Svm::a"];
        assert_eq!(cover(&wanted, &[], Some(&["Tree".into(), "Svm".into()])), ["t::Svm::a", "t::Tree::*"]);
        assert_eq!(cover(&wanted, &[], Some(&[])).len(), 3);
    }

    proptest! {
        #![proptest_config(test_support::seeded(200))]

        #[test]
        fn the_patterns_match_exactly_what_is_wanted(
            ids in prop::collection::btree_map("[ab](::[ab](-[ab])?){0,3}", any::<bool>(), 1..20)
        ) {
            let [wanted, others] =
                [true, false].map(|side| Vec::from_iter(ids.keys().filter(|id| ids[*id] == side).map(String::as_str)));
            let patterns = cover(&wanted, &others, None);
            for (id, is_wanted) in &ids {
                let matches = |pattern: &String| glob::Pattern::new(pattern).unwrap().matches(id);
                prop_assert_eq!(patterns.iter().any(matches), *is_wanted, "{} by {:?}", id, patterns);
            }
        }
    }
}
