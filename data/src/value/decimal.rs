//! Decimal numbers of any length, as their text: ordering them exactly, and telling which are just floats.

use std::cmp::Ordering;

/// A finite number, as `0.DIGITS` times ten to the `power`.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Digits<'a> {
    is_negative: bool,
    /// Those before and after the point, without zeros at the outer ends. Zero has none.
    digits: [&'a str; 2],
    power: i64,
}

impl<'a> Digits<'a> {
    /// Reads `-12.50` or `1.25E+1`.
    pub(crate) fn parse(text: &'a str) -> Option<Digits<'a>> {
        let unsigned = text.strip_prefix(['-', '+']).unwrap_or(text);
        let (mantissa, exponent) = unsigned.split_once(['e', 'E']).unwrap_or((unsigned, "0"));
        let (whole, fraction) = mantissa.split_once('.').unwrap_or((mantissa, ""));
        let mut all = whole.bytes().chain(fraction.bytes()).peekable();
        (all.peek().is_some() && all.all(|byte| byte.is_ascii_digit())).then_some(())?;
        let (whole, fraction) = (whole.trim_start_matches('0'), fraction.trim_end_matches('0'));
        let (digits, power) = match (whole, fraction.trim_start_matches('0')) {
            ("", rest) => (["", rest], rest.len() as i64 - fraction.len() as i64),
            (_, "") => ([whole.trim_end_matches('0'), ""], whole.len() as i64),
            _ => ([whole, fraction], whole.len() as i64),
        };
        let power = power + i64::from(exponent.parse::<i32>().ok()?);
        Some(Digits { is_negative: text.starts_with('-'), digits, power })
    }

    fn len(self) -> usize {
        self.digits[0].len() + self.digits[1].len()
    }

    fn sign(self) -> i8 {
        if self.len() == 0 { 0 } else { 1 - 2 * i8::from(self.is_negative) }
    }

    pub(crate) fn order(self, other: Digits<'_>) -> Ordering {
        let [own, others] =
            [self.digits, other.digits].map(|[whole, rest]| whole.bytes().chain(rest.bytes()));
        let by_size = self.power.cmp(&other.power).then_with(|| own.cmp(others));
        match (self.sign(), other.sign()) {
            (1, 1) => by_size,
            (-1, -1) => by_size.reverse(),
            (own, others) => own.cmp(&others),
        }
    }

    /// How many places after the point it needs.
    pub(crate) fn scale(self) -> i64 {
        if self.len() == 0 { 0 } else { (self.len() as i64 - self.power).max(0) }
    }

    /// The number with at most `places` after the point, ties to even. `None` if a float holds that many digits.
    pub(crate) fn rounded(self, places: u32) -> Option<String> {
        let kept = usize::try_from(self.power + i64::from(places))
            .ok()
            .filter(|kept| *kept > f64::DIGITS as usize)?;
        // The zero in front takes a carry.
        let mut digits = ["0", self.digits[0], self.digits[1]].concat().into_bytes();
        let dropped = digits.split_off(digits.len().min(kept + 1));
        if dropped[..] > b"5"[..] || (dropped == b"5" && digits[kept] % 2 == 1) {
            digits.truncate(digits.iter().rposition(|digit| *digit != b'9')? + 1);
            *digits.last_mut()? += 1;
        }
        let sign = if self.is_negative { "-" } else { "" };
        Some(format!("{sign}0.{}e{}", str::from_utf8(&digits).ok()?, self.power + 1))
    }

    /// A spelling that only equal numbers share.
    pub(crate) fn key(self) -> String {
        let ([whole, rest], sign) = (self.digits, if self.is_negative { "-" } else { "" });
        if self.len() == 0 { "0".into() } else { format!("{sign}0.{whole}{rest}e{}", self.power) }
    }
}

/// The float that `text` spells, unless it has digits that the nearest float would lose.
pub(crate) fn as_float(text: &str) -> Option<f64> {
    let real: f64 = text.parse().ok()?;
    let Some(digits) = Digits::parse(text) else { return Some(real) };
    let is_short = digits.len() <= f64::DIGITS as usize && digits.power.abs() < 300;
    let is_same = || Digits::parse(&format!("{real:e}")).is_some_and(|float| float.order(digits).is_eq());
    (is_short || is_same()).then_some(real)
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;

    #[test]
    fn only_what_a_float_would_change_is_kept_as_digits() {
        for text in
            ["1.10", "0.30000000000000004", "1.2345678901234568e16", "-0.0", "100000000000000000000.00"]
        {
            assert_eq!(as_float(text), text.parse().ok(), "{text}");
        }
        for text in ["12345678901234567.01", "0.10000000000000000001", "1e-400", "1e400"] {
            assert_eq!(as_float(text), None, "{text}");
        }
    }

    proptest! {
        #![proptest_config(test_support::seeded(2000))]

        #[test]
        fn rounding_agrees_with_that_of_integers(digits in "[19][059]{19}") {
            let (number, text) = (digits.parse::<i128>().unwrap(), format!("-{}.{}", &digits[..17], &digits[17..]));
            let tenths = number / 100 + i128::from(number % 100 + number / 100 % 2 > 50);
            let (rounded, expected) = (Digits::parse(&text).unwrap().rounded(1).unwrap(), format!("-{tenths}e-1"));
            prop_assert_eq!(Digits::parse(&rounded).unwrap().key(), Digits::parse(&expected).unwrap().key());
        }


        #[test]
        fn short_numbers_are_ordered_as_floats_are(texts in ["-?[012]{1,3}(\\.[012]{0,3})?(e-?[0-2])?"; 2]) {
            let [a, b] = texts.each_ref().map(|text| Digits::parse(text).unwrap());
            let [x, y] = texts.each_ref().map(|text| text.parse::<f64>().unwrap());
            prop_assert_eq!(Some(a.order(b)), x.partial_cmp(&y));
            prop_assert_eq!((a.key() == b.key(), a.key().parse::<f64>().unwrap(), a.scale() == 0), (x == y, x, x.fract() == 0.0));
        }
    }
}
