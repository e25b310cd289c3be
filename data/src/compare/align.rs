//! Pairing rows so that an inserted row is seen as that, in time about proportional to their number.
//!
//! This only shapes the message and the rewrite. Without a key, tables match only if their rows agree place by place.

use std::cmp::Ordering;
use std::ops::Range;

use foldhash::HashMap;

use super::pair::{Pair, nulls_last};
use crate::parallel;

/// Rows that lie between known pairs are searched in full if they make at most this many pairs for each row.
const SEARCH: usize = 24;
/// How many rows show whether a column can serve as a key.
const SAMPLE: usize = 512;
/// Longer tables are compared on several threads.
const PARALLEL_ROWS: usize = 20_000;

/// Rows of a table, in the order in which they are compared.
pub(super) enum Rows {
    All(usize),
    Picked(Vec<usize>),
}

impl Rows {
    pub(super) fn len(&self) -> usize {
        match self {
            Rows::All(rows) => *rows,
            Rows::Picked(rows) => rows.len(),
        }
    }

    #[inline(always)]
    pub(super) fn at(&self, place: usize) -> usize {
        match self {
            Rows::All(_) => place,
            Rows::Picked(rows) => rows[place],
        }
    }
}

/// `len` rows of each side that are paired in order, from these places.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Run {
    pub(super) actual: usize,
    pub(super) expected: usize,
    pub(super) len: usize,
}

/// The rows of two tables and the columns that count.
pub(super) struct Sides<'a> {
    pub(super) pairs: Vec<&'a Pair<'a>>,
    pub(super) actual: &'a Rows,
    pub(super) expected: &'a Rows,
}

/// Which rows belong together, and how many of their cells differ in each column.
pub(super) struct Alignment {
    pub(super) runs: Vec<Run>,
    pub(super) differing: Vec<usize>,
}

impl Alignment {
    pub(super) fn paired(&self) -> usize {
        self.runs.iter().map(|run| run.len).sum()
    }
}

/// Places of the actual side and of the expected side.
#[derive(Clone)]
struct Gap(Range<usize>, Range<usize>);

