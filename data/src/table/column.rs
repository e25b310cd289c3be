//! One named, typed column.

use std::borrow::Cow;
use std::sync::OnceLock;

#[cfg(feature = "arrow")]
use super::original::Original;
use super::strings::{Strings, slice};
use crate::error::Result;
use crate::value::cell::{Value, parse_bool, parse_decimal};
use crate::value::kind::Type;
use crate::value::number::{self, Decimal, Number, Style};
use crate::value::timestamp::Timestamp;

/// The cells of text that are null, unless the reader is told otherwise.
pub const NULLS: [&str; 3] = ["", "NaN", "NULL"];

/// A named sequence of values of one type, any of which may be null.
///
/// ```
/// use crosscheck_data::{Column, Type};
///
/// let column = Column::new("kg", [Some(1.5), None]);
/// assert_eq!((column.kind(), column.get(1).is_null()), (Type::Real, true));
/// ```
#[derive(Clone, Debug)]
pub struct Column {
    pub(crate) name: String,
    pub(crate) cells: Cells,
    /// Which cells are null. It may stop after the last one.
    pub(crate) nulls: Vec<bool>,
    /// Set if the cells are text from a file that names no types, so that the type is inferred.
    pub(crate) untyped: Option<Decimal>,
    /// `None` inside if nothing tells the type.
    kind: OnceLock<Option<Type>>,
    pub(crate) origin: Origin,
    #[cfg(feature = "arrow")]
    pub(crate) original: Original,
}

/// Where the cells come from, as far as that changes what they mean.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Origin {
    Other,
    /// A CSV file, whose decimal mark the user gave or the reader guessed.
    Csv {
        is_mark_given: bool,
    },
    /// JSON, which has no type for dates, so that its text may hold some.
    Json,
    /// A decimal type, of which every digit counts. The cells are text.
    Decimal,
}

/// Decimals and very large integers are kept as text too, and dates may be.
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Cells {
    Bool(Vec<bool>),
    Int(Vec<i64>),
    Real(Vec<f64>),
    #[cfg_attr(not(feature = "arrow"), allow(dead_code, reason = "only Arrow gives whole columns of dates"))]
    Date(Vec<Timestamp>),
    Text(Strings),
}

impl Column {
    /// A column of numbers, booleans, text, [`Timestamp`](crate::Timestamp)s or [`Value`]s, or `Option`s of them.
    ///
    /// NaN is null. Integers among floats become floats; any other mixture becomes text.
    pub fn new<'a, V: Into<Value<'a>>>(
        name: impl Into<String>,
        values: impl IntoIterator<Item = V>,
    ) -> Column {
        let mut column = Column::empty(name.into());
        values.into_iter().for_each(|value| column.push(&value.into()));
        column
    }

    /// A column that is read as one of a CSV file is: `""`, `NaN` and `NULL` are null, and the type is inferred.
    pub fn parse<S: AsRef<str>>(name: impl Into<String>, cells: impl IntoIterator<Item = S>) -> Column {
        let (mut strings, mut nulls) = (Strings::default(), Vec::new());
        for cell in cells {
            strings.push(cell.as_ref());
            nulls.push(NULLS.contains(&cell.as_ref()));
        }
        Column::untyped(name.into(), strings, nulls, Decimal::Point)
    }

    pub(crate) fn untyped(name: String, strings: Strings, nulls: Vec<bool>, decimal: Decimal) -> Column {
        Column {
            untyped: Some(decimal),
            kind: OnceLock::new(),
            ..Column::typed(name, None, Cells::Text(strings), nulls)
        }
    }

    pub(crate) fn empty(name: String) -> Column {
        Column::typed(name, None, Cells::Text(Strings::default()), Vec::new())
    }

    pub(crate) fn typed(name: String, kind: Option<Type>, cells: Cells, nulls: Vec<bool>) -> Column {
        Column {
            name,
            cells,
            nulls,
            untyped: None,
            kind: kind.into(),
            origin: Origin::Other,
            #[cfg(feature = "arrow")]
            original: Original::default(),
        }
    }

    /// Its name.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// The number of cells.
    pub fn len(&self) -> usize {
        match &self.cells {
            Cells::Bool(cells) => cells.len(),
            Cells::Int(cells) => cells.len(),
            Cells::Real(cells) => cells.len(),
            Cells::Date(cells) => cells.len(),
            Cells::Text(cells) => cells.len(),
        }
    }

    /// Whether it has no cells.
    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// Its type. A column of nulls only is `Int`, and dates in a CSV file are `String`.
    pub fn kind(&self) -> Type {
        self.known_kind().unwrap_or(Type::Int)
    }

    pub(crate) fn known_kind(&self) -> Option<Type> {
        *self.kind.get_or_init(|| self.infer())
    }

