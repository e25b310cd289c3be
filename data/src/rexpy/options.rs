//! The options of an inference.

use super::class;
use super::dialect::Dialect;
use super::length::Lengths;

/// How patterns are inferred and written.
///
/// ```
/// use crosscheck_data::rexpy::{Dialect, Examples, Options};
///
/// let examples: Examples = [("id-102", 40), ("id-377", 2), ("id-950", 1)].into_iter().collect();
/// let patterns = Options::new().dialect(Dialect::Perl).group(true).infer(&examples);
/// assert_eq!(patterns[0].to_string(), r"^id-(\d{3})$");
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Options {
    pub(super) dialect: Dialect,
    pub(super) group: bool,
    pub(super) letters: Vec<char>,
    pub(super) lengths: Lengths,
    pub(super) max_patterns: usize,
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
}
