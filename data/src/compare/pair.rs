//! A column that both tables have, and what it takes for two of its cells to agree.

use std::borrow::Cow;
use std::cmp::Ordering;
use std::hash::BuildHasher;
use std::sync::OnceLock;

use foldhash::fast::FixedState;

use super::options::Comparison;
use crate::table::column::{Cells, Column, NULLS, Origin};
use crate::table::strings::slice;
use crate::value::cell::Value;
use crate::value::decimal::Digits;
use crate::value::kind::Type;
use crate::value::layout::Layout;
use crate::value::number::{self, Number};
use crate::value::timestamp::Timestamp;

pub(super) struct Pair<'a> {
    pub(super) actual: &'a Column,
    pub(super) expected: &'a Column,
    options: &'a Comparison,
    /// Whether equal text means equal values.
    spelt_alike: bool,
    /// Whether a side has a decimal type, of which every digit counts.
    is_decimal: bool,
    /// Found only when needed: it takes a pass over both columns.
    reading: OnceLock<Reading>,
}

/// What the cells are compared as.
#[derive(Clone, Copy, PartialEq)]
enum Reading {
    Values,
    /// One side is text, whatever the other looks like.
    Text,
    /// One side is dates, and the other is dates or reads as them.
    Instants,
    /// Both sides are ISO date-times from text files.
    DateTimes,
}

impl<'a> Pair<'a> {
    pub(super) fn new(actual: &'a Column, expected: &'a Column, options: &'a Comparison) -> Pair<'a> {
        let spelt_alike = actual.style() == expected.style();
        let is_decimal = [actual.origin, expected.origin].contains(&Origin::Decimal);
        Pair { actual, expected, options, spelt_alike, is_decimal, reading: OnceLock::new() }
    }

    pub(super) fn name(&self) -> &'a str {
        self.expected.name()
    }

    /// Whether the columns are the same byte for byte, which is quick to see.
    pub(super) fn is_identical(&self) -> bool {
        let (actual, expected) = (self.actual, self.expected);
        let same_type = match (actual.untyped, expected.untyped) {
            (None, None) => actual.known_kind() == expected.known_kind(),
            (actual, expected) => actual == expected,
        };
        same_type
            && actual.cells == expected.cells
            && actual.nulls_in(0, actual.len()) == expected.nulls_in(0, expected.len())
    }

    /// Whether so many `rows` from these two places on have the same text, read the same way.
    pub(super) fn is_spelt_alike(&self, actual: usize, expected: usize, rows: usize) -> bool {
        let (Cells::Text(left), Cells::Text(right)) = (&self.actual.cells, &self.expected.cells) else {
            return false;
        };
        let ((left, starts), (right, others)) = (left.parts(), right.parts());
        let (shift, mut row) = (starts[actual].wrapping_sub(others[expected]), 1);
        while row <= rows && starts[actual + row].wrapping_sub(others[expected + row]) == shift {
            row += 1;
        }
        self.spelt_alike
            && self.actual.nulls_in(actual, rows) == self.expected.nulls_in(expected, rows)
            && row > rows
            && slice(left, starts[actual], starts[actual + rows])
                == slice(right, others[expected], others[expected + rows])
    }

    fn reading(&self) -> Reading {
        *self.reading.get_or_init(|| {
            let sides = [self.actual, self.expected];
            let dates = |column: &Column, with_time: bool| {
                let is_date = |row| instant(column, row).is_some_and(|date| !(with_time && date.is_day()));
                (0..column.len()).all(|row| column.is_null(row) || is_date(row))
            };
            let is_dates =
                |side: &&Column| side.kind() == Type::Date || (side.untyped.is_some() && dates(side, false));
            if sides.iter().any(|side| side.kind() == Type::Date) && sides.iter().all(is_dates) {
                Reading::Instants
            } else if sides.iter().all(|side| side.kind() != Type::String) {
                Reading::Values
            } else if sides.iter().all(|side| side.untyped.is_some() && dates(side, true)) {
                Reading::DateTimes
            } else {
                Reading::Text
            }
        })
    }

    /// Whether the types agree, as far as a text file can tell them.
    pub(super) fn types_agree(&self) -> bool {
        let (typed, untyped) = match (self.actual.untyped, self.expected.untyped) {
            (None, Some(_)) => (self.actual, self.expected),
            (Some(_), None) => (self.expected, self.actual),
            _ => return self.actual.kind() == self.expected.kind(),
        };
        typed.kind() == untyped.kind()
            || typed.kind() == Type::String
            || self.reading() == Reading::Instants
            || typed.infer() == untyped.known_kind()
            || (untyped.known_kind().is_none() && (0..typed.len()).all(|row| typed.is_null(row)))
    }

    /// Whether the cells in these rows of the two tables agree.
    #[inline]
    pub(super) fn agree(&self, actual: usize, expected: usize) -> bool {
        let (actual_null, expected_null) = (self.actual.is_null(actual), self.expected.is_null(expected));
        if actual_null || expected_null {
            // A text file cannot tell the text `NULL` from a null.
            return actual_null == expected_null
                || (self.actual.untyped.is_some() != self.expected.untyped.is_some()
                    && self.actual.text(actual) == self.expected.text(expected));
        }
        if let Some(verdict) = self.plain_verdict(actual, expected) {
            return verdict;
        }
        match self.reading() {
            Reading::Values => {
                self.values_agree(self.value(self.actual, actual), self.value(self.expected, expected))
            }
            Reading::Text => self.actual.text(actual) == self.expected.text(expected),
            Reading::Instants => instant(self.actual, actual) == instant(self.expected, expected),
            Reading::DateTimes => {
                let spelling = |column, row| instant(column, row).map(Timestamp::with_form);
                spelling(self.actual, actual) == spelling(self.expected, expected)
            }
        }
    }

