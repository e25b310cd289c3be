//! Finds where the matches of a pattern can end in one line, from any number of starts.
//!
//! It remembers each state from which no match followed, so the attempts that fail take linear time in all.

use std::ops::Range;

use regex_automata::nfa::thompson::{NFA, State};
use regex_automata::util::primitives::StateID;

pub(super) struct Scanner<'a> {
    nfa: &'a NFA,
    is_lazy: bool,
    line: &'a str,
    /// For each position, the states that lead to no match from there.
    dead: Vec<Vec<StateID>>,
    /// For each state, the last step that reached it.
    reached: Vec<usize>,
    step: usize,
}

impl<'a> Scanner<'a> {
    pub(super) fn new(nfa: &'a NFA, is_lazy: bool, line: &'a str) -> Scanner<'a> {
        let (dead, reached) = (vec![Vec::new(); line.len() + 1], vec![0; nfa.states().len()]);
        Scanner { nfa, is_lazy, line, dead, reached, step: 0 }
    }

    /// Every place where a match from `start` can end. Adds to `work` the steps that a later call may repeat.
    pub(super) fn ends(&mut self, start: usize, work: &mut usize) -> Vec<usize> {
        // Whoever writes `<.*?>` means the nearest `>`: a longer match would hide a real difference.
        if !self.is_lazy {
            return self.run(start, false, work);
        }
        let preferred = self.run(start, true, &mut 0).pop();
        *work += preferred.map_or(0, |end| end - start);
        Vec::from_iter(preferred)
    }

    /// The matches that a search from `start` finds, but for empty ones.
    pub(super) fn matches(&mut self, mut start: usize) -> Vec<Range<usize>> {
        let mut found = Vec::new();
        while start < self.line.len() {
            let end = self.run(start, true, &mut 0).pop().filter(|&end| end > start);
            found.extend(end.map(|end| start..end));
            start = end.unwrap_or_else(|| self.line.ceil_char_boundary(start + 1));
        }
        found
    }

    /// The ends of the matches from `start`. With `prefers`, the last is the one that the regex would choose.
    fn run(&mut self, start: usize, prefers: bool, work: &mut usize) -> Vec<usize> {
        let (mut ends, mut steps) = (Vec::new(), 0);
        // The states since the last match, each with its position.
        let mut trail = Vec::new();
        // The state that is preferred most comes last.
        let (mut pending, mut next) = (vec![self.nfa.start_anchored()], Vec::new());
        let mut at = start;
        while !pending.is_empty() {
            let mut has_matched = false;
            let byte = self.line.as_bytes().get(at).copied();
            self.step += 1;
            while let Some(id) = pending.pop() {
                if std::mem::replace(&mut self.reached[id.as_usize()], self.step) == self.step {
                    continue;
                }
                steps += 1;
                let target = match self.nfa.state(id) {
                    State::ByteRange { trans } => {
                        byte.filter(|&it| trans.matches_byte(it)).map(|_| trans.next)
                    }
                    State::Sparse(sparse) => byte.and_then(|byte| sparse.matches_byte(byte)),
                    State::Dense(dense) => byte.and_then(|byte| dense.matches_byte(byte)),
                    State::Match { .. } => {
                        has_matched = true;
                        pending.retain(|_| !prefers);
                        None
                    }
                    state => {
                        self.follow(state, at, &mut pending);
                        None
                    }
                };
                if let Some(target) = target.filter(|target| !self.dead[at + 1].contains(target)) {
                    next.push(target);
                }
            }
            if has_matched {
                ends.push(at);
                trail.clear();
                *work += std::mem::take(&mut steps);
            }
            at += 1;
            while let Some(id) = next.pop() {
                pending.push(id);
                trail.push((at, id));
            }
        }
        trail.into_iter().for_each(|(at, id)| self.dead[at].push(id));
        ends
    }

    /// Adds the states that follow one which reads no byte.
    fn follow(&self, state: &State, at: usize, pending: &mut Vec<StateID>) {
        match state {
            State::Look { look, next }
                if self.nfa.look_matcher().matches(*look, self.line.as_bytes(), at) =>
            {
                pending.push(*next);
            }
            State::Union { alternates } => pending.extend(alternates.iter().rev()),
            State::BinaryUnion { alt1, alt2 } => pending.extend([alt2, alt1]),
            State::Capture { next, .. } => pending.push(*next),
            _ => {}
        }
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::super::Pattern;

    #[test]
    fn attempts_that_fail_take_linear_time_in_all() {
        for (source, unit) in [(r"\d+ ms", "1"), ("a.*z|b", "ab"), ("<.*?>", "<")] {
            let (pattern, line) = (Pattern::new(source).unwrap(), unit.repeat(2000));
            let (mut all, mut first) = (pattern.scanner(&line), pattern.scanner(&line));
            (0..line.len()).for_each(|start| drop(all.ends(start, &mut 0)));
            first.matches(0);
            assert!(all.step.max(first.step) < 4 * line.len(), "{source}: {} and {}", all.step, first.step);
        }
    }

    proptest! {
        #![proptest_config(test_support::seeded(400))]

        #[test]
        fn it_finds_what_the_regex_finds(
            source in r"(([abé.]|\(a\|ab\)|\(ab\|a\|\))(\*|\+|\?|\*\?|\+\?)?|\\b|\$|\|){1,4}",
            line in "[abé ]{0,10}",
        ) {
            let regex = regex_automata::meta::Regex::new(&source).unwrap();
            let found: Vec<_> = regex.find_iter(&line).map(|it| it.range()).filter(|it| !it.is_empty()).collect();
            let pattern = Pattern::new(&source).unwrap();
            prop_assert_eq!(&pattern.scanner(&line).matches(0), &found);
            let mut marks = [false; 256];
            pattern.mark_bytes(&mut marks);
            prop_assert!(found.into_iter().flatten().all(|at| marks[usize::from(line.as_bytes()[at])]));
        }
    }
}
