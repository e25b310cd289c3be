//! Ways to describe a column of words as a whole, each with the evidence that it needs.

use std::collections::BTreeMap;

use foldhash::HashSet;

use super::class::{Class, Kinds, kind};
use super::length::{Lengths, Spread};
use super::node::{Count, Node};
use super::options::Options;
use super::token::Level;

/// Longer constants, in bytes, are described by their class.
pub(super) const MAX_LITERAL: usize = 200;

/// Hexadecimal mixes its letters and digits freely, so its runs mean nothing.
pub(super) fn is_hex(values: &[&str]) -> bool {
    let has = |first: fn(&u8) -> bool, second: fn(&u8) -> bool| {
        values.iter().any(|value| value.as_bytes().windows(2).any(|pair| first(&pair[0]) && second(&pair[1])))
    };
    Class::seen_in(values).kinds.is_hex()
        && has(u8::is_ascii_digit, u8::is_ascii_alphabetic)
        && has(u8::is_ascii_alphabetic, u8::is_ascii_digit)
}

pub(super) fn number(digits: Kinds, spread: &Spread, options: &Options) -> Node {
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

pub(super) fn constant(values: &[&str]) -> Option<Node> {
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
pub(super) fn vocabulary(values: &[&str], kinds: Kinds) -> Option<Node> {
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

/// In how many ways the values are divided into runs, counted up to 4.
pub(super) fn layouts(values: &[&str]) -> usize {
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
pub(super) fn prefix<'a>(values: &[&'a str]) -> Option<(&'a str, Vec<&'a str>)> {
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
pub(super) fn by_position(values: &[&str], length: usize, all: Kinds) -> Vec<Node> {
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
