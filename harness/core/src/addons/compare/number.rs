//! Numbers as they are written in text, and when two are close enough.

use std::ops::Range;

use crosscheck_common::json_struct;

/// How far a number may be from the expected one: `abs`, or `rel * |expected|` if that is more.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct Tolerance {
    pub(crate) abs: f64,
    pub(crate) rel: f64,
}

json_struct!(Tolerance { abs, rel });

impl Tolerance {
    /// Whether two written numbers agree. What is not a finite number agrees only with the same text.
    pub(crate) fn accepts(self, actual: &str, expected: &str) -> bool {
        // Both can overflow.
        let is_within = |(found, allowed): (f64, f64)| found.is_finite() && found <= allowed;
        actual == expected || self.gap(actual, expected).is_some_and(is_within)
    }

    /// Says by how much two numbers miss each other.
    pub(crate) fn explain(self, actual: &str, expected: &str) -> Option<String> {
        let (found, allowed) = self.gap(actual, expected)?;
        Some(format!("{actual} is {found:.2e} from {expected}, and the tolerance allows {allowed:.2e}"))
    }

    /// The distance between the numbers, and the most that is allowed.
    fn gap(self, actual: &str, expected: &str) -> Option<(f64, f64)> {
        let finite = |text: &str| text.parse::<f64>().ok().filter(|value| value.is_finite());
        let (a, e) = (finite(actual)?, finite(expected)?);
        // Large integers that differ can round to one float.
        let found = match (whole(actual, a), whole(expected, e)) {
            (Some(a), Some(e)) => a.abs_diff(e) as f64,
            _ if a == e && is_integer(actual) && is_integer(expected) && actual != expected => 1.0,
            _ => (a - e).abs(),
        };
        Some((found, self.abs.max(self.rel * e.abs())))
    }
}

fn is_integer(text: &str) -> bool {
    !text.contains(['.', 'e', 'E'])
}

fn whole(text: &str, value: f64) -> Option<i128> {
    if is_integer(text) {
        return text.parse().ok();
    }
    (value.fract() == 0.0 && value.abs() < 1e38).then_some(value as i128)
}

/// Where the numbers of a line are. Digits in a name, a version or a code (`x1`, `1.2.3`, `007`) are text.
pub(crate) fn numbers_in(line: &str) -> Vec<Range<usize>> {
    let bytes = line.as_bytes();
    let mut found = Vec::new();
    let mut at = 0;
    while at < bytes.len() {
        let follows_word = at > 0 && is_word(bytes[at - 1]);
        if let Some(end) = number_at(bytes, at).filter(|_| !follows_word) {
            found.push(at..end);
            at = end;
        } else if is_word(bytes[at]) {
            while at < bytes.len() && (is_word(bytes[at]) || is_inner_point(bytes, at)) {
                at += 1;
            }
        } else {
            at += 1;
        }
    }
    found
}

fn is_word(byte: u8) -> bool {
    byte.is_ascii_alphanumeric() || byte == b'_'
}

fn is_inner_point(bytes: &[u8], at: usize) -> bool {
    bytes.get(at) == Some(&b'.') && bytes.get(at + 1).is_some_and(u8::is_ascii_digit)
}

fn number_at(bytes: &[u8], start: usize) -> Option<usize> {
    let digits = |from: usize| from + bytes[from..].iter().take_while(|byte| byte.is_ascii_digit()).count();
    let signed = |at: usize| at + usize::from(matches!(bytes.get(at), Some(b'-' | b'+')));
    let first = signed(start);
    let mut end = digits(first);
    if end > first + 1 && bytes[first] == b'0' {
        return None;
    }
    // The second point of `1..5` starts no fraction.
    if is_inner_point(bytes, end) && (end == 0 || bytes[end - 1] != b'.') {
        end = digits(end + 1);
    }
    if end == first {
        return None;
    }
    if matches!(bytes.get(end), Some(b'e' | b'E')) && digits(signed(end + 1)) > signed(end + 1) {
        end = digits(signed(end + 1));
    }
    // A unit may follow (`12ms`), but more digits make it a code (`12ab34`, `0xff`).
    let mut rest = bytes[end..].iter().take_while(|byte| is_word(**byte));
    let is_code = rest.any(u8::is_ascii_digit) || bytes[first..].starts_with(b"0x");
    (!is_code && !is_inner_point(bytes, end)).then_some(end)
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;

    fn numbers(line: &str) -> Vec<&str> {
        numbers_in(line).into_iter().map(|range| &line[range]).collect()
    }

    #[test]
    fn numbers_are_found_whole() {
        assert_eq!(numbers("x=-1.5e-3, y=+2 (.5) 12ms 3."), ["-1.5e-3", "+2", ".5", "12", "3"]);
        assert_eq!(numbers("1..5 3-4 [0.0,1E9] 2em"), ["1", "5", "3", "4", "0.0", "1E9", "2"]);
        assert_eq!(numbers("x1 v1.2 1.2.3 007 12ab34 0xff a_1 NaN inf - ."), [""; 0]);
    }

    #[test]
    fn the_relative_part_scales_with_the_reference() {
        let tolerance = Tolerance { abs: 0.0, rel: 0.5 };
        assert!(tolerance.accepts("1", "2"));
        assert!(!tolerance.accepts("2", "1"));
    }

    #[test]
    fn no_tolerance_reaches_what_is_not_finite() {
        let tolerance = Tolerance { abs: 1e300, rel: 1e300 };
        for other in ["NaN", "inf", "1e999"] {
            assert!(!tolerance.accepts(other, "1") && !tolerance.accepts("1", other), "{other}");
        }
        assert!(!tolerance.accepts("2e999", "1e999"));
        assert!(!Tolerance { abs: 0.0, rel: 1.5 }.accepts("-1.7e308", "1.7e308"));
    }

    #[test]
    fn large_integers_are_not_rounded_together() {
        let exact = Tolerance::default();
        assert!(!exact.accepts("9007199254740993", "9007199254740992"));
        assert!(!exact.accepts("9007199254740993", "9007199254740992.0"));
        assert!(!exact.accepts(&format!("{}1", "9".repeat(50)), &format!("{}2", "9".repeat(50))));
        assert!(exact.accepts("1.0", "1") && exact.accepts("-0.0", "0") && exact.accepts("1e2", "100"));
    }

    proptest! {
        #![proptest_config(test_support::seeded(300))]

        #[test]
        fn a_printed_float_is_one_number(value in proptest::num::f64::NORMAL) {
            for text in [format!("{value}"), format!("{value:?}"), format!("{value:e}")] {
                let line = format!("at {text}, then");
                prop_assert_eq!(numbers(&line), [text.as_str()]);
            }
        }

        #[test]
        fn whatever_is_found_parses(line in "[-+.eE0-9xé ]{0,16}") {
            prop_assert!(numbers(&line).iter().all(|number| number.parse::<f64>().is_ok()));
        }
    }
}
