//! Pairs the lines of two texts that do not match, so that one inserted line is one change.
//!
//! The verdict never depends on this: it serves only the diff and the rewrite.

use std::borrow::Cow;
use std::ops::Range;

use similar::DiffTag;

use super::diff::diff;
use super::excused::excused_parts;
use super::rules::TextRules;

/// How many lines ahead a settled pair is sought, and how many pairs are tried in all.
const LOOK_AHEAD: usize = 12;
const PROBES: usize = 20_000;

/// One step through both texts, by position: in the actual, then in the expected.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Step {
    Settled(usize, usize),
    Changed(usize, usize),
    Added(usize),
    Removed(usize),
}

impl Step {
    pub(super) fn is_change(&self) -> bool {
        !matches!(self, Step::Settled(..))
    }
}

/// The steps through the texts, and whether they reach the end: past the lines that settle at
/// both ends, only the first `window` of each side are paired.
pub(super) fn align(
    actual: &[&str],
    expected: &[&str],
    rules: &TextRules,
    window: usize,
) -> (Vec<Step>, bool) {
    let mut aligner = Aligner { actual, expected, rules, steps: Vec::new(), probes: PROBES };
    let (mut left, mut right) = (0..actual.len(), 0..expected.len());
    let tail = aligner.trim(&mut left, &mut right);
    let is_whole = left.len().max(right.len()) <= window;
    left.end = left.start + left.len().min(window);
    right.end = right.start + right.len().min(window);

    let head = aligner.steps.len();
    aligner.by_keys(left.clone(), right.clone());
    if left.len() == right.len() {
        // Equal lines far apart can mislead the diff where the rest agree only within tolerance.
        let changes = aligner.steps[head..].iter().filter(|step| step.is_change()).count();
        let misfits = left.clone().zip(right.clone()).filter(|&(a, e)| !aligner.belongs(a, e));
        if misfits.take(changes).count() < changes {
            aligner.steps.truncate(head);
            aligner.in_place(left, right);
        }
    }
    if is_whole {
        aligner.steps.extend(tail);
    }
    (aligner.steps, is_whole)
}

struct Aligner<'a> {
    actual: &'a [&'a str],
    expected: &'a [&'a str],
    rules: &'a TextRules,
    steps: Vec<Step>,
    probes: usize,
}

impl<'a> Aligner<'a> {
    fn settles(&self, a: usize, e: usize) -> bool {
        self.rules.settles(self.actual[a], self.expected[e])
    }

    /// The same, but an ignored reference line, which any line settles, needs a partner like itself.
    fn belongs(&self, a: usize, e: usize) -> bool {
        match self.rules.ignored_by(self.expected[e]) {
            Some(_) => self.rules.ignored_by(self.actual[a]).is_some(),
            None => self.settles(a, e),
        }
    }

    fn pair(&self, a: usize, e: usize) -> Step {
        if self.settles(a, e) { Step::Settled(a, e) } else { Step::Changed(a, e) }
    }

    /// Takes the settled pairs off both ends: steps over the first, and returns the last.
    fn trim(&mut self, left: &mut Range<usize>, right: &mut Range<usize>) -> Vec<Step> {
        while left.start < left.end && right.start < right.end && self.belongs(left.start, right.start) {
            self.steps.push(Step::Settled(left.start, right.start));
            (left.start, right.start) = (left.start + 1, right.start + 1);
        }
        let mut tail = Vec::new();
        while left.start < left.end && right.start < right.end && self.belongs(left.end - 1, right.end - 1) {
            (left.end, right.end) = (left.end - 1, right.end - 1);
            tail.push(Step::Settled(left.end, right.end));
        }
        tail.reverse();
        tail
    }

