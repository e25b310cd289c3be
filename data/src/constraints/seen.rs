//! Finding repeated values exactly, in little memory.

use std::borrow::Cow;
use std::collections::hash_map::Entry;
use std::hash::BuildHasher;
use std::ops::RangeInclusive;

use foldhash::{HashMap, HashSet};

use crate::value::cell::Value;
use crate::value::decimal::Digits;
use crate::value::timestamp::Timestamp;

/// The values met so far: numbers or texts.
#[derive(Default)]
pub(super) struct Seen {
    /// The numbers that were each greater than all before them. A column of serial numbers is one run.
    rising: Vec<RangeInclusive<i64>>,
    others: HashSet<i64>,
    /// From a hash to the text's place in `ends`. A text whose hash is taken has the next free one.
    places: HashMap<u64, usize>,
    ends: Vec<usize>,
    text: String,
}

impl Seen {
    /// Adds a number, and tells whether it is new.
    #[inline]
    pub(super) fn number(&mut self, number: i64) -> bool {
        match self.rising.last_mut() {
            Some(last) if number <= *last.end() => {
                let run = self.rising.partition_point(|run| *run.end() < number);
                return !self.rising[run].contains(&number) && self.others.insert(number);
            }
            Some(last) if number - 1 == *last.end() => *last = *last.start()..=number,
            _ => self.rising.push(number..=number),
        }
        true
    }

    /// Adds a text, and tells whether it is new.
    pub(super) fn text(&mut self, text: &str) -> bool {
        let mut hash = self.places.hasher().hash_one(text);
        loop {
            match self.places.entry(hash) {
                Entry::Vacant(free) => {
                    free.insert(self.ends.len());
                    self.text.push_str(text);
                    self.ends.push(self.text.len());
                    return true;
                }
                Entry::Occupied(taken) => {
                    let start = taken.get().checked_sub(1).map_or(0, |before| self.ends[before]);
                    if self.text[start..self.ends[*taken.get()]] == *text {
                        return false;
                    }
                    hash = hash.wrapping_add(1);
                }
            }
        }
    }
}

/// A text that only equal values of one type share.
pub(super) fn key<'a>(value: &'a Value<'_>) -> Cow<'a, str> {
    match value {
        Value::String(text) => Cow::Borrowed(text),
        Value::Real(real) => Value::Real(real + 0.0).to_string().into(),
        Value::Decimal(text) => Digits::parse(text).map_or(Cow::Borrowed(text), |digits| digits.key().into()),
        Value::Date(date) => Timestamp::from_unix(date.unix().0, date.unix().1).to_string().into(),
        _ => value.to_string().into(),
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;

    proptest! {
        #![proptest_config(test_support::seeded(300))]

        #[test]
        fn it_agrees_with_a_plain_set(numbers in prop::collection::vec(prop_oneof![-9_i64..9, Just(i64::MIN), Just(i64::MAX)], 0..30)) {
            let (mut seen, mut plain) = (Seen::default(), HashSet::default());
            for number in numbers {
                let new = plain.insert(number);
                prop_assert_eq!((seen.number(number), seen.text(&number.to_string())), (new, new));
            }
        }
    }
}
