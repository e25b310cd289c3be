//! The narrowest description of a column of words that the evidence bears out.
//!
//! In order: a constant, a closed vocabulary, runs of letters and digits, a class for each
//! position, one class.

use std::collections::BTreeMap;

use foldhash::HashSet;

use super::class::{Class, Kinds, kind};
use super::cluster::cluster;
use super::length::{Lengths, Spread};
use super::node::{Count, Node};
use super::token::Level;
use super::{Options, structure};

/// Longer constants, in bytes, are described by their class.
pub(super) const MAX_LITERAL: usize = 200;

pub(super) fn of_words(values: &[&str], options: &Options) -> Vec<Node> {
    if let Some(node) = constant(values) {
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
        return of_runs(values, options);
    }
    if let Some(node) = vocabulary(values, class.kinds) {
        return vec![node];
    }
    let hex = class.kinds.is_hex() && is_hex(values);
    let prefixed = prefix(values);
    let hex_after_prefix = prefixed.as_ref().is_some_and(|(_, rests)| is_hex(rests));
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
        return by_position(values, spread.max, kinds);
    }
    vec![if hex {
        number(kinds, &spread, options)
    } else {
        Node::Run(kinds.into(), spread.of_letters(options.lengths))
    }]
}

/// Hexadecimal mixes its letters and digits freely, so its runs mean nothing.
fn is_hex(values: &[&str]) -> bool {
    let has = |first: fn(&u8) -> bool, second: fn(&u8) -> bool| {
        values.iter().any(|value| value.as_bytes().windows(2).any(|pair| first(&pair[0]) && second(&pair[1])))
    };
    Class::seen_in(values).kinds.is_hex()
        && has(u8::is_ascii_digit, u8::is_ascii_alphabetic)
        && has(u8::is_ascii_alphabetic, u8::is_ascii_digit)
}

fn number(digits: Kinds, spread: &Spread, options: &Options) -> Node {
    match spread.two_forms().filter(|_| options.lengths == Lengths::Fixed) {
        Some(counts) => {
            Node::Group(counts.map(|count| vec![Node::Run(digits.into(), count)]).into(), Count::ONCE)
        }
        None => Node::Run(digits.into(), spread.of_number(options.lengths)),
    }
}

/// The nodes for values that are all digits, or all letters of one case.
pub(super) fn of_runs(values: &[&str], options: &Options) -> Vec<Node> {
    let kinds = values.iter().fold(Kinds::NONE, |kinds, value| kinds | Kinds::of(value));
    if let Some(node) = constant(values).or_else(|| vocabulary(values, kinds)) {
        return vec![node];
    }
    let spread = Spread::of(values);
    if kinds == Kinds::DIGIT {
        return vec![number(kinds, &spread, options)];
    }
    let mut count = spread.of_letters(options.lengths);
    if values.len() <= 2 && spread.min > 2 && kinds.meets(Kinds::LOWER) {
        count = Count::SOME;
    }
    // Words that recur come from a list, and two of them do not show that all are of one length.
    if spread.is_fixed()
        && spread.min > 2
        && values.len() > 3
        && tally(values, 2).is_some()
        && count.max.is_some()
    {
        count = Count::new(spread.min - 1, Some(spread.max + 1));
    }
    vec![Node::Run(kinds.alphabets().into(), count)]
}

fn constant(values: &[&str]) -> Option<Node> {
    let first = values[0];
    // Numbers agree by chance more often than words do, and neighbours in time agree for a while.
    let needed = match Kinds::of(first) {
        Kinds::DIGIT => 8,
        Kinds::CASELESS => 2,
        _ if first.len() < 2 => 3,
        _ => 2,
    };
    (values.len() >= needed && first.len() <= MAX_LITERAL && values.iter().all(|value| *value == first))
        .then(|| Node::Literal(first.to_owned()))
}

