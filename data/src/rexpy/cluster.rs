//! Gathers strings of like shape, and lines their tokens up in columns.
//!
//! A cluster's columns are those of its longest shape. A shorter shape joins if it is that shape
//! with a few segments left out. Nothing here may depend on the order of the strings.

use std::cmp::Reverse;

use foldhash::HashMap;

use super::class::Kinds;
use super::length::Spread;
use super::token::{Key, Level};

// These bound the time spent on strings that have no structure to find.
const MAX_TOKENS: usize = 256;
const MAX_SHAPES: usize = 400;
const MAX_CLUSTERS: usize = 64;
const MAX_GAPS: usize = 4;

/// The tokens that stand at one place in a cluster's strings.
#[derive(Clone)]
pub(super) struct Column<'a> {
    /// One key, or several symbols.
    pub(super) keys: Vec<Key>,
    pub(super) values: Vec<&'a str>,
    /// The cluster's shapes that have a token here, in rising order.
    pub(super) shapes: Vec<usize>,
    kinds: Kinds,
    lengths: (usize, usize),
    constant: Option<&'a str>,
}

pub(super) struct Cluster<'a> {
    pub(super) columns: Vec<Column<'a>>,
    pub(super) members: Vec<&'a str>,
    /// The number of members of each shape.
    pub(super) shapes: Vec<usize>,
}

/// The clusters, and the strings that are too long or too varied for any.
pub(super) fn cluster<'a>(strings: &[&'a str], level: Level<'_>) -> (Vec<Cluster<'a>>, Vec<&'a str>) {
    let (mut shapes, mut rest) = by_shape(strings, level);
    shapes.sort_unstable_by(|a, b| b.1.len().cmp(&a.1.len()).then_with(|| a.0.cmp(&b.0)));
    rest.extend(shapes.drain(MAX_SHAPES.min(shapes.len())..).flat_map(|(_, members)| members));
    shapes.sort_by_key(|(keys, _)| Reverse(keys.len()));

    let mut clusters: Vec<Cluster<'a>> = Vec::new();
    for (keys, members) in shapes {
        let shape = Cluster::of_shape(&keys, members, level);
        let fits = clusters.iter().enumerate().filter_map(|(at, cluster)| Some((at, cluster.align(&shape)?)));
        match fits.max_by_key(|(at, (score, _))| (*score, Reverse(*at))) {
            Some((at, (_, places))) => clusters[at].absorb(shape, &places),
            None if clusters.len() < MAX_CLUSTERS || shape.members.len() > 2 => clusters.push(shape),
            None => rest.extend(shape.members),
        }
    }
    (clusters, rest)
}

type Shape<'a> = (Vec<Key>, Vec<&'a str>);

fn by_shape<'a>(strings: &[&'a str], level: Level<'_>) -> (Vec<Shape<'a>>, Vec<&'a str>) {
    let mut shapes: Vec<Shape<'a>> = Vec::new();
    let mut places = HashMap::<Vec<Key>, usize>::default();
    let (mut keys, mut too_long, mut last) = (Vec::new(), Vec::new(), 0);
    for string in strings {
        keys.clear();
        keys.extend(level.tokens(string).map(|(key, _)| key).take(MAX_TOKENS + 1));
        if keys.len() > MAX_TOKENS {
            too_long.push(*string);
            continue;
        }
        if shapes.get(last).is_none_or(|(last_keys, _)| *last_keys != keys) {
            last = places.get(&keys).copied().unwrap_or_else(|| {
                places.insert(keys.clone(), shapes.len());
                shapes.push((keys.clone(), Vec::new()));
                shapes.len() - 1
            });
        }
        shapes[last].1.push(string);
    }
    (shapes, too_long)
}

