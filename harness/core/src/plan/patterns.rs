//! Matches hundreds of patterns, in which `*` stands for any text, against ids that come in order.
//!
//! Neighbouring ids begin alike, so the patterns that cannot fit a beginning are ruled out once for all its ids.
//! The loops are written out, since iterators are slow in the debug builds that users run.

pub(super) struct Patterns {
    patterns: Vec<Pattern>,
    last_id: Vec<u8>,
    /// For each `::` in the last id, what is known of the text up to there.
    prefixes: Vec<Prefix>,
}

struct Pattern {
    text: &'static [u8],
    /// The place after each of its colons, the last first.
    colons: Vec<usize>,
}

struct Prefix {
    length: usize,
    colons_after: usize,
    /// The patterns that may match an id with this beginning and that many more colons.
    candidates: Vec<usize>,
}

impl Patterns {
    pub(super) fn new(texts: impl Iterator<Item = &'static str>) -> Patterns {
        let pattern = |text: &'static str| Pattern {
            text: text.as_bytes(),
            colons: text.rmatch_indices(':').map(|(at, _)| at + 1).collect(),
        };
        Patterns { patterns: texts.map(pattern).collect(), last_id: Vec::new(), prefixes: Vec::new() }
    }

    /// The places of the patterns that match `id`, in order.
    pub(super) fn matching(&mut self, id: &str) -> Vec<usize> {
        let id = id.as_bytes();
        let is_neighbour = |last: &Prefix| {
            last.colons_after == 0
                && id.starts_with(&self.last_id[..last.length])
                && !id[last.length..].contains(&b':')
        };
        if !self.prefixes.last().is_some_and(is_neighbour) {
            self.move_to(id);
        }
        let candidates = &self.prefixes[self.prefixes.len() - 1].candidates;
        self.keep(candidates, |pattern| matches(pattern.text, id, false))
    }

    fn move_to(&mut self, id: &[u8]) {
        let (mut ends, mut colons, mut at) = (vec![(0, 0)], 0, 0);
        while at < id.len() {
            if id[at] == b':' {
                colons += 1;
                if at > 0 && id[at - 1] == b':' {
                    ends.push((at + 1, colons));
                }
            }
            at += 1;
        }
        for (level, &(length, colons_before)) in ends.iter().enumerate() {
            let (start, colons_after) = (&id[..length], colons - colons_before);
            if self.prefixes.get(level).is_some_and(|known| {
                known.colons_after == colons_after && self.last_id[..known.length] == *start
            }) {
                continue;
            }
            self.prefixes.truncate(level);
            let candidates = match self.prefixes.last() {
                None => (0..self.patterns.len()).collect(),
                // Of a pattern's colons, only the last `colons_after` can fall in the rest of the id.
                Some(shorter) => self.keep(&shorter.candidates, |pattern| {
                    pattern.colons.len() <= colons_after
                        || matches(&pattern.text[..pattern.colons[colons_after]], start, true)
                }),
            };
            self.prefixes.push(Prefix { length, colons_after, candidates });
        }
        self.prefixes.truncate(ends.len());
        id.clone_into(&mut self.last_id);
    }

    fn keep(&self, candidates: &[usize], fits: impl Fn(&Pattern) -> bool) -> Vec<usize> {
        let (patterns, mut kept, mut at) = (&*self.patterns, Vec::new(), 0);
        while at < candidates.len() {
            if fits(&patterns[candidates[at]]) {
                kept.push(candidates[at]);
            }
            at += 1;
        }
        kept
    }
}

/// Whether one pattern matches the whole of an id.
pub fn pattern_matches(pattern: &str, id: &str) -> bool {
    matches(pattern.as_bytes(), id.as_bytes(), false)
}

/// With `may_go_on`, it is enough that the pattern matches a beginning of the text.
fn matches(pattern: &[u8], text: &[u8], may_go_on: bool) -> bool {
    // After a mismatch, the last star takes one more byte. `retry` is 0 until a star is seen.
    let (mut p, mut t, mut retry, mut star_end) = (0, 0, 0, 0);
    loop {
        if p == pattern.len() {
            if may_go_on || t == text.len() || (retry == p && p > 0) {
                return true;
            }
        } else if pattern[p] == b'*' {
            p += 1;
            (retry, star_end) = (p, t);
            continue;
        } else if t == text.len() {
            return false;
        } else if pattern[p] == text[t] {
            (p, t) = (p + 1, t + 1);
            continue;
        }
        if retry == 0 {
            return false;
        }
        star_end += 1;
        while star_end < text.len() && text[star_end] != pattern[retry] {
            star_end += 1;
        }
        (p, t) = (retry, star_end);
    }
}

#[cfg(test)]
mod tests {
    use proptest::collection::vec;
    use proptest::prelude::*;

    use super::Patterns;

    proptest! {
        #![proptest_config(test_support::seeded(2000))]

        #[test]
        fn a_star_matches_as_in_a_glob(
            texts in vec("(a|b|:|::){0,2}(\\*(a|b|:|::){1,2}){0,3}\\*?", 0..6),
            ids in vec("(a|b|:|::|a::){0,6}", 1..12),
            is_sorted: bool,
        ) {
            let mut ids = ids;
            if is_sorted {
                ids.sort();
            }
            let mut patterns = Patterns::new(texts.iter().map(|text| &*text.clone().leak()));
            for id in &ids {
                let by_glob = (0..texts.len()).filter(|&at| glob::Pattern::new(&texts[at]).unwrap().matches(id));
                prop_assert_eq!(patterns.matching(id), Vec::from_iter(by_glob), "{}", id);
            }
        }
    }
}
