//! The regex for one part of a line, from the values that it had.
//!
//! Two values say little about the next, so the usual kinds of varying text are known by sight.

use std::collections::BTreeSet;
use std::sync::LazyLock;

use crosscheck_data::rexpy::{Dialect, Lengths, Options};
use regex::Regex;

use super::escape::escape;

pub(super) const UUID: &str = "[0-9a-fA-F]{8}(-[0-9a-fA-F]{4}){3}-[0-9a-fA-F]{12}";
const DECIMAL: &str = r"-?[0-9]+(\.[0-9]+)?([eE][-+]?[0-9]+)?";

/// With this many different values, inference can tell their form from chance.
const ENOUGH: usize = 30;

static NUMBER: LazyLock<Regex> =
    LazyLock::new(|| Regex::new(r"(^-)?[0-9]+(\.[0-9]+)?([eE][-+][0-9]+)?").expect("a valid regex"));

pub(super) fn fragment(values: &[&str]) -> String {
    static IS_UUID: LazyLock<Regex> =
        LazyLock::new(|| Regex::new(&format!("^{UUID}$")).expect("a valid regex"));
    let all = |test: fn(char) -> bool| values.iter().all(|value| value.chars().all(test));
    let repeat = if values.contains(&"") { "*" } else { "+" };
    if all(char::is_whitespace) {
        return format!("{}{repeat}", if all(|c| c == ' ') { " " } else { r"\s" });
    }
    if values.iter().all(|value| IS_UUID.is_match(value)) {
        return UUID.to_owned();
    }
    if let Some(pattern) = labelled(values).or_else(|| hexadecimal(values)).or_else(|| numeric(values)) {
        return pattern;
    }
    let is_word = |value: &&str| {
        value.chars().skip(1).all(char::is_lowercase) && value.starts_with(char::is_alphabetic)
    };
    let is_capitals = all(char::is_uppercase) && repeat == "+";
    if values.iter().all(is_word) || is_capitals || values.iter().collect::<BTreeSet<_>>().len() >= ENOUGH {
        let options = Options::new().dialect(Dialect::Perl).lengths(Lengths::Variable).max_patterns(1);
        let pattern = options.infer(&values.iter().copied().collect())[0].to_string();
        return pattern[1..pattern.len() - 1].to_owned();
    }
    if !all(|c| c.is_ascii_graphic()) {
        return format!("{}{repeat}", if all(|c| !c.is_whitespace()) { r"\S" } else { "." });
    }
    let mut symbols: BTreeSet<char> =
        values.iter().flat_map(|value| value.chars()).filter(char::is_ascii_punctuation).collect();
    // Random names and Base64 hold these so seldom that a few values may all lack them.
    symbols.extend(if values.iter().any(|value| value.len() > 12) { "+/_-" } else { "_" }.chars());
    let class = format!("[0-9A-Za-z{}]", regex::escape(&String::from_iter(symbols)));
    let is_fixed = values.iter().all(|value| value.len() == values[0].len() && value.len() >= 6);
    if is_fixed { format!("{class}{{{}}}", values[0].len()) } else { format!("{class}{repeat}") }
}

/// Values that share a label, as in `job_3fa9`.
fn labelled(values: &[&str]) -> Option<String> {
    let label = &values[0][..=values[0].find('_')?];
    let rests: Vec<&str> = values.iter().map(|value| value.strip_prefix(label)).collect::<Option<_>>()?;
    (label.len() > 1 && label.len() < 40).then(|| escape(label) + &fragment(&rests))
}

fn hexadecimal(values: &[&str]) -> Option<String> {
    let prefix = if values.iter().all(|value| value.starts_with("0x")) { "0x" } else { "" };
    let digits: Vec<&str> = values.iter().map(|value| &value[prefix.len()..]).collect();
    let has = |letters: &std::ops::RangeInclusive<char>| {
        digits.iter().any(|d| d.contains(|c| letters.contains(&c)))
    };
    let (lower, upper) = (has(&('a'..='f')), has(&('A'..='F')));
    let is_hex =
        digits.iter().all(|digits| digits.len() >= 4 && digits.chars().all(|c| c.is_ascii_hexdigit()));
    // Shorter ones are often numbers, which lose their leading zeros.
    let is_digest = digits.iter().all(|other| other.len() == digits[0].len() && other.len() >= 32);
    let count = if is_digest { format!("{{{}}}", digits[0].len()) } else { "+".to_owned() };
    (is_hex && !(lower && upper) && (lower || upper || !prefix.is_empty()))
        .then(|| format!("{prefix}[0-9{}]{count}", if upper { "A-F" } else { "a-f" }))
}

/// Values that differ only in their numbers, as `12ms` and `7.5ms` do.
fn numeric(values: &[&str]) -> Option<String> {
    let texts: Vec<&str> = NUMBER.split(values[0]).collect();
    if texts.len() == 1 || !values.iter().all(|value| NUMBER.split(value).eq(texts.iter().copied())) {
        return None;
    }
    let numbers: Vec<Vec<&str>> =
        values.iter().map(|value| NUMBER.find_iter(value).map(|n| n.as_str()).collect()).collect();
    let mut pattern = escape(texts[0]);
    for (at, text) in texts[1..].iter().enumerate() {
        let any = |marks: &[char]| numbers.iter().any(|numbers| numbers[at].contains(marks));
        pattern += if any(&['.', 'e', 'E']) {
            DECIMAL
        } else if any(&['-']) {
            "-?[0-9]+"
        } else {
            "[0-9]+"
        };
        pattern += &escape(text);
    }
    Some(pattern)
}
