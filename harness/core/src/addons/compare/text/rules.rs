//! Decides whether two texts count as the same.

use std::sync::Arc;

use super::excused;
use super::pattern::Pattern;
use crate::addons::compare::number::Tolerance;

/// A user's change to the lines of both sides.
pub(crate) type Preprocess = Arc<dyn Fn(Vec<String>) -> Vec<String> + Send + Sync>;

/// Which differences between two texts do not count.
#[derive(Clone, Default)]
pub(crate) struct TextRules {
    pub(crate) preprocess: Vec<Preprocess>,
    pub(crate) remove_lines: Vec<String>,
    pub(crate) lstrip: bool,
    pub(crate) rstrip: bool,
    pub(crate) ignore_substrings: Vec<String>,
    pub(crate) ignore_patterns: Vec<Arc<Pattern>>,
    pub(crate) tolerance: Option<Tolerance>,
    pub(crate) max_permutation_cases: usize,
}

/// Whether two strings differ only where the same pattern matches both.
pub(crate) fn differ_only_in(patterns: &[Arc<Pattern>], actual: &str, expected: &str) -> bool {
    actual == expected || excused::explains(actual, expected, patterns, None)
}

impl TextRules {
    pub(super) fn accepts(&self, actual: &[&str], expected: &[&str]) -> bool {
        actual.len() == expected.len() && self.moved(actual, expected, self.max_permutation_cases).is_some()
    }

    /// How many pairs are unsettled, if at most `limit` are and they only changed places.
    pub(super) fn moved(&self, actual: &[&str], expected: &[&str], limit: usize) -> Option<usize> {
        let (mut left, mut right) = (Vec::new(), Vec::new());
        for (actual, expected) in actual.iter().zip(expected) {
            if !self.settles(actual, expected) {
                if left.len() == limit {
                    return None;
                }
                left.push(self.strip(actual));
                right.push(self.strip(expected));
            }
        }
        left.sort_unstable();
        right.sort_unstable();
        (left == right).then_some(left.len())
    }

    /// Whether a pair of lines counts as the same.
    pub(super) fn settles(&self, actual: &str, expected: &str) -> bool {
        if actual == expected || self.ignored_by(expected).is_some() {
            return true;
        }
        let (actual, expected) = (self.strip(actual), self.strip(expected));
        actual == expected || excused::explains(actual, expected, &self.ignore_patterns, self.tolerance)
    }

    /// Which of the ignored substrings the line holds.
    pub(super) fn ignored_by(&self, line: &str) -> Option<usize> {
        self.ignore_substrings.iter().position(|substring| line.contains(substring.as_str()))
    }

    pub(super) fn strip<'a>(&self, line: &'a str) -> &'a str {
        let line = if self.lstrip { line.trim_start() } else { line };
        if self.rstrip { line.trim_end() } else { line }
    }
}
