//! Reading the cells of a batch as one type, and finding the first type that they all fit.

use std::borrow::Cow;

use crate::source::question::Request;
use crate::table::column::{Cells, Column, Origin};
use crate::table::strings::{Strings, slice};
use crate::value::cell::{Value, parse_bool, parse_decimal};
use crate::value::kind::Type;
use crate::value::layout::{DateOrder, Layout, Order};
use crate::value::number::{self, Number, Style};
use crate::value::timestamp::Timestamp;

/// A way to read cells.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Reading {
    Bool,
    Int,
    /// Integers of which some are beyond 64 bits with a sign.
    Wide,
    Real,
    /// Numbers of which every digit counts.
    Decimal,
    Date(Layout),
    Text,
}

/// What is known of a field before it is read.
#[derive(Clone, Debug)]
pub(super) struct Hints {
    /// Whether `007` is a number, because the field is declared as one.
    pub(super) leading_zeros: bool,
    /// Whether typed text may be dates, because the field is declared so.
    dates_in_text: bool,
    only_text: bool,
    allows_text: bool,
    pub(super) layouts: Vec<Layout>,
}

impl Hints {
    pub(super) fn new(request: &Request) -> Hints {
        let (declared, order) = (&request.declared, request.date_order);
        let text = declared.contains(&Type::String);
        let allowed = |layout: &Layout| match layout.order {
            Order::DayFirst(_) => order != Some(DateOrder::MonthFirst),
            // Hardly anyone puts the month first between points.
            Order::MonthFirst(b'.') => order == Some(DateOrder::MonthFirst),
            Order::MonthFirst(_) => order != Some(DateOrder::DayFirst),
            Order::YearFirst(_) => order.is_none() || !layout.has_short_year,
            _ => true,
        };
        // Constraints on text that were stored for a field like `3:04 PM` must go on seeing text.
        let is_loose = !(text || request.needs_text) || declared == &[Type::Date];
        Hints {
            leading_zeros: !text && declared.iter().any(|kind| kind.is_number()),
            dates_in_text: !text && declared.contains(&Type::Date),
            only_text: declared == &[Type::String],
            allows_text: text || request.needs_text,
            layouts: Layout::all(is_loose).filter(allowed).collect(),
        }
    }

    pub(super) fn wants_dates(&self) -> bool {
        self.dates_in_text
    }

    pub(super) fn style(&self, column: &Column) -> Style {
        Style { leading_zeros: self.leading_zeros, ..column.style() }
    }

    /// The readings to try, in order. The last always fits.
    pub(super) fn candidates(&self, column: &Column) -> Vec<Reading> {
        let dates = self.layouts.iter().map(|layout| Reading::Date(*layout));
        let readings = match column.untyped.is_none().then(|| column.kind()) {
            None if self.only_text => Vec::new(),
            None => {
                [Reading::Bool, Reading::Int, Reading::Wide, Reading::Real].into_iter().chain(dates).collect()
            }
            Some(Type::String) => dates
                .filter(|_| self.dates_in_text || (column.origin == Origin::Json && !self.allows_text))
                .collect(),
            Some(Type::Real) if column.origin == Origin::Decimal => vec![Reading::Decimal],
            Some(Type::Int) => vec![Reading::Int, Reading::Wide],
            Some(kind) => vec![Reading::of(kind)],
        };
        [readings, vec![Reading::Text]].concat()
    }
}

/// The least and greatest of some values, and a number for each that only an equal value shares.
pub(super) struct Measured {
    pub(super) range: Option<(Value<'static>, Value<'static>)>,
    pub(super) keys: Vec<i64>,
}

impl Reading {
    pub(super) fn of(kind: Type) -> Reading {
        match kind {
            Type::Bool => Reading::Bool,
            Type::Int => Reading::Int,
            Type::Real => Reading::Real,
            Type::Date => Reading::Date(Layout::ISO),
            Type::String => Reading::Text,
        }
    }

    pub(super) fn kind(self) -> Type {
        match self {
            Reading::Bool => Type::Bool,
            Reading::Int | Reading::Wide => Type::Int,
            Reading::Real | Reading::Decimal => Type::Real,
            Reading::Date(_) => Type::Date,
            Reading::Text => Type::String,
        }
    }

    /// The reading that fits the cells of both. Layouts of dates are settled apart.
    pub(super) fn join(self, other: Reading) -> Reading {
        match (self, other) {
            (Reading::Date(_), Reading::Date(_)) => self,
            _ if self == other => self,
            (Reading::Int | Reading::Wide, Reading::Int | Reading::Wide) => Reading::Wide,
            _ if self.kind().is_number() && other.kind().is_number() => {
                if [self, other].contains(&Reading::Decimal) { Reading::Decimal } else { Reading::Real }
            }
            _ => Reading::Text,
        }
    }

