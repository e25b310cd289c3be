//! Which pattern covers which examples.

use regex_automata::meta::Regex;
use regex_automata::util::syntax;

use super::dialect::Dialect;
use super::examples::Examples;
use super::pattern::Pattern;

/// What one pattern matches among some examples.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Coverage<'a> {
    /// The examples that it matches, repeats included.
    pub matches: u64,
    /// The distinct examples that it matches.
    pub distinct_matches: u64,
    /// Those of `matches` that no earlier pattern matches.
    pub new_matches: u64,
    /// The most frequent of its new matches, or else of any; the first by code point among equals.
    pub example: Option<&'a str>,
}

/// The coverage of each pattern, in their order.
pub fn coverage<'a>(patterns: &[Pattern], examples: &Examples<'a>) -> Vec<Coverage<'a>> {
    let mut covered = vec![false; examples.distinct()];
    let of_pattern = |pattern: &Pattern| {
        let regex = regex(std::slice::from_ref(pattern));
        let mut coverage = Coverage::default();
        let mut best = None;
        for ((string, frequency), covered) in examples.frequencies.iter().zip(&mut covered) {
            if regex.is_match(*string) {
                let new = !std::mem::replace(covered, true);
                coverage.matches = coverage.matches.saturating_add(*frequency);
                coverage.distinct_matches += 1;
                coverage.new_matches = coverage.new_matches.saturating_add(if new { *frequency } else { 0 });
                best = best.max(Some((new, *frequency, std::cmp::Reverse(*string))));
            }
        }
        Coverage { example: best.map(|(_, _, string)| string.0), ..coverage }
    };
    patterns.iter().map(of_pattern).collect()
}

/// Matches what any of `patterns` does.
pub(super) fn regex(patterns: &[Pattern]) -> Regex {
    let written = |pattern: &Pattern| {
        let dialect = if pattern.dialect == Dialect::Portable { Dialect::Portable } else { Dialect::Perl };
        dialect.write(&pattern.nodes, false)
    };
    Regex::builder()
        .configure(Regex::config().nfa_size_limit(None))
        .syntax(syntax::Config::new().nest_limit(2000))
        .build_many(&patterns.iter().map(written).collect::<Vec<_>>())
        .expect("inferred patterns are valid")
}
