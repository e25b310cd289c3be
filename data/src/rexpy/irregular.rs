//! One loose pattern for strings that have no shape in common: their shared start, then free text.

use super::class::{Class, Kinds};
use super::length::{Lengths, Spread};
use super::node::{Count, Node};
use super::options::Options;
use super::structure;
use super::token::{Key, Level};

const MAX_HEAD: usize = 40;

/// How many strings must agree on their first or last character.
const MIN_EVIDENCE: usize = 10;

/// Text with more different symbols than this may hold any.
const MAX_SYMBOLS: usize = 8;

/// The characters that `.` fails to match in one engine or another.
const LINE_ENDS: [char; 5] = ['\n', '\r', '\u{85}', '\u{2028}', '\u{2029}'];

pub(super) fn pattern(strings: &[&str], options: &Options) -> Vec<Node> {
    let (mut nodes, mut rests) = head(strings, options);
    let mut tail = Vec::new();
    if rests.len() >= MIN_EVIDENCE {
        nodes.extend(peel(&mut rests, |text| text.split_at(text.ceil_char_boundary(1))));
        let last = |text| {
            let (rest, last) = str::split_at(text, text.floor_char_boundary(text.len() - 1));
            (last, rest)
        };
        tail.extend(std::iter::from_fn(|| peel(&mut rests, last)).take(4));
    }
    let spread = Spread::of(&rests);
    let count = match spread.min {
        0 => Count::ANY,
        length if spread.is_fixed() && rests.len() >= 5 && options.lengths == Lengths::Fixed => {
            Count::new(length, Some(length))
        }
        _ => Count::SOME,
    };
    let seen = class(&rests);
    if seen.listed.len() > MAX_SYMBOLS {
        nodes.push(Node::Anything(
            LINE_ENDS.into_iter().filter(|end| seen.listed.contains(end)).collect(),
            count,
        ));
    } else if seen != Class::default() {
        nodes.push(Node::Run(seen, count));
    }
    nodes.extend(tail.into_iter().rev());
    nodes
}

fn class(strings: &[&str]) -> Class {
    let seen = Class::seen_in(strings);
    Class { kinds: if seen.kinds.is_hex() { seen.kinds } else { seen.kinds.alphabets() }, ..seen }
}

/// Takes a character off one end of each string, if those characters are all capitals or all symbols.
fn peel<'a>(strings: &mut Vec<&'a str>, split: impl Fn(&'a str) -> (&'a str, &'a str)) -> Option<Node> {
    if strings.contains(&"") {
        return None;
    }
    let (ends, rests): (Vec<&str>, Vec<&str>) = strings.iter().map(|string| split(string)).unzip();
    let class = class(&ends);
    let capitals = class.listed.is_empty()
        && class.kinds.within(Kinds::UPPER)
        && Class::seen_in(&rests).kinds.meets(Kinds::LOWER);
    let symbols = class.kinds.is_empty() && class.listed.len() <= 3;
    (capitals || symbols).then(|| {
        *strings = rests;
        Node::Run(class, Count::ONCE)
    })
}

/// The nodes for the tokens with which all strings start, such as a timestamp, and what follows them.
fn head<'a>(strings: &[&'a str], options: &Options) -> (Vec<Node>, Vec<&'a str>) {
    let level = Level::Line(&options.letters);
    let mut columns: Vec<(Key, Vec<&str>)> = Vec::new();
    let mut rests = strings.to_vec();
    let mut offsets = vec![0; strings.len()];
    let mut kept = 0;
    'tokens: while strings.len() >= 3 && columns.len() < MAX_HEAD {
        let Some((key, _)) = level.next_token(strings[0], offsets[0]) else { break };
        let mut values = Vec::with_capacity(strings.len());
        for (string, at) in strings.iter().zip(&mut offsets) {
            let Some((_, size)) = level.next_token(string, *at).filter(|(other, _)| *other == key) else {
                break 'tokens;
            };
            values.push(&string[*at..*at + size]);
            *at += size;
        }
        // Free text also starts with words and spaces, so those alone are no structure.
        let telling = match key {
            Key::Symbol(symbol) => symbol != ' ' || kept == columns.len(),
            _ => {
                values.iter().all(|v| *v == values[0]) || values.iter().all(|v| Kinds::of(v) == Kinds::DIGIT)
            }
        };
        columns.push((key, values));
        if telling {
            kept = columns.len();
            rests = strings.iter().zip(&offsets).map(|(string, at)| &string[*at..]).collect();
        }
    }
    let nodes = columns[..kept].iter().flat_map(|(key, values)| structure::of_column(*key, values, options));
    (nodes.collect(), rests)
}
