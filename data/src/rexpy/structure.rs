//! Turns a cluster's columns into a pattern: what some shapes lack is optional, or repeats.
//!
//! A word may have a structure of its own, such as `AB12`, which is found in the same way.

use super::class::{Class, Kinds};
use super::cluster::{Cluster, Column, cluster};
use super::length::{Lengths, Spread, is_limit};
use super::node::{Count, Node};
use super::options::Options;
use super::token::{Key, Level};
use super::word;

/// With more optional parts than this, a pattern describes chance.
const MAX_GROUPS: usize = 8;

/// The most tokens in one item of a list.
const MAX_ITEM: usize = 12;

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
    let groups: usize = nodes.iter().map(Node::groups).sum();
    let spaces = cluster.columns.iter().filter(|column| column.keys.contains(&Key::Symbol(' '))).count();
    let prose = spaces >= 5 && groups >= 2 && cluster.shapes.len() * 4 > cluster.members.len() * 3;
    let chance = groups > MAX_GROUPS || prose || nodes.iter().any(splits_random_text);
    (!chance).then_some(nodes)
}

/// Whether an optional part holds random text of any length. The symbols around it are then part of
/// that text, as in Base64.
fn splits_random_text(node: &Node) -> bool {
    let Node::Group(choices, Count { min: 0, .. }) = node else { return false };
    let random = Kinds::DIGIT | Kinds::ASCII_UPPER | Kinds::ASCII_LOWER;
    choices.iter().flatten().any(|node| match node {
        Node::Run(class, count) => class.kinds == random && count.max.is_none(),
        other => splits_random_text(other),
    })
}

pub(super) fn of_cluster(cluster: &Cluster<'_>, options: &Options) -> Vec<Node> {
    sequence(&cluster.columns, cluster.shapes.len(), cluster.members.len(), options)
}

