//! Turns a cluster's columns into a pattern: what some shapes lack is optional, or repeats.

use super::Options;
use super::class::Class;
use super::cluster::{Cluster, Column};
use super::length::{Lengths, Spread, is_limit};
use super::node::{Count, Node};
use super::token::Key;
use super::word;

/// With more optional parts than this, a pattern describes chance.
const MAX_GROUPS: usize = 8;

/// The pattern for a cluster among `total` examples, unless it has too little structure.
pub(super) fn of_line(cluster: &Cluster<'_>, total: usize, options: &Options) -> Option<Vec<Node>> {
    // A lone string with no digit is more likely a fixed marker, such as `n/a`, than one of many.
    if let [only] = cluster.members[..]
        && only.len() <= word::MAX_LITERAL
        && options.lengths == Lengths::Fixed
        && (total == 1 || !only.contains(|c: char| c.is_ascii_digit()))
    {
        return Some(vec![Node::Literal(only.to_owned())]);
    }
    let nodes = of_cluster(cluster, options);
    (nodes.iter().map(Node::groups).sum::<usize>() <= MAX_GROUPS).then_some(nodes)
}

pub(super) fn of_cluster(cluster: &Cluster<'_>, options: &Options) -> Vec<Node> {
    sequence(&cluster.columns, cluster.shapes.len(), options)
}

/// The nodes for `columns`, whose shapes all lie within one set of `shapes` shapes.
fn sequence(mut columns: &[Column<'_>], shapes: usize, options: &Options) -> Vec<Node> {
    let mut nodes = Vec::new();
    while let Some(first) = columns.first() {
        let taken = if first.shapes.len() == shapes {
            nodes.extend(of_column(first.keys[0], &first.values, options));
            1
        } else {
            let stretch = &columns[..columns.iter().take_while(|column| only_with(column, first)).count()];
            let (node, taken) = list(stretch, options).unwrap_or_else(|| {
                (Node::repeat(sequence(stretch, first.shapes.len(), options), Count::OPTIONAL), stretch.len())
            });
            nodes.push(node);
            taken
        };
        columns = &columns[taken..];
    }
    nodes
}

/// Whether `column` is present only where `other` is.
fn only_with(column: &Column<'_>, other: &Column<'_>) -> bool {
    column.shapes.iter().all(|shape| other.shapes.binary_search(shape).is_ok())
}

/// Reads the start of `columns` as like items, of which strings have different numbers.
fn list(columns: &[Column<'_>], options: &Options) -> Option<(Node, usize)> {
    let together = columns.iter().take_while(|column| column.shapes == columns[0].shapes).count();
    (2..=together).filter(|size| together % size == 0).find_map(|size| {
        let first = &columns[..size];
        let like_first = |item: &&[Column<'_>]| {
            item.iter().zip(first).all(|(column, model)| {
                column.shapes == item[0].shapes && model.likeness(column).is_some_and(|score| score > 0)
            })
        };
        let items: Vec<&[Column<'_>]> = columns.chunks_exact(size).take_while(like_first).collect();
        if items.len() * size <= together {
            return None;
        }
        let mut pooled = first.to_vec();
        for item in &items[1..] {
            pooled.iter_mut().zip(*item).for_each(|(pool, column)| pool.pool(column));
        }
        let item = pooled.iter().flat_map(|column| of_column(column.keys[0], &column.values, options));
        let longest = items[items.len() - 1][0].values.len();
        let max = Some(items.len()).filter(|max| *max <= 3 && is_limit(longest, first[0].values.len()));
        Some((Node::repeat(item.collect(), Count::new(0, max)), items.len() * size))
    })
}

/// The nodes for tokens that stand at one place.
pub(super) fn of_column(key: Key, values: &[&str], options: &Options) -> Vec<Node> {
    match key {
        Key::Word => word::of_words(values, options),
        Key::Symbol(_) if values[0].len() <= 8 && values.iter().all(|value| *value == values[0]) => {
            vec![Node::Literal(values[0].to_owned())]
        }
        Key::Symbol(_) => {
            vec![Node::Run(Class::seen_in(values), Spread::of(values).of_number(options.lengths))]
        }
        Key::Digits | Key::Upper | Key::Lower | Key::Caseless => word::of_runs(values, options),
    }
}