    /// The verdict on two cells that are not null, in the common cases that need no `Value`.
    #[inline]
    fn plain_verdict(&self, actual: usize, expected: usize) -> Option<bool> {
        let (left, right) = match (&self.actual.cells, &self.expected.cells) {
            (Cells::Text(left), Cells::Text(right)) if self.spelt_alike => (left.parts(), right.parts()),
            (Cells::Int(left), Cells::Int(right)) if left[actual] == right[expected] => return Some(true),
            (Cells::Real(left), Cells::Real(right)) if left[actual] == right[expected] => return Some(true),
            _ => return None,
        };
        let (left, right) = (
            slice(left.0, left.1[actual], left.1[actual + 1]),
            slice(right.0, right.1[expected], right.1[expected + 1]),
        );
        if left == right {
            return Some(true);
        }
        let style = self.actual.style();
        match (self.reading(), self.options.tolerance, self.options.precision) {
            (Reading::Text, ..) => Some(false),
            (Reading::Values, None, None) if !self.is_decimal => {
                match (number::parse(left, style)?, number::parse(right, style)?) {
                    (Number::Real(left), Number::Real(right)) => Some(left == right),
                    // Larger ones may be one float.
                    (Number::Int(left), Number::Int(right)) if left as i32 as i64 == left => {
                        Some(left == right)
                    }
                    _ => None,
                }
            }
            _ => None,
        }
    }

    /// The value of a cell. Beside a decimal, a number in a text file keeps all its digits too.
    fn exact(&self, column: &'a Column, row: usize) -> Value<'a> {
        match (&column.cells, column.untyped) {
            (Cells::Text(cells), Some(mark)) if self.is_decimal && column.kind() == Type::Real => {
                let text = number::plain(cells.get(row), mark).filter(|text| Digits::parse(text).is_some());
                text.map_or_else(|| column.get(row), Value::Decimal)
            }
            _ => column.exact(row),
        }
    }

    /// The same, except that a text file's number is a float if it is spelt as one is written.
    fn value(&self, column: &'a Column, row: usize) -> Value<'a> {
        match self.exact(column, row) {
            Value::Decimal(text) if column.untyped.is_some() => {
                match Value::Decimal(text.clone()).simplified() {
                    float @ Value::Real(_) if text.contains(['e', 'E']) || float.to_string() == text => float,
                    _ => Value::Decimal(text),
                }
            }
            other => other,
        }
    }

    fn values_agree(&self, actual: Value<'_>, expected: Value<'_>) -> bool {
        if actual == expected {
            return true;
        }
        let close = self.options.tolerance.is_some_and(|(abs, rel)| {
            let (Some(left), Some(right)) = (actual.as_f64(), expected.as_f64()) else { return false };
            let gap = match (&actual, &expected) {
                (Value::Int(left), Value::Int(right)) => left.abs_diff(*right) as f64,
                // They are unequal, but by less than floats of this size can show.
                _ if left == right => left.abs().next_up() - left.abs(),
                _ => (left - right).abs(),
            };
            gap.is_finite() && gap <= abs.max(rel * right.abs())
        });
        close || self.options.precision.is_some_and(|places| round(actual, places) == round(expected, places))
    }

    /// What to sort a cell of either side by.
    pub(super) fn key(&self, column: &'a Column, row: usize) -> Value<'a> {
        match self.reading() {
            _ if column.is_null(row) => Value::Null,
            Reading::Values => self.exact(column, row),
            Reading::Instants | Reading::DateTimes => instant(column, row).into(),
            Reading::Text => {
                let (text, mixed) =
                    (column.text(row), self.actual.untyped.is_some() != self.expected.untyped.is_some());
                if mixed && NULLS.contains(&&*text) { Value::Null } else { Value::String(text) }
            }
        }
    }

    /// A hash of a cell of either side. Cells that agree mostly have the same; verdicts never rest on it.
    #[inline]
    pub(super) fn hash(&self, column: &Column, row: usize) -> u64 {
        let of = |text: Cow<'_, str>| FixedState::default().hash_one(text.as_bytes());
        match (&self.actual.cells, &self.expected.cells) {
            _ if column.is_null(row) => 0,
            (Cells::Text(_), Cells::Text(_)) if self.spelt_alike => of(column.text(row)),
            _ => column.get(row).as_f64().map_or_else(|| of(column.text(row)), f64::to_bits),
        }
    }
}

fn instant(column: &Column, row: usize) -> Option<Timestamp> {
    Timestamp::parse(column.text(row).as_bytes(), Layout::ISO)
}

/// The order of two cells of one column.
pub(super) fn nulls_last(one: &Value<'_>, other: &Value<'_>) -> Ordering {
    one.order(other).unwrap_or_else(|| one.is_null().cmp(&other.is_null()))
}

pub(super) fn round(value: Value<'_>, places: u32) -> Value<'_> {
    let scale = 10_f64.powi(places.min(400) as i32);
    match value {
        Value::Decimal(ref text) => match Digits::parse(text).and_then(|digits| digits.rounded(places)) {
            Some(rounded) => Value::Decimal(rounded.into()),
            None => round(value.as_f64().into(), places),
        },
        // If scaling overflows, no digit is left to drop.
        Value::Real(real) if (real * scale).is_finite() => {
            Value::Real((real * scale).round_ties_even() / scale)
        }
        other => other,
    }
}
