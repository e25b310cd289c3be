//! The value of one cell, and how values are ordered. Numbers compare exactly, whatever their types.

use std::borrow::Cow;
use std::cmp::Ordering;
use std::fmt;

use super::decimal::{self, Digits};
use super::kind::Type;
use super::order;
use super::timestamp::Timestamp;

/// The value of a cell.
///
/// It compares with other values and with plain numbers, text and booleans. Values of different kinds have
/// no order, except that all numbers are one kind. `Display` gives the text of a CSV cell.
///
/// ```
/// use crosscheck_data::Value;
///
/// assert!(Value::from(2) == 2.0 && Value::from(2) < 2.5 && Value::from("a") == "a");
/// ```
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Value<'a> {
    /// No value. NaN becomes this.
    Null,
    /// A boolean.
    Bool(bool),
    /// A whole number.
    Int(i128),
    /// A whole number too large for `Int`: its digits, after `-` if it is negative.
    BigInt(Cow<'a, str>),
    /// A floating-point number.
    Real(f64),
    /// A day or an instant.
    Date(Timestamp),
    /// Text.
    String(Cow<'a, str>),
    /// A decimal with more digits than a float holds, as its text. Against a float, it counts as the nearest one.
    Decimal(Cow<'a, str>),
}

impl Value<'_> {
    /// Its type, or `None` for a null.
    pub fn kind(&self) -> Option<Type> {
        match self {
            Value::Null => None,
            Value::Bool(_) => Some(Type::Bool),
            Value::Int(_) | Value::BigInt(_) => Some(Type::Int),
            Value::Real(_) | Value::Decimal(_) => Some(Type::Real),
            Value::Date(_) => Some(Type::Date),
            Value::String(_) => Some(Type::String),
        }
    }

    /// Whether it is null.
    pub fn is_null(&self) -> bool {
        matches!(self, Value::Null)
    }

    /// The nearest float, if it is a number.
    pub fn as_f64(&self) -> Option<f64> {
        match self {
            Value::Int(int) => Some(*int as f64),
            Value::BigInt(digits) | Value::Decimal(digits) => digits.parse().ok(),
            Value::Real(real) => Some(*real),
            _ => None,
        }
    }

    /// The whole number, if it is one that fits.
    pub fn as_i64(&self) -> Option<i64> {
        if let Value::Int(int) = self { i64::try_from(*int).ok() } else { None }
    }

    /// The boolean, if it is one.
    pub fn as_bool(&self) -> Option<bool> {
        if let Value::Bool(bool) = self { Some(*bool) } else { None }
    }

    /// The text, if it is text.
    pub fn as_str(&self) -> Option<&str> {
        if let Value::String(text) = self { Some(text) } else { None }
    }

    /// A copy that borrows nothing.
    pub fn into_owned(self) -> Value<'static> {
        match self {
            Value::Null => Value::Null,
            Value::Bool(bool) => Value::Bool(bool),
            Value::Int(int) => Value::Int(int),
            Value::BigInt(digits) => Value::BigInt(digits.into_owned().into()),
            Value::Real(real) => Value::Real(real),
            Value::Decimal(digits) => Value::Decimal(digits.into_owned().into()),
            Value::Date(date) => Value::Date(date),
            Value::String(text) => Value::String(text.into_owned().into()),
        }
    }

    /// A float in place of a decimal that has no more digits than one holds.
    pub(crate) fn simplified(self) -> Self {
        match &self {
            Value::Decimal(text) => decimal::as_float(text).map_or(self, Value::Real),
            _ => self,
        }
    }

    pub(crate) fn order(&self, other: &Value<'_>) -> Option<Ordering> {
        use Value::{BigInt, Bool, Date, Decimal, Int, Null, Real, String};
        match (self, other) {
            (Int(a), Int(b)) => Some(a.cmp(b)),
            (Real(a), Real(b)) => a.partial_cmp(b),
            (String(a), String(b)) => Some(a.cmp(b)),
            (Date(a), Date(b)) => Some(a.cmp(b)),
            (Bool(a), Bool(b)) => Some(a.cmp(b)),
            (Null, Null) => Some(Ordering::Equal),
            (Int(a), Real(b)) => order::order_int_real(*a, *b),
            (BigInt(a), Real(b)) if b.is_finite() => Some(order::order_digits(a, &format!("{b:.0}"))),
            (BigInt(_), Real(b)) => 0.0.partial_cmp(b),
            (BigInt(a), Int(_) | BigInt(_)) => Some(order::order_digits(a, &other.to_string())),
            (Decimal(a), Decimal(b) | BigInt(b)) => Some(Digits::parse(a)?.order(Digits::parse(b)?)),
            (Decimal(a), Int(b)) => Some(Digits::parse(a)?.order(Digits::parse(&b.to_string())?)),
            (Decimal(_), Real(b)) => self.as_f64()?.partial_cmp(b),
            (Real(_), Int(_) | BigInt(_))
            | (Int(_), BigInt(_))
            | (Int(_) | BigInt(_) | Real(_), Decimal(_)) => other.order(self).map(Ordering::reverse),
            _ => None,
        }
    }
}