/// How often each value occurs, if there are at most `most`.
fn tally<'a>(values: &[&'a str], most: usize) -> Option<BTreeMap<&'a str, usize>> {
    let mut counts = BTreeMap::new();
    for value in values {
        *counts.entry(*value).or_default() += 1;
        if counts.len() > most {
            return None;
        }
    }
    Some(counts)
}

/// A few words, each seen so often that another is unlikely to exist.
fn vocabulary(values: &[&str], kinds: Kinds) -> Option<Node> {
    if kinds.meets(Kinds::DIGIT) || values.len() < 12 {
        return None;
    }
    let counts = tally(values, (values.len() / 6).min(12))?;
    if counts.iter().any(|(word, count)| *count < 4 || word.len() > 32) {
        return None;
    }
    Some(if counts.keys().all(|word| word.chars().count() == 1) {
        let listed = counts.keys().flat_map(|word| word.chars()).collect();
        Node::Run(Class { kinds: Kinds::NONE, listed }, Count::ONCE)
    } else {
        Node::Group(counts.keys().map(|word| vec![Node::Literal((*word).to_owned())]).collect(), Count::ONCE)
    })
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
    if spread.is_fixed() && layouts(values) > (values.len() / 6).min(spread.max - 1).clamp(1, 3) {
        return None;
    }
    if clusters.len() > 1 && clusters.iter().any(|cluster| cluster.members.len() < 3) {
        return None;
    }
    let mut choices: Vec<_> =
        clusters.iter().map(|cluster| structure::of_cluster(cluster, options)).collect();
    Some(if choices.len() == 1 { choices.remove(0) } else { vec![Node::Group(choices, Count::ONCE)] })
}

/// In how many ways the values are divided into runs, counted up to 4.
fn layouts(values: &[&str]) -> usize {
    let mut seen = HashSet::default();
    let mut layout = Vec::new();
    for value in values {
        layout.clear();
        layout.extend(Level::Word.tokens(value).map(|(key, run)| (key, run.chars().count())));
        if !seen.contains(&layout) && seen.insert(layout.clone()) && seen.len() == 4 {
            break;
        }
    }
    seen.len()
}

/// Splits off a start that all share, such as `0x`, up to its last letter.
fn prefix<'a>(values: &[&'a str]) -> Option<(&'a str, Vec<&'a str>)> {
    let shared = values.iter().fold(values[0], |shared, value| {
        let same = shared.chars().zip(value.chars()).take_while(|(a, b)| a == b);
        &shared[..same.map(|(c, _)| c.len_utf8()).sum()]
    });
    let prefix = shared.trim_end_matches(|c: char| c.is_ascii_digit());
    if values.len() < 5 || prefix.is_empty() || prefix.len() > MAX_LITERAL || values.contains(&prefix) {
        return None;
    }
    Some((prefix, values.iter().map(|value| &value[prefix.len()..]).collect()))
}

/// For words of one length: a position keeps a class narrower than `all` if chance cannot explain it.
fn by_position(values: &[&str], length: usize, all: Kinds) -> Vec<Node> {
    let mut positions = vec![Kinds::NONE; length];
    for value in values {
        positions.iter_mut().zip(value.chars()).for_each(|(kinds, c)| *kinds |= kind(c));
    }
    let size = |kinds: Kinds| (0..128u8).filter(|byte| kind(char::from(*byte)).meets(kinds)).count() as f64;
    let mut runs: Vec<(Kinds, usize)> = Vec::new();
    for seen in positions {
        let narrow = seen.alphabets() & all;
        let chance = (size(narrow) / size(all)).powi(values.len().min(1000) as i32) * length as f64;
        let kinds = if chance < 0.002 && !all.meets(Kinds::WIDE) { narrow } else { all };
        match runs.last_mut() {
            Some((last, count)) if *last == kinds => *count += 1,
            _ => runs.push((kinds, 1)),
        }
    }
    runs.into_iter().map(|(kinds, count)| Node::Run(kinds.into(), Count::new(count, Some(count)))).collect()
}