impl Sides<'_> {
    pub(super) fn align(&self) -> Alignment {
        let (actual, expected) = (self.actual.len(), self.expected.len());
        let in_place = vec![Run { actual: 0, expected: 0, len: actual.min(expected) }];
        // An insertion and a removal cost more than one changed row.
        let least_otherwise =
            if actual == expected { 2 } else { actual.abs_diff(expected) } * self.lone_cost();
        if let Some(cheapest) = self.measure_within(&in_place, least_otherwise) {
            return cheapest;
        }
        let mut runs = Vec::new();
        self.pair_up(Gap(0..actual, 0..expected), 0, &mut runs);
        let moved = self.measure(&runs, usize::MAX);
        if runs == in_place {
            moved
        } else {
            self.measure_within(&in_place, self.cost(&moved)).unwrap_or(moved)
        }
    }

    /// Pairs only rows that are equal in `keys`, by which both sides are sorted.
    pub(super) fn align_by(&self, keys: &[&Pair<'_>]) -> Alignment {
        let order = |actual: usize, expected: usize| {
            let (actual, expected) = (self.actual.at(actual), self.expected.at(expected));
            let mut orders = keys
                .iter()
                .map(|pair| nulls_last(&pair.key(pair.actual, actual), &pair.key(pair.expected, expected)));
            orders.find(|order| order.is_ne()).unwrap_or(Ordering::Equal)
        };
        let (mut runs, mut actual, mut expected) = (Vec::new(), 0, 0);
        while actual < self.actual.len() && expected < self.expected.len() {
            match order(actual, expected) {
                Ordering::Less => actual += 1,
                Ordering::Greater => expected += 1,
                Ordering::Equal => {
                    let own =
                        (actual + 1..self.actual.len()).take_while(|at| order(*at, expected).is_eq()).count();
                    let others = (expected + 1..self.expected.len())
                        .take_while(|at| order(actual, *at).is_eq())
                        .count();
                    let gap = Gap(actual..actual + own + 1, expected..expected + others + 1);
                    (actual, expected) = (gap.0.end, gap.1.end);
                    self.pair_up(gap, 0, &mut runs);
                }
            }
        }
        self.measure(&runs, usize::MAX)
    }

    /// Each row of either side, in order, with its partner if it has one.
    pub(super) fn steps<'s>(
        &'s self,
        runs: &'s [Run],
    ) -> impl Iterator<Item = (Option<usize>, Option<usize>)> + 's {
        let end = Run { actual: self.actual.len(), expected: self.expected.len(), len: 0 };
        let starts =
            [(0, 0)].into_iter().chain(runs.iter().map(|run| (run.actual + run.len, run.expected + run.len)));
        let steps = runs.iter().copied().chain([end]).zip(starts).flat_map(|(run, (actual, expected))| {
            let removed = (expected..run.expected).map(|place| (None, Some(place)));
            let inserted = (actual..run.actual).map(|place| (Some(place), None));
            removed
                .chain(inserted)
                .chain((0..run.len).map(move |at| (Some(run.actual + at), Some(run.expected + at))))
        });
        steps.map(|(actual, expected)| {
            (actual.map(|at| self.actual.at(at)), expected.map(|at| self.expected.at(at)))
        })
    }

    fn measure_within(&self, runs: &[Run], most_cost: usize) -> Option<Alignment> {
        Some(self.measure(runs, most_cost / 2)).filter(|alignment| self.cost(alignment) <= most_cost)
    }

    /// Counts the differing cells of each column, but stops once there are more than `most`.
    fn measure(&self, runs: &[Run], most: usize) -> Alignment {
        let unmoved = matches!((self.actual, self.expected), (Rows::All(_), Rows::All(_)));
        let count = |pair: &Pair<'_>| {
            let mut differing = 0;
            for run in runs {
                let mut at = 0;
                if unmoved && pair.is_spelt_alike(run.actual, run.expected, run.len) {
                    continue;
                }
                while at < run.len && differing <= most {
                    differing += !pair
                        .agree(self.actual.at(run.actual + at), self.expected.at(run.expected + at))
                        as usize;
                    at += 1;
                }
            }
            differing
        };
        let worth_threads = self.actual.len() > PARALLEL_ROWS;
        let differing = if worth_threads {
            parallel::map(&self.pairs, &|pair| count(pair))
        } else {
            self.pairs.iter().map(|pair| count(pair)).collect()
        };
        Alignment { differing, runs: runs.into() }
    }

    /// A differing cell costs 2, so two wholly different rows are still cheaper paired than alone.
    fn lone_cost(&self) -> usize {
        self.pairs.len() + 1
    }

    fn cost(&self, alignment: &Alignment) -> usize {
        let alone = self.actual.len() + self.expected.len() - 2 * alignment.paired();
        2 * alignment.differing.iter().sum::<usize>() + alone * self.lone_cost()
    }

    fn agreement(&self, actual: usize, expected: usize) -> impl Iterator<Item = bool> {
        let (actual, expected) = (self.actual.at(actual), self.expected.at(expected));
        self.pairs.iter().map(move |pair| pair.agree(actual, expected))
    }

    /// Each `depth` tries a weaker sign that two rows belong together: equal rows, an equal key, then place.
    fn pair_up(&self, Gap(mut actual, mut expected): Gap, depth: usize, runs: &mut Vec<Run>) {
        let (shorter, same) =
            (actual.len().min(expected.len()), |a, e| self.agreement(a, e).all(|agrees| agrees));
        let head = (0..shorter).take_while(|at| same(actual.start + at, expected.start + at)).count();
        let tail = (1..=shorter - head).take_while(|at| same(actual.end - at, expected.end - at)).count();
        add(runs, actual.start, expected.start, head);
        (actual, expected) =
            (actual.start + head..actual.end - tail, expected.start + head..expected.end - tail);
        let (gap, shorter) = (Gap(actual.clone(), expected.clone()), shorter - head - tail);
        if shorter == 0 {
        } else if actual.len().saturating_mul(expected.len()) <= SEARCH * (actual.len() + expected.len()) / 2
        {
            self.search(&gap, runs);
        } else if depth < 2 {
            let anchors =
                if depth == 0 { self.anchors(&gap, &self.pairs) } else { self.anchors_by_key(&gap) };
            let mut from = (actual.start, expected.start);
            for (left, right) in anchors {
                self.pair_up(Gap(from.0..left, from.1..right), depth + 1, runs);
                add(runs, left, right, 1);
                from = (left + 1, right + 1);
            }
            self.pair_up(Gap(from.0..actual.end, from.1..expected.end), depth + 1, runs);
        } else {
            add(runs, actual.start, expected.start, shorter);
        }
        add(runs, actual.end, expected.end, tail);
    }

    /// The longest chain of rows whose cells in `pairs` occur once on each side.
    fn anchors(&self, gap: &Gap, pairs: &[&Pair<'_>]) -> Vec<(usize, usize)> {
        const ABSENT: usize = usize::MAX;
        const REPEATED: usize = usize::MAX - 1;
        let hash = |row: usize, actual: bool| {
            let cells =
                pairs.iter().map(|pair| pair.hash(if actual { pair.actual } else { pair.expected }, row));
            cells.fold(0_u64, |hash, cell| (hash.rotate_left(23) ^ cell).wrapping_mul(0x9e37_79b9_7f4a_7c15))
        };
        let mut firsts = HashMap::default();
        firsts.reserve(gap.0.len());
        for place in gap.0.clone() {
            firsts
                .entry(hash(self.actual.at(place), true))
                .and_modify(|first| *first = REPEATED)
                .or_insert(place);
        }
        let mut partners = vec![ABSENT; gap.0.len()];
        for place in gap.1.clone() {
            if let Some(&first) =
                firsts.get(&hash(self.expected.at(place), false)).filter(|first| **first != REPEATED)
            {
                let partner = &mut partners[first - gap.0.start];
                *partner = if *partner == ABSENT { place } else { REPEATED };
            }
        }
        drop(firsts);
        let (actual, expected): (Vec<_>, Vec<_>) =
            gap.0.clone().zip(partners).filter(|(_, to)| *to < REPEATED).unzip();
        longest_rising(&expected).into_iter().map(|at| (actual[at], expected[at])).collect()
    }

    /// The anchors of the one column that best pairs the first rows, if it pairs many of them.
    fn anchors_by_key(&self, gap: &Gap) -> Vec<(usize, usize)> {
        let start = |places: &Range<usize>| places.start..places.end.min(places.start + SAMPLE);
        let sample = Gap(start(&gap.0), start(&gap.1));
        let merits = self.pairs.iter().map(|pair| (self.anchors(&sample, &[pair]).len(), pair));
        match merits.rev().max_by_key(|(anchors, _)| *anchors) {
            Some((anchors, key)) if 4 * anchors >= sample.0.len().min(sample.1.len()) => {
                self.anchors(gap, &[key])
            }
            _ => Vec::new(),
        }
    }

    /// The cheapest pairing, by edit distance.
    fn search(&self, Gap(actual, expected): &Gap, runs: &mut Vec<Run>) {
        let (rows, width, lone) = (actual.len(), expected.len() + 1, self.lone_cost());
        // The cost of all that follows each two places.
        let mut costs = vec![0; (rows + 1) * width];
        for (a, e) in (0..=rows).rev().flat_map(|a| (0..width).rev().map(move |e| (a, e))) {
            costs[a * width + e] = if a == rows || e + 1 == width {
                (rows - a + width - 1 - e) * lone
            } else {
                let differing =
                    self.agreement(actual.start + a, expected.start + e).filter(|agrees| !agrees).count();
                let apart = costs[(a + 1) * width + e].min(costs[a * width + e + 1]) + lone;
                apart.min(costs[(a + 1) * width + e + 1] + 2 * differing)
            };
        }
        let (mut a, mut e) = (0, 0);
        while a < rows && e + 1 < width {
            let differing =
                self.agreement(actual.start + a, expected.start + e).filter(|agrees| !agrees).count();
            if costs[a * width + e] == costs[(a + 1) * width + e + 1] + 2 * differing {
                add(runs, actual.start + a, expected.start + e, 1);
                (a, e) = (a + 1, e + 1);
            } else if costs[a * width + e] == costs[(a + 1) * width + e] + lone {
                a += 1;
            } else {
                e += 1;
            }
        }
    }
}

fn add(runs: &mut Vec<Run>, actual: usize, expected: usize, len: usize) {
    match runs.last_mut() {
        Some(last) if (last.actual + last.len, last.expected + last.len) == (actual, expected) => {
            last.len += len
        }
        _ if len > 0 => runs.push(Run { actual, expected, len }),
        _ => {}
    }
}

/// The places of a longest rising subsequence.
pub(super) fn longest_rising(values: &[usize]) -> Vec<usize> {
    // `ends[n]` is the place of the lowest value that ends a rising subsequence of `n + 1`.
    let (mut ends, mut before) = (Vec::<usize>::new(), Vec::with_capacity(values.len()));
    for (place, value) in values.iter().enumerate() {
        let rises = ends.last().is_none_or(|last| values[*last] < *value);
        let length = if rises { ends.len() } else { ends.partition_point(|end| values[*end] < *value) };
        before.push(length.checked_sub(1).map(|shorter| ends[shorter]));
        if rises { ends.push(place) } else { ends[length] = place }
    }
    let mut places = Vec::from_iter(std::iter::successors(ends.last().copied(), |place| before[*place]));
    places.reverse();
    places
}