    /// A line without what the rules ignore.
    fn key(&self, line: &'a str) -> Cow<'a, str> {
        if let Some(index) = self.rules.ignored_by(line) {
            return format!("\n{index}").into();
        }
        let line = self.rules.strip(line);
        if self.rules.ignore_patterns.is_empty() {
            return line.into();
        }
        let (mut key, mut end) = (String::new(), 0);
        for (range, _) in excused_parts(line, &self.rules.ignore_patterns, None) {
            key.extend([&line[end..range.start], "\r"]);
            end = range.end;
        }
        (key + &line[end..]).into()
    }

    fn by_keys(&mut self, left: Range<usize>, right: Range<usize>) {
        let keys = |lines: &[&'a str]| lines.iter().map(|line| self.key(line)).collect::<Vec<_>>();
        let (new, old) = (keys(&self.actual[left.clone()]), keys(&self.expected[right.clone()]));
        for op in diff(&old, &new) {
            let (tag, old, new) = op.as_tag_tuple();
            let new = left.start + new.start..left.start + new.end;
            let old = right.start + old.start..right.start + old.end;
            if tag == DiffTag::Equal {
                self.in_place(new, old);
            } else {
                self.by_looking_ahead(new, old);
            }
        }
    }

    /// For lines with different keys, of which some may still settle.
    fn by_looking_ahead(&mut self, mut left: Range<usize>, mut right: Range<usize>) {
        let tail = self.trim(&mut left, &mut right);
        let mut passed = 0;
        while passed < left.len().min(right.len()) {
            let ahead = (left.start + passed..left.end, right.start + passed..right.end);
            let Some((a, e)) = self.next_settled(&ahead.0, &ahead.1) else {
                passed += 1;
                continue;
            };
            self.in_place(left.start..a, right.start..e);
            self.steps.push(Step::Settled(a, e));
            (left.start, right.start, passed) = (a + 1, e + 1, 0);
        }
        self.in_place(left, right);
        self.steps.extend(tail);
    }

    fn next_settled(&mut self, left: &Range<usize>, right: &Range<usize>) -> Option<(usize, usize)> {
        if self.rules.tolerance.is_none() && self.rules.ignore_patterns.is_empty() {
            return None;
        }
        for distance in 0..=LOOK_AHEAD {
            for ahead in 0..=distance {
                let (a, e) = (left.start + ahead, right.start + distance - ahead);
                if left.contains(&a) && right.contains(&e) {
                    let remaining = self.probes.checked_sub(1)?;
                    if self.belongs(a, e) {
                        return Some((a, e));
                    }
                    self.probes = remaining;
                }
            }
        }
        None
    }

    /// Pairs lines by position. The longer side's spare lines go where the pairs are then most alike.
    fn in_place(&mut self, left: Range<usize>, right: Range<usize>) {
        let paired = left.len().min(right.len());
        let (spare_left, spare_right) = (left.len() - paired, right.len() - paired);
        let early = |at: usize| (left.start + at, right.start + at);
        let late = |at: usize| (left.start + spare_left + at, right.start + spare_right + at);
        let (mut cut, mut gain, mut best) = (paired, 0, 0);
        for at in (0..paired).rev().take_while(|_| left.len() != right.len()) {
            gain += self.likeness(late(at)) - self.likeness(early(at));
            if gain > best {
                (cut, best) = (at, gain);
            }
        }
        for (a, e) in (0..cut).map(early) {
            self.steps.push(self.pair(a, e));
        }
        self.steps.extend((early(cut).1..late(cut).1).map(Step::Removed));
        self.steps.extend((early(cut).0..late(cut).0).map(Step::Added));
        for (a, e) in (cut..paired).map(late) {
            self.steps.push(self.pair(a, e));
        }
    }

    /// How many bytes two lines share at their start and at their end.
    fn likeness(&self, (a, e): (usize, usize)) -> isize {
        let (a, e) = (self.actual[a].bytes(), self.expected[e].bytes());
        let start = a.clone().zip(e.clone()).take_while(|(a, e)| a == e).count();
        (start + a.rev().zip(e.rev()).take_while(|(a, e)| a == e).count()) as isize
    }
}
