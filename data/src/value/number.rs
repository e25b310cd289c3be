//! Reading numbers from cells. The common case is plain loops over bytes, which are quick in a debug build too.

use std::borrow::Cow;

use super::cell::Value;

/// The decimal mark of a file.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Decimal {
    /// `1234.5`.
    #[default]
    Point,
    /// `1234,5` or `1.234,5`.
    Comma,
    /// A lone point or comma is the decimal mark.
    Either,
}

impl Decimal {
    /// The mark that reads the numbers of both.
    pub(crate) fn join(one: Option<Decimal>, other: Option<Decimal>) -> Option<Decimal> {
        if one.zip(other).is_some_and(|(one, other)| one != other) {
            Some(Decimal::Either)
        } else {
            one.or(other)
        }
    }
}

/// What a number may look like.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Style {
    pub(crate) decimal: Decimal,
    /// Whether `007` is a number rather than a code.
    pub(crate) leading_zeros: bool,
}

/// A number, as it was written.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Number {
    Int(i64),
    /// Whole, but beyond 64 bits with a sign.
    Wide,
    Real(f64),
}

/// With no more digits than this, a mantissa and its power of ten are exact as floats.
const EXACT_DIGITS: usize = 15;
static POWERS: [f64; EXACT_DIGITS + 1] =
    [1e0, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15];

/// The number that `cell` holds, if any.
#[inline]
pub(crate) fn parse(cell: &[u8], style: Style) -> Option<Number> {
    let length = cell.len();
    if length == 0 || length > EXACT_DIGITS + 1 {
        return parse_unusual(cell, style);
    }
    let first = (cell[0] == b'-') as usize;
    let (mut at, mut mantissa, mut point) = (first, 0_i64, 0);
    while at < length {
        let byte = cell[at];
        at += 1;
        if let b'0'..=b'9' = byte {
            mantissa = mantissa * 10 + (byte - b'0') as i64;
        } else if byte == b'.' && point == 0 && !matches!(style.decimal, Decimal::Comma) {
            point = at;
        } else {
            return parse_unusual(cell, style);
        }
    }
    let whole_digits = if point == 0 { length - first } else { point - 1 - first };
    if whole_digits == 0 || (whole_digits > 1 && cell[first] == b'0') {
        return parse_unusual(cell, style);
    }
    let sign = 1 - 2 * first as i64;
    Some(match point {
        0 => Number::Int(sign * mantissa),
        _ => Number::Real(sign as f64 * (mantissa as f64 / POWERS[length - point])),
    })
}

#[inline(never)]
fn parse_unusual(cell: &[u8], style: Style) -> Option<Number> {
    if !matches!(cell, [b'0'..=b'9' | b'-' | b'+' | b'.' | b',' | b' ' | b'i' | b'I', ..]) {
        return None;
    }
    let text = plain(str::from_utf8(cell).ok()?, style.decimal)?;
    let unsigned = match text.as_bytes() {
        [b'-' | b'+', rest @ ..] | rest => rest,
    };
    match unsigned {
        [b'0', b'0'..=b'9', ..] if !style.leading_zeros => None,
        [] | [b'n' | b'N', ..] => None,
        _ if unsigned.iter().all(u8::is_ascii_digit) => Some(text.parse().map_or(Number::Wide, Number::Int)),
        _ => text.parse().ok().map(Number::Real),
    }
}

/// `cell` without spaces around it, with a decimal point and no thousands marks. `None` if those are misplaced.
pub(crate) fn plain(cell: &str, decimal: Decimal) -> Option<Cow<'_, str>> {
    const THOUSANDS: [char; 4] = ['.', ' ', '\u{a0}', '\u{202f}'];
    let cell = cell.trim_matches(' ');
    if decimal == Decimal::Point || (decimal == Decimal::Either && !cell.contains(',')) {
        return Some(cell.into());
    }
    let (whole, fraction) = cell.split_once(',').map_or((cell, None), |(whole, rest)| (whole, Some(rest)));
    if whole.contains(THOUSANDS) {
        let mut groups = whole.trim_start_matches(['-', '+']).split(THOUSANDS);
        let starts_well = groups.next().is_some_and(|first| (1..=3).contains(&first.len()));
        if !starts_well || !groups.all(|group| group.len() == 3) {
            return None;
        }
    }
    let whole = whole.replace(THOUSANDS, "");
    Some(fraction.map_or(whole.clone(), |fraction| format!("{whole}.{fraction}")).into())
}

/// The exact value of the number that `cell` holds, if any.
pub(crate) fn value(cell: &str, style: Style) -> Option<Value<'static>> {
    Some(match parse(cell.as_bytes(), style)? {
        Number::Int(int) => Value::Int(int as i128),
        Number::Real(real) => Value::Real(real),
        Number::Wide => {
            let text = plain(cell, style.decimal)?;
            text.parse().map(Value::Int).unwrap_or_else(|_| {
                let sign = if text.starts_with('-') { "-" } else { "" };
                Value::BigInt([sign, text.trim_start_matches(['-', '+', '0'])].concat().into())
            })
        }
    })
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;

    #[test]
    fn only_numbers_are_numbers() {
        for text in
            ["", "-", ".", "-.", "007", "01.5", "nan", "1,5", "1 2", "1e", "0x1", "--1", "１２", "1_0"]
        {
            assert_eq!(parse(text.as_bytes(), Style::default()), None, "{text}");
        }
    }

    #[test]
    fn decimal_commas_allow_thousands_marks_in_their_places() {
        let read = |text: &str, decimal| parse(text.as_bytes(), Style { decimal, leading_zeros: false });
        assert_eq!(read("-1.234,5", Decimal::Comma), Some(Number::Real(-1234.5)));
        assert_eq!(read("1\u{a0}234,5", Decimal::Either), Some(Number::Real(1234.5)));
        assert_eq!(read("1.234", Decimal::Comma), Some(Number::Int(1234)));
        assert_eq!(read("1.234", Decimal::Either), Some(Number::Real(1.234)));
        assert_eq!(read("1.5", Decimal::Comma), None);
        assert_eq!(read("1,2,3", Decimal::Comma), None);
    }

    proptest! {
        #![proptest_config(test_support::seeded(2000))]

        #[test]
        fn the_quick_path_agrees_with_the_standard_library(text in "-?[0-9]{0,17}(\\.[0-9]{0,16})?") {
            let bits = |number| match number {
                Some(Number::Real(real)) => Err(real.to_bits()),
                other => Ok(other),
            };
            let style = Style::default();
            prop_assert_eq!(bits(parse(text.as_bytes(), style)), bits(parse_unusual(text.as_bytes(), style)));
        }
    }
}