impl<'a> Cluster<'a> {
    fn of_shape(keys: &[Key], members: Vec<&'a str>, level: Level<'_>) -> Cluster<'a> {
        let mut columns: Vec<Vec<&str>> = keys.iter().map(|_| Vec::with_capacity(members.len())).collect();
        for member in &members {
            for (column, (_, token)) in columns.iter_mut().zip(level.tokens(member)) {
                column.push(token);
            }
        }
        let columns = keys.iter().zip(columns).map(|(key, values)| Column::new(*key, values)).collect();
        Cluster { columns, shapes: vec![members.len()], members }
    }

    /// The best score for `shape` in this cluster, and the place there of each of its columns.
    fn align(&self, shape: &Cluster<'_>) -> Option<(i32, Vec<usize>)> {
        const GAP: i32 = 3;
        let (ours, theirs) = (&self.columns, &shape.columns);
        let slack = ours.len().checked_sub(theirs.len()).filter(|_| !theirs.is_empty())?;

        // `rows[i][skipped]`: the best score with their column `i` at our `i + skipped`, and the
        // `skipped` before it. Ties go to the left, so that a list's missing items are its last.
        let mut rows: Vec<Vec<Option<(i32, usize)>>> = Vec::new();
        let mut start = vec![None; slack + 1];
        start[0] = Some((0, 0));
        for (i, column) in theirs.iter().enumerate() {
            let before = rows.last().unwrap_or(&start);
            let mut after_gap: Option<(i32, usize)> = None;
            let mut row = Vec::with_capacity(slack + 1);
            for (skipped, straight) in before.iter().enumerate() {
                let straight = straight.map(|(score, _)| (score, skipped));
                let best = better(after_gap, straight);
                row.push(
                    best.and_then(|(score, from)| Some((score + ours[i + skipped].likeness(column)?, from))),
                );
                after_gap = better(after_gap, straight.map(|(score, from)| (score - GAP, from)));
            }
            row.iter().flatten().next()?;
            rows.push(row);
        }
        let ends = rows.last()?.iter().enumerate().map(|(skipped, cell)| {
            cell.map(|(score, _)| (score - if skipped < slack { GAP } else { 0 }, skipped))
        });
        let (score, mut skipped) = ends.fold(None, better)?;

        let mut places = vec![0; theirs.len()];
        let mut gaps = usize::from(skipped < slack);
        for (i, row) in rows.iter().enumerate().rev() {
            places[i] = i + skipped;
            let (_, from) = row[skipped]?;
            gaps += usize::from(from != skipped);
            skipped = from;
        }
        // One symbol in place of another is a variant; two are another format.
        let swaps =
            places.iter().zip(theirs).filter(|(at, new)| !ours[**at].keys.contains(&new.keys[0])).count();
        let allowed_swaps = usize::from(slack == 0 || theirs.len() >= 7);
        (gaps <= MAX_GAPS && swaps <= allowed_swaps).then_some((score, places))
    }

    fn absorb(&mut self, shape: Cluster<'a>, places: &[usize]) {
        for (column, at) in shape.columns.iter().zip(places) {
            self.columns[*at].pool(column);
            self.columns[*at].shapes.push(self.shapes.len());
        }
        self.shapes.push(shape.members.len());
        self.members.extend(shape.members);
    }
}

/// The one with the higher score; on a tie, the first.
fn better(first: Option<(i32, usize)>, second: Option<(i32, usize)>) -> Option<(i32, usize)> {
    if second.map(|(score, _)| score) > first.map(|(score, _)| score) { second } else { first }
}

impl<'a> Column<'a> {
    fn new(key: Key, values: Vec<&'a str>) -> Column<'a> {
        let constant = Some(values[0]).filter(|first| values.iter().all(|value| value == first));
        let distinct = if constant.is_some() { &values[..1] } else { &values[..] };
        let kinds = distinct.iter().fold(Kinds::NONE, |kinds, value| kinds | Kinds::of(value)).cases();
        let spread = Spread::of(distinct);
        Column {
            keys: vec![key],
            shapes: vec![0],
            kinds,
            lengths: (spread.min, spread.max),
            constant,
            values,
        }
    }

    /// Takes in the values of `other`.
    pub(super) fn pool(&mut self, other: &Column<'a>) {
        for key in &other.keys {
            if !self.keys.contains(key) {
                self.keys.push(*key);
            }
        }
        self.values.extend(&other.values);
        self.kinds |= other.kinds;
        self.lengths = (self.lengths.0.min(other.lengths.0), self.lengths.1.max(other.lengths.1));
        self.constant = self.constant.filter(|_| self.constant == other.constant);
    }

    /// Whether the two could be the same part of two items of a list.
    pub(super) fn is_like(&self, other: &Column<'_>) -> bool {
        let label = |column: &Column<'_>| column.constant.is_some() && column.values.len() >= 5;
        self.likeness(other).is_some_and(|score| score > 0)
            && (self.constant == other.constant || !label(self) && !label(other) || self.keys[0] != Key::Word)
    }

    /// How well the two would do as one column, if at all.
    fn likeness(&self, other: &Column<'_>) -> Option<i32> {
        match (self.keys[0], other.keys[0]) {
            (Key::Symbol(_), Key::Symbol(_)) if !self.keys.contains(&other.keys[0]) => return Some(-8),
            (Key::Symbol(_), Key::Symbol(_)) => {
                return Some(if self.lengths == other.lengths { 2 } else { 1 });
            }
            (ours, theirs) if ours != theirs => return None,
            _ => {}
        }
        if !self.kinds.within(other.kinds) && !other.kinds.within(self.kinds) {
            return None;
        }
        // Only what several strings agree on counts, or chance would sway the alignment.
        let (fewer, more) =
            (self.values.len().min(other.values.len()), self.values.len().max(other.values.len()));
        let fixed = |column: &Column<'_>| column.lengths.0 == column.lengths.1;
        let rigid = |column: &Column<'_>| fixed(column) && column.values.len() >= 5;
        let mut score = 2;
        if self.kinds == other.kinds && self.lengths != other.lengths && (rigid(self) || rigid(other)) {
            if fixed(self) && fixed(other) && (fewer >= 3 || self.lengths.0.abs_diff(other.lengths.0) > 1) {
                return None;
            }
            score -= 1;
        }
        if self.constant.is_some() && self.constant == other.constant && more >= 2 {
            score += 4;
        }
        if self.kinds != other.kinds && more >= 3 {
            score -= 1;
        }
        Some(score)
    }
}