    /// The value in `row`, from 0. Panics if there is no such row.
    pub fn get(&self, row: usize) -> Value<'_> {
        let text = match &self.cells {
            _ if self.is_null(row) => return Value::Null,
            Cells::Bool(cells) => return Value::Bool(cells[row]),
            Cells::Int(cells) => return Value::Int(cells[row] as i128),
            Cells::Real(cells) => return Value::Real(cells[row]),
            Cells::Date(cells) => return Value::Date(cells[row]),
            Cells::Text(cells) => cells.get(row),
        };
        let value = match self.kind() {
            Type::Bool => parse_bool(text.as_bytes()).map(Value::Bool),
            Type::Int => number::value(text, self.style()),
            Type::Real if self.origin == Origin::Decimal => parse_decimal(text).map(Value::simplified),
            Type::Real => {
                number::value(text, self.style()).and_then(|number| number.as_f64()).map(Value::Real)
            }
            Type::Date => text.parse().ok().map(Value::Date),
            Type::String => None,
        };
        value.unwrap_or(Value::String(Cow::Borrowed(text)))
    }

    /// As [`get`](Self::get), but every number of a decimal type is a decimal, so that they all compare exactly.
    pub(crate) fn exact(&self, row: usize) -> Value<'_> {
        match (&self.cells, self.origin) {
            (Cells::Text(cells), Origin::Decimal) if !self.is_null(row) && self.kind() == Type::Real => {
                parse_decimal(cells.get(row)).unwrap_or(Value::Null)
            }
            _ => self.get(row),
        }
    }

    /// The same cells as a column of `kind`, if they are text from a file that names no types.
    ///
    /// A few rows of a field may look like another type than the whole field has. Numbers get a decimal point.
    pub(crate) fn with_kind(self, kind: Type) -> Column {
        let (Cells::Text(cells), Some(decimal)) = (&self.cells, self.untyped) else { return self };
        let cells = if kind.is_number() && decimal != Decimal::Point {
            let mut plain = Strings::default();
            for (row, cell) in (0..cells.len()).map(|row| (row, cells.get(row))) {
                plain.push(
                    &number::plain(cell, decimal).filter(|_| !self.is_null(row)).unwrap_or(cell.into()),
                );
            }
            Cells::Text(plain)
        } else {
            self.cells
        };
        Column::typed(self.name, Some(kind), cells, self.nulls)
    }

    /// Whether its text holds a point, and whether it holds a comma.
    pub(crate) fn decimal_marks(&self) -> [bool; 2] {
        ['.', ','].map(|mark| matches!(&self.cells, Cells::Text(cells) if cells.contains(mark)))
    }

    /// Reads its numbers with another decimal mark.
    pub(crate) fn set_decimal(&mut self, decimal: Decimal) {
        (self.untyped, self.kind) = (Some(decimal), OnceLock::new());
    }

    /// Its values, in order.
    pub fn values(&self) -> impl ExactSizeIterator<Item = Value<'_>> {
        (0..self.len()).map(|row| self.get(row))
    }

    /// The text of the cell in `row`: as it was read, if it was. Panics if there is no such row.
    pub fn text(&self, row: usize) -> Cow<'_, str> {
        match &self.cells {
            Cells::Text(cells) => Cow::Borrowed(cells.get(row)),
            _ => Cow::Owned(self.get(row).to_string()),
        }
    }

    #[inline]
    pub(crate) fn is_null(&self, row: usize) -> bool {
        let nulls: &[bool] = &self.nulls;
        row < nulls.len() && nulls[row]
    }

    /// Which of so many `rows` from `start` are null, as far as the last that is.
    pub(crate) fn nulls_in(&self, start: usize, rows: usize) -> &[bool] {
        let marked = self.nulls.len();
        let nulls = &self.nulls[start.min(marked)..(start + rows).min(marked)];
        &nulls[..nulls.iter().rposition(|null| *null).map_or(0, |last| last + 1)]
    }

    pub(crate) fn style(&self) -> Style {
        Style { decimal: self.untyped.unwrap_or(Decimal::Point), leading_zeros: false }
    }

    /// The type that the cells would have if they were read from a CSV file.
    pub(crate) fn infer(&self) -> Option<Type> {
        let Cells::Text(strings) = &self.cells else { return self.kind.get().copied().flatten() };
        let ((bytes, bounds), nulls, style) = (strings.parts(), &self.nulls[..], self.style());
        let (mut kind, mut row, rows, marked) = (None, 0, strings.len(), nulls.len());
        while row < rows {
            let (cell, null) = (slice(bytes, bounds[row], bounds[row + 1]), row < marked && nulls[row]);
            row += 1;
            if null {
                continue;
            }
            let number = if let Some(Type::Bool) = kind { None } else { number::parse(cell, style) };
            kind = match (kind, number) {
                (Some(Type::Real), Some(_)) | (_, Some(Number::Real(_))) => Some(Type::Real),
                (_, Some(_)) => Some(Type::Int),
                (None | Some(Type::Bool), None) if parse_bool(cell).is_some() => Some(Type::Bool),
                _ if self.untyped.is_none() && matches!(cell, b"" | b"NaN" | b"NULL") => kind,
                _ => return Some(Type::String),
            };
        }
        kind
    }

    /// Adds a value to a typed column, whose type widens to hold it.
    pub(crate) fn push(&mut self, value: &Value<'_>) {
        match (&mut self.cells, value) {
            (Cells::Bool(cells), Value::Bool(bool)) => cells.push(*bool),
            (Cells::Int(cells), Value::Int(int)) if *int as i64 as i128 == *int => cells.push(*int as i64),
            (Cells::Real(cells), Value::Real(real)) if !real.is_nan() => cells.push(*real),
            (Cells::Real(cells), Value::Int(int)) if *int as f64 as i128 == *int => cells.push(*int as f64),
            (_, Value::Real(real)) if real.is_nan() => self.push_null(),
            (_, Value::Null) => self.push_null(),
            _ => self.push_other(value),
        }
    }

    fn push_null(&mut self) {
        self.nulls.resize(self.len(), false);
        self.nulls.push(true);
        match &mut self.cells {
            Cells::Bool(cells) => cells.push(false),
            Cells::Int(cells) => cells.push(0),
            Cells::Real(cells) => cells.push(0.0),
            Cells::Date(cells) => cells.push(Timestamp::from_unix_days(0)),
            Cells::Text(cells) => cells.push(""),
        }
    }

    fn push_other(&mut self, value: &Value<'_>) {
        let (old, rows) = (self.known_kind(), self.len());
        let kind = Type::join(old, value.kind());
        match (old, value, &self.cells) {
            (None, Value::Bool(_), _) => self.cells = Cells::Bool(vec![false; rows]),
            (None, Value::Int(_), _) => self.cells = Cells::Int(vec![0; rows]),
            (None, Value::Real(_), _) => self.cells = Cells::Real(vec![0.0; rows]),
            (_, _, Cells::Text(_)) => {}
            _ => {
                let mut strings = Strings::default();
                self.values().for_each(|value| strings.push_display(&value));
                self.cells = Cells::Text(strings);
            }
        }
        if let Value::Decimal(_) = value {
            self.origin = Origin::Decimal;
        }
        if kind != old {
            self.kind = kind.into();
        }
        match (&mut self.cells, value) {
            (Cells::Text(cells), Value::String(text)) => cells.push(text),
            (Cells::Text(cells), _) => cells.push_display(value),
            _ => self.push(value),
        }
    }

    /// Adds the cells of a later batch from the same source.
    pub(crate) fn append(&mut self, other: &Column) -> Result<()> {
        let rows = self.len();
        #[cfg(feature = "arrow")]
        self.original.append(&other.original);
        if other.origin == Origin::Decimal {
            self.origin = Origin::Decimal;
        }
        let alike = self.untyped == other.untyped && (self.untyped.is_some() || self.kind == other.kind);
        match (&mut self.cells, &other.cells) {
            (Cells::Text(cells), Cells::Text(more)) if alike => cells.append(more)?,
            (Cells::Bool(cells), Cells::Bool(more)) => cells.extend_from_slice(more),
            (Cells::Int(cells), Cells::Int(more)) => cells.extend_from_slice(more),
            (Cells::Real(cells), Cells::Real(more)) => cells.extend_from_slice(more),
            (Cells::Date(cells), Cells::Date(more)) => cells.extend_from_slice(more),
            _ => {
                if self.untyped.is_some() {
                    *self = Column::new(self.name.clone(), self.values());
                }
                (0..other.len()).for_each(|row| self.push(&other.exact(row)));
                return Ok(());
            }
        }
        if !other.nulls.is_empty() {
            self.nulls.resize(rows, false);
            self.nulls.extend_from_slice(&other.nulls);
        }
        if self.untyped.is_some() {
            self.kind = OnceLock::new();
        }
        Ok(())
    }

    /// A column of the cells in `rows`.
    pub(crate) fn take(&self, rows: &[usize]) -> Column {
        let cells = match &self.cells {
            Cells::Bool(cells) => Cells::Bool(rows.iter().map(|&row| cells[row]).collect()),
            Cells::Int(cells) => Cells::Int(rows.iter().map(|&row| cells[row]).collect()),
            Cells::Real(cells) => Cells::Real(rows.iter().map(|&row| cells[row]).collect()),
            Cells::Date(cells) => Cells::Date(rows.iter().map(|&row| cells[row]).collect()),
            Cells::Text(cells) => {
                let mut taken = Strings::default();
                rows.iter().for_each(|&row| taken.push(cells.get(row)));
                Cells::Text(taken)
            }
        };
        let nulls = if self.nulls.is_empty() {
            Vec::new()
        } else {
            rows.iter().map(|&row| self.is_null(row)).collect()
        };
        Column {
            name: self.name.clone(),
            cells,
            nulls,
            untyped: self.untyped,
            kind: self.kind.clone(),
            origin: self.origin,
            #[cfg(feature = "arrow")]
            original: self.original.take(rows),
        }
    }
}

/// Equal columns have the same name, type and values, however those were spelt.
impl PartialEq for Column {
    fn eq(&self, other: &Column) -> bool {
        self.name == other.name
            && self.kind() == other.kind()
            && (0..self.len()).map(|row| self.exact(row)).eq((0..other.len()).map(|row| other.exact(row)))
    }
}