/// The nodes for `columns`, whose shapes all lie within one set of `shapes` shapes and `total` strings.
fn sequence(mut columns: &[Column<'_>], shapes: usize, total: usize, options: &Options) -> Vec<Node> {
    let mut nodes = Vec::new();
    while let Some(first) = columns.first() {
        let taken = if let Some((node, taken)) = list(columns, shapes, total, options) {
            nodes.push(node);
            taken
        } else if first.shapes.len() == shapes {
            nodes.extend(of_column(first.keys[0], &first.values, options));
            1
        } else {
            let segment = &columns[..columns.iter().take_while(|column| only_with(column, first)).count()];
            nodes.push(Node::repeat(
                sequence(segment, first.shapes.len(), first.values.len(), options),
                Count::OPTIONAL,
            ));
            segment.len()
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
fn list(columns: &[Column<'_>], shapes: usize, total: usize, options: &Options) -> Option<(Node, usize)> {
    (2..=MAX_ITEM.min(columns.len() / 2)).find_map(|size| {
        let first = &columns[..size];
        let mut before = first;
        let items = columns.chunks_exact(size).take_while(|item| {
            let like = |(column, model): (&Column<'_>, &Column<'_>)| {
                column.shapes == item[0].shapes && model.is_like(column)
            };
            only_with(&item[0], &std::mem::replace(&mut before, item)[0]) && item.iter().zip(first).all(like)
        });
        let items: Vec<&[Column<'_>]> = items.collect();
        let required = items.iter().take_while(|item| item[0].shapes.len() == shapes).count();
        let (optional, last) = (&items.get(required)?[0], &items.last()?[0]);
        // Two items, or two that come and go together, may as well be two fields.
        if items.len() < 3 && (required > 0 || optional.shapes == last.shapes) {
            return None;
        }
        let mut pooled = first.to_vec();
        for item in &items[1..] {
            pooled.iter_mut().zip(*item).for_each(|(pool, column)| pool.pool(column));
        }
        let item = pooled.iter().flat_map(|column| of_column(column.keys[0], &column.values, options));
        let min = if total >= 12 && is_limit(total - optional.values.len(), total) {
            required
        } else {
            required / 2
        };
        let max = Some(items.len()).filter(|max| *max - min <= 3 && is_limit(last.values.len(), total));
        Some((Node::repeat(item.collect(), Count::new(min, max)), items.len() * size))
    })
}

/// The nodes for tokens that stand at one place.
pub(super) fn of_column(key: Key, values: &[&str], options: &Options) -> Vec<Node> {
    match key {
        Key::Word => of_words(values, options),
        Key::Symbol(_) if values[0].len() <= 8 && values.iter().all(|value| *value == values[0]) => {
            vec![Node::Literal(values[0].to_owned())]
        }
        Key::Symbol(_) => {
            vec![Node::Run(Class::seen_in(values), Spread::of(values).of_number(options.lengths))]
        }
        Key::Digits | Key::Upper | Key::Lower | Key::Caseless => word::of_runs(values, options),
    }
}

/// The narrowest description that the evidence bears out. In order: a constant, a closed vocabulary, runs of
/// letters and digits, a class for each position, one class.
fn of_words(values: &[&str], options: &Options) -> Vec<Node> {
    if let Some(node) = word::constant(values) {
        return vec![node];
    }
    let is_sign = |c| matches!(c, '+' | '-') && !options.letters.contains(&c);
    let signs: Vec<&str> =
        values.iter().filter(|value| value.starts_with(is_sign)).map(|v| &v[..1]).collect();
    if !signs.is_empty() {
        let count = if signs.len() == values.len() { Count::ONCE } else { Count::OPTIONAL };
        let numbers: Vec<&str> = values.iter().map(|value| value.trim_start_matches(is_sign)).collect();
        return [vec![Node::Run(Class::seen_in(&signs), count)], of_words(&numbers, options)].concat();
    }

    let class = Class::seen_in(values);
    let spread = Spread::of(values);
    if !class.listed.is_empty() {
        let class = Class { kinds: class.kinds.alphabets(), ..class };
        return vec![Node::Run(class, spread.of_letters(options.lengths))];
    }
    if [Kinds::DIGIT, Kinds::LOWER, Kinds::UPPER, Kinds::CASELESS].iter().any(|one| class.kinds.within(*one))
    {
        return word::of_runs(values, options);
    }
    if let Some(node) = word::vocabulary(values, class.kinds) {
        return vec![node];
    }
    let hex = class.kinds.is_hex() && word::is_hex(values);
    let prefixed = word::prefix(values);
    let hex_after_prefix = prefixed.as_ref().is_some_and(|(_, rests)| word::is_hex(rests));
    if !hex
        && !hex_after_prefix
        && let Some(nodes) = by_runs(values, &spread, options)
    {
        return nodes;
    }
    if let Some((prefix, rests)) = prefixed {
        return [vec![Node::Literal(prefix.to_owned())], of_words(&rests, options)].concat();
    }
    let kinds = if class.kinds.is_hex() { class.kinds } else { class.kinds.alphabets() };
    if spread.is_fixed() && spread.max <= 64 && options.lengths == Lengths::Fixed {
        return word::by_position(values, spread.max, kinds);
    }
    vec![if hex {
        word::number(kinds, &spread, options)
    } else {
        Node::Run(kinds.into(), spread.of_letters(options.lengths))
    }]
}

/// Describes words such as `AB12` or `camelCase` run by run, if their runs follow a few rules.
fn by_runs(values: &[&str], spread: &Spread, options: &Options) -> Option<Vec<Node>> {
    let (clusters, rest) = cluster(values, Level::Word);
    if !rest.is_empty() || clusters.len() > 3 || clusters.iter().any(|cluster| cluster.columns.len() > 24) {
        return None;
    }
    let shapes: Vec<usize> = clusters.iter().flat_map(|cluster| cluster.shapes.iter().copied()).collect();
    // The share of shapes seen once estimates the chance that the next word has a new one.
    let seen_once = shapes.iter().filter(|members| **members == 1).count();
    let cased_letters = values.iter().all(|value| !Kinds::of(value).meets(Kinds::DIGIT));
    let too_new = seen_once * if cased_letters { 3 } else { 8 } > values.len();
    if shapes.len() > 1 && (too_new || shapes.len() > 8) || values.len() == 1 && clusters[0].columns.len() > 4
    {
        return None;
    }
    // Runs that trade length with each other are positions that take either kind.
    if spread.is_fixed() && word::layouts(values) > (values.len() / 6).min(spread.max - 1).clamp(1, 3) {
        return None;
    }
    if clusters.len() > 1 && clusters.iter().any(|cluster| cluster.members.len() < 3) {
        return None;
    }
    let mut choices: Vec<_> = clusters.iter().map(|cluster| of_cluster(cluster, options)).collect();
    Some(if choices.len() == 1 { choices.remove(0) } else { vec![Node::Group(choices, Count::ONCE)] })
}
