//! The strings that patterns are inferred from.

use foldhash::HashMap;

/// Distinct strings and how often each occurs. Collect it from `&str` or from `(&str, frequency)`.
///
/// Frequencies rank the patterns; a string with frequency 0 is left out.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Examples<'a> {
    pub(super) frequencies: HashMap<&'a str, u64>,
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

    pub(super) fn weight(&self, strings: &[&str]) -> u64 {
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