    /// The value of some text, if it fits. Any integer fits `Int`.
    #[inline]
    pub(super) fn parse(self, text: &str, style: Style) -> Option<Value<'_>> {
        match self {
            Reading::Bool => parse_bool(text.as_bytes()).map(Value::Bool),
            Reading::Int | Reading::Wide => {
                number::value(text, style).filter(|value| !matches!(value, Value::Real(_)))
            }
            Reading::Real => real(text.as_bytes(), style).map(Value::Real),
            Reading::Decimal => parse_decimal(text),
            Reading::Date(layout) => Timestamp::parse(text.as_bytes(), layout).map(Value::Date),
            Reading::Text => Some(Value::String(Cow::Borrowed(text))),
        }
    }

    /// The value of a cell that is not null, if it fits.
    #[inline]
    pub(super) fn value<'a>(self, column: &'a Column, row: usize, style: Style) -> Option<Value<'a>> {
        match (&column.cells, self) {
            (Cells::Text(cells), _) => self.parse(cells.get(row), style),
            (Cells::Int(cells), Reading::Real) => Some(Value::Real(cells[row] as f64)),
            _ if self.kind() == column.kind() && self != Reading::Decimal => Some(column.get(row)),
            _ => self.parse(&column.text(row), style).map(Value::into_owned),
        }
    }

    /// Whether [`Measured::keys`] serves for its values.
    pub(super) fn has_keys(self) -> bool {
        matches!(self, Reading::Bool | Reading::Int | Reading::Real)
    }

    pub(super) fn value_of_key(self, key: i64) -> Value<'static> {
        match self {
            Reading::Bool => Value::Bool(key != 0),
            Reading::Real => Value::Real(f64::from_bits(key as u64)),
            _ => Value::Int(key.into()),
        }
    }

    /// Goes through the cells that are not null, unless one does not fit.
    pub(super) fn measure(self, column: &Column, style: Style, with_keys: bool) -> Option<Measured> {
        let (rows, mut keys) = (column.len(), Vec::new());
        macro_rules! measure {
            ($read:expr, $key:expr) => {{
                let note = |value| keys.extend(with_keys.then(|| $key(value)));
                range(rows, &column.nulls, $read, note)?
                    .map(|(min, max)| (Value::from(min), Value::from(max)))
            }};
        }
        // Adding zero turns -0.0 into 0.0.
        let bits = |real: f64| (real + 0.0).to_bits() as i64;
        let none = Strings::default();
        let (bytes, bounds) =
            if let Cells::Text(cells) = &column.cells { cells.parts() } else { none.parts() };
        let cell = |row: usize| slice(bytes, bounds[row], bounds[row + 1]);
        let int =
            |row| if let Number::Int(int) = number::parse(cell(row), style)? { Some(int) } else { None };
        let range = match (self, &column.cells) {
            (Reading::Bool, Cells::Text(_)) => measure!(|row| parse_bool(cell(row)), i64::from),
            (Reading::Bool, Cells::Bool(cells)) => measure!(|row| Some(cells[row]), i64::from),
            (Reading::Int, Cells::Text(_)) => measure!(int, i64::from),
            (Reading::Int, Cells::Int(cells)) => measure!(|row| Some(cells[row]), i64::from),
            (Reading::Real, Cells::Text(_)) => measure!(|row| real(cell(row), style), bits),
            (Reading::Real, Cells::Real(cells)) => measure!(|row| Some(cells[row]), bits),
            (Reading::Real, Cells::Int(cells)) => measure!(|row| Some(cells[row] as f64), bits),
            (Reading::Date(layout), Cells::Text(_)) => {
                range(rows, &column.nulls, |row| Timestamp::parse(cell(row), layout), drop)?
                    .map(|(min, max)| (min.into(), max.into()))
            }
            (Reading::Date(_), Cells::Date(cells)) => {
                range(rows, &column.nulls, |row| Some(cells[row]), drop)?
                    .map(|(min, max)| (min.into(), max.into()))
            }
            _ => {
                let found = range(rows, &column.nulls, |row| self.value(column, row, style), drop)?;
                found.map(|(min, max)| (min.into_owned(), max.into_owned()))
            }
        };
        Some(Measured { range, keys })
    }
}

#[inline]
fn real(cell: &[u8], style: Style) -> Option<f64> {
    match number::parse(cell, style)? {
        Number::Real(real) => Some(real),
        Number::Int(int) => Some(int as f64),
        Number::Wide => number::value(str::from_utf8(cell).ok()?, style)?.as_f64(),
    }
}

/// `None` if `read` refuses a cell, and `Some(None)` if all are null.
#[inline]
pub(super) fn range<T: PartialOrd + Clone>(
    rows: usize,
    nulls: &[bool],
    read: impl Fn(usize) -> Option<T>,
    mut note: impl FnMut(T),
) -> Option<Option<(T, T)>> {
    let marked = nulls.len();
    let Some(mut row) = (0..rows).find(|row| *row >= marked || !nulls[*row]) else { return Some(None) };
    let mut min = read(row)?;
    let mut max = min.clone();
    while row < rows {
        if row >= marked || !nulls[row] {
            let value = read(row)?;
            if value < min {
                min = value.clone();
            }
            if value > max {
                max = value.clone();
            }
            note(value);
        }
        row += 1;
    }
    Some(Some((min, max)))
}
