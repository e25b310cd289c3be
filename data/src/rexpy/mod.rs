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
mod examples;
mod irregular;
mod length;
mod node;
mod options;
mod pattern;
mod sample;
mod structure;
mod token;
mod word;

use std::cmp::Reverse;

pub use coverage::{Coverage, coverage};
pub use dialect::Dialect;
pub use examples::Examples;
pub use length::Lengths;
pub use options::Options;
pub use pattern::Pattern;
use token::Level;

/// Infers portable patterns with the default [`Options`].
pub fn infer<'a>(examples: impl IntoIterator<Item = &'a str>) -> Vec<String> {
    Options::new().infer(&examples.into_iter().collect()).iter().map(Pattern::to_string).collect()
}

impl Options {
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
