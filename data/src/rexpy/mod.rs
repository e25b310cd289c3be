//! Infers regular expressions from example strings.
//!
//! Every example matches one of the patterns, and the order of the examples does not matter.
//!
//! ```
//! use crosscheck_data::rexpy;
//!
//! let patterns = rexpy::infer(["2021-03-04", "1999-12-31", "2008-07-15"]);
//! assert_eq!(patterns, ["^[0-9]{4}-[0-9]{2}-[0-9]{2}$"]);
//! ```
//!
//! [`Options`] chooses the dialect and the rest.

// Examples are cut into tokens (`token`), and those of like shape are lined up in columns (`cluster`).
// Each column becomes a node (`word`, `length`), the nodes a pattern (`structure`, or `irregular` for
// examples with no shape in common), and the pattern text (`dialect`). Of many examples, only a `sample`
// goes through all that.
mod class;
mod cluster;
mod coverage;
mod dialect;
mod irregular;
mod length;
mod node;
mod sample;
mod structure;
mod token;
mod word;

use std::cmp::Reverse;
use std::fmt;

use foldhash::HashMap;

pub use coverage::{Coverage, coverage};
pub use dialect::Dialect;
pub use length::Lengths;

use node::Node;
use token::Level;

/// Infers portable patterns with the default [`Options`].
pub fn infer<'a>(examples: impl IntoIterator<Item = &'a str>) -> Vec<String> {
    Options::new().infer(&examples.into_iter().collect()).iter().map(Pattern::to_string).collect()
}

/// Distinct strings and how often each occurs. Collect it from `&str` or from `(&str, frequency)`.
///
/// Frequencies rank the patterns; a string with frequency 0 is left out.
#[derive(Clone, Debug, Default)]
pub struct Examples<'a> {
    frequencies: HashMap<&'a str, u64>,
}

impl Examples<'_> {
    /// The number of distinct strings.
    pub fn distinct(&self) -> usize {
        self.frequencies.len()
    }

    /// The number of strings, repeats included.
    pub fn total(&self) -> u64 {
        self.frequencies.values().fold(0, |sum, frequency| sum.saturating_add(*frequency))
    }

    fn weight(&self, strings: &[&str]) -> u64 {
        strings.iter().fold(0, |sum, string| sum.saturating_add(self.frequencies[string]))
    }
}

impl<'a> FromIterator<(&'a str, u64)> for Examples<'a> {
    fn from_iter<I: IntoIterator<Item = (&'a str, u64)>>(pairs: I) -> Self {
        let mut frequencies = HashMap::<&str, u64>::default();
        for (string, frequency) in pairs.into_iter().filter(|(_, frequency)| *frequency > 0) {
            let sum = frequencies.entry(string).or_default();
            *sum = sum.saturating_add(frequency);
        }
        Examples { frequencies }
    }
}

impl<'a> FromIterator<&'a str> for Examples<'a> {
    fn from_iter<I: IntoIterator<Item = &'a str>>(strings: I) -> Self {
        strings.into_iter().map(|string| (string, 1)).collect()
    }
}

/// How patterns are inferred and written.
///
/// ```
/// use crosscheck_data::rexpy::{Dialect, Examples, Options};
///
/// let examples: Examples = [("id-102", 40), ("id-377", 2), ("id-950", 1)].into_iter().collect();
/// let patterns = Options::new().dialect(Dialect::Perl).group(true).infer(&examples);
/// assert_eq!(patterns[0].to_string(), r"^id-(\d{3})$");
/// ```
#[derive(Clone, Debug)]
pub struct Options {
    dialect: Dialect,
    group: bool,
    letters: Vec<char>,
    lengths: Lengths,
    max_patterns: usize,
}

impl Default for Options {
    fn default() -> Options {
        Options {
            dialect: Dialect::default(),
            group: false,
            letters: Vec::new(),
            lengths: Lengths::default(),
            max_patterns: 20,
        }
    }
}

impl Options {
    /// The defaults: portable, without groups, at most 20 patterns.
    pub fn new() -> Options {
        Options::default()
    }

    /// Sets the syntax of the patterns.
    pub fn dialect(self, dialect: Dialect) -> Options {
        Options { dialect, ..self }
    }

    /// Captures each variable part in a group.
    pub fn group(self, group: bool) -> Options {
        Options { group, ..self }
    }

    /// Counts these characters, such as `_`, as letters.
    pub fn letters(self, letters: impl IntoIterator<Item = char>) -> Options {
        Options { letters: letters.into_iter().filter(|c| class::kind(*c).is_empty()).collect(), ..self }
    }

    /// Sets whether fragments keep the lengths that they have in the examples.
    pub fn lengths(self, lengths: Lengths) -> Options {
        Options { lengths, ..self }
    }

    /// Caps the number of patterns (at 1 or more). The rarest shapes then share one looser pattern.
    pub fn max_patterns(self, max_patterns: usize) -> Options {
        Options { max_patterns: max_patterns.max(1), ..self }
    }

    /// Infers patterns, the one for the most frequent shape first.
    pub fn infer(&self, examples: &Examples<'_>) -> Vec<Pattern> {
        sample::infer(examples, |sample| self.infer_from_all(sample))
            .unwrap_or_else(|| self.infer_from_all(examples))
    }

    fn infer_from_all(&self, examples: &Examples<'_>) -> Vec<Pattern> {
        let strings: Vec<&str> = examples.frequencies.keys().copied().collect();
        let (clusters, mut rest) = cluster::cluster(&strings, Level::Line(&self.letters));
        let mut shapes = Vec::new();
        for cluster in clusters {
            match structure::of_line(&cluster, strings.len(), self) {
                Some(nodes) => shapes.push((nodes, cluster.members)),
                None => rest.extend(cluster.members),
            }
        }
        if shapes.len() > 1 {
            // Stable, so that ties keep the clusters' order, which depends only on their shapes.
            shapes.sort_by_cached_key(|(_, members)| Reverse(examples.weight(members)));
        }

        // Many shapes seen once mean that the next string will have yet another.
        let strays = shapes.iter().filter(|(_, members)| members.len() == 1).count() + rest.len();
        let too_few = match strays >= 5 && strays * 4 >= strings.len() {
            true => (strings.len() / 4).max(3),
            false if rest.len() >= 3 => 3,
            false => 0,
        };
        rest.extend(
            shapes.extract_if(.., |(_, members)| members.len() < too_few).flat_map(|(_, members)| members),
        );
        if shapes.len() + usize::from(!rest.is_empty()) > self.max_patterns {
            rest.extend(shapes.drain(self.max_patterns - 1..).flat_map(|(_, members)| members));
        }

        let loose = (!rest.is_empty()).then(|| irregular::pattern(&rest, self));
        let mut patterns: Vec<Pattern> = Vec::new();
        for nodes in shapes.into_iter().map(|(nodes, _)| nodes).chain(loose) {
            let pattern = Pattern { nodes: node::tidy(nodes), dialect: self.dialect, group: self.group };
            if !patterns.contains(&pattern) {
                patterns.push(pattern);
            }
        }
        patterns
    }
}

/// An inferred regular expression, anchored at both ends. `Display` writes it in the chosen dialect.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Pattern {
    nodes: Vec<Node>,
    dialect: Dialect,
    group: bool,
}

impl fmt::Display for Pattern {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.dialect.write(&self.nodes, self.group))
    }
}
