//! How long a fragment may be, given how long it was.

use super::node::Count;

/// Whether the fragments of a pattern keep the lengths that they have in the examples.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Lengths {
    /// They do, as far as the examples bear a limit out: `[0-9]{4}`.
    #[default]
    Fixed,
    /// Each may have any length: `[0-9]+`.
    Variable,
}

/// The shortest and the longest of some values, in characters, and how many have each length.
#[derive(Clone, Copy, Debug)]
pub(super) struct Spread {
    pub(super) total: usize,
    pub(super) min: usize,
    pub(super) max: usize,
    at_min: usize,
    at_max: usize,
}

impl Spread {
    pub(super) fn of(values: &[&str]) -> Spread {
        let mut spread = Spread { total: values.len(), min: usize::MAX, max: 0, at_min: 0, at_max: 0 };
        for value in values {
            let length = if value.is_ascii() { value.len() } else { value.chars().count() };
            if length < spread.min {
                (spread.min, spread.at_min) = (length, 0);
            }
            if length > spread.max {
                (spread.max, spread.at_max) = (length, 0);
            }
            spread.at_min += usize::from(length == spread.min);
            spread.at_max += usize::from(length == spread.max);
        }
        spread
    }

    pub(super) fn is_fixed(&self) -> bool {
        self.min == self.max
    }

    /// The only two lengths that occur, if they are far apart and both common, as in `#fff` and `#ffffff`.
    pub(super) fn two_forms(&self) -> Option<[Count; 2]> {
        let apart = self.max > self.min + 1 && self.at_min + self.at_max == self.total;
        (apart && self.total >= 16 && self.at_min.min(self.at_max) >= 3)
            .then(|| [self.min, self.max].map(|length| Count::new(length, Some(length))))
    }

    /// The count for a number or a run of symbols.
    pub(super) fn of_number(&self, lengths: Lengths) -> Count {
        self.count(lengths, || {
            // Each length holds a tenth as many numbers as the next, so short ones are easily missed.
            let min =
                if self.at_min * 4 < self.total && self.at_min < 30 { self.lowered() } else { self.min };
            let max = if is_limit(self.at_max, self.total) { self.max } else { self.max + 1 };
            Count::new(min, Some(max).filter(|max| *max == self.max || max - min <= 3))
        })
    }

    /// The count for a run of letters.
    pub(super) fn of_letters(&self, lengths: Lengths) -> Count {
        self.count(lengths, || {
            let min = if is_limit(self.at_min, self.total) { self.min } else { self.lowered() };
            let max = if is_limit(self.at_max, self.total) { self.max } else { self.max + 1 };
            // Lengths that differ this much are those of free words.
            if max - min > 3 || self.total < 12 && self.max > 4 {
                Count::SOME
            } else {
                Count::new(min, Some(max))
            }
        })
    }

    fn count(&self, lengths: Lengths, varying: impl Fn() -> Count) -> Count {
        match lengths {
            Lengths::Variable => Count::SOME,
            Lengths::Fixed if self.is_fixed() => Count::new(self.min, Some(self.max)),
            Lengths::Fixed => varying(),
        }
    }

    fn lowered(&self) -> usize {
        (self.min - 1).max(1)
    }
}

/// Whether so many values at one end of a range show a limit, and not the start of a thin tail.
pub(super) fn is_limit(at_end: usize, total: usize) -> bool {
    at_end >= 30 || (at_end >= 3 && at_end * 10 >= total)
}