/// The number that `text` spells, with all its digits. An infinity is a float, and NaN is null.
pub(crate) fn parse_decimal(text: &str) -> Option<Value<'_>> {
    match Digits::parse(text) {
        Some(_) => Some(Value::Decimal(text.into())),
        None => text.parse::<f64>().ok().map(Value::from),
    }
}

/// `true` or `false`, in any letter case.
pub(crate) fn parse_bool(cell: &[u8]) -> Option<bool> {
    match cell {
        [b't' | b'T', b'r' | b'R', b'u' | b'U', b'e' | b'E'] => Some(true),
        [b'f' | b'F', b'a' | b'A', b'l' | b'L', b's' | b'S', b'e' | b'E'] => Some(false),
        _ => None,
    }
}

impl fmt::Display for Value<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Value::Null => Ok(()),
            Value::Bool(bool) => bool.fmt(f),
            Value::Int(int) => int.fmt(f),
            // The shortest text that reads back exactly, and as a float: `1.0`, `1e300`.
            Value::Real(real) => write!(f, "{real:?}"),
            Value::Date(date) => date.fmt(f),
            Value::BigInt(text) | Value::Decimal(text) | Value::String(text) => text.fmt(f),
        }
    }
}

impl<'b> PartialEq<Value<'b>> for Value<'_> {
    fn eq(&self, other: &Value<'b>) -> bool {
        self.order(other) == Some(Ordering::Equal)
    }
}

impl<'b> PartialOrd<Value<'b>> for Value<'_> {
    fn partial_cmp(&self, other: &Value<'b>) -> Option<Ordering> {
        self.order(other)
    }
}

macro_rules! compares_with {
    ($($plain:ty),+) => {$(
        impl PartialEq<$plain> for Value<'_> {
            fn eq(&self, other: &$plain) -> bool {
                self.partial_cmp(other) == Some(Ordering::Equal)
            }
        }

        impl PartialOrd<$plain> for Value<'_> {
            fn partial_cmp(&self, other: &$plain) -> Option<Ordering> {
                self.order(&Value::from(*other))
            }
        }
    )+};
}
compares_with!(bool, i32, i64, u64, usize, f64, &str);

macro_rules! converts {
    ($($($plain:ty),+ => |$from:ident| $value:expr;)+) => {$($(
        impl<'a> From<$plain> for Value<'a> {
            fn from($from: $plain) -> Value<'a> {
                $value
            }
        }
    )+)+};
}
converts! {
    bool => |bool| Value::Bool(bool);
    i8, i16, i32, i64, i128, isize, u8, u16, u32, u64, usize => |int| Value::Int(int as i128);
    u128 => |int| i128::try_from(int).map_or_else(|_| Value::BigInt(int.to_string().into()), Value::Int);
    f64 => |real| if real.is_nan() { Value::Null } else { Value::Real(real) };
    // By way of its shortest text, so that 0.1 stays 0.1.
    f32 => |real| format!("{real:e}").parse().map_or(Value::Null, <Value<'_> as From<f64>>::from);
    Timestamp => |date| Value::Date(date);
    &'a str, &'a String, String => |text| Value::String(text.into());
    Cow<'a, str> => |text| Value::String(text);
    char => |character| Value::String(character.to_string().into());
}

impl<'a, T: Into<Value<'a>>> From<Option<T>> for Value<'a> {
    fn from(value: Option<T>) -> Value<'a> {
        value.map_or(Value::Null, Into::into)
    }
}
