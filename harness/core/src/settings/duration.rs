//! Durations such as `500ms`, `1.5s`, `2m` and `1h`.

use std::time::Duration;

use super::error::SettingsError;
use crate::support::error::Result;

/// `None` unless `text` is a number above zero and a unit. It is `const` so that a bad timeout on a
/// test is a compile error.
#[doc(hidden)]
pub const fn parse(text: &str) -> Option<Duration> {
    const MOST_DIGITS: u32 = 12;
    let mut rest = text.as_bytes();
    let (mut number, mut digits, mut divisor) = (0u128, 0, None);
    loop {
        match (rest, divisor) {
            ([digit @ b'0'..=b'9', ..], _) if digits < MOST_DIGITS => {
                number = number * 10 + (*digit - b'0') as u128;
                digits += 1;
                if let Some(so_far) = divisor {
                    divisor = Some(so_far * 10);
                }
            }
            ([b'.', ..], None) => divisor = Some(1u128),
            _ => break,
        }
        rest = rest.split_at(1).1;
    }
    let unit: u128 = match rest.trim_ascii_start() {
        b"ms" => 1_000,
        b"s" => 1_000_000,
        b"m" | b"min" => 60_000_000,
        b"h" => 3_600_000_000,
        _ => return None,
    };
    let micros = number * unit / if let Some(divisor) = divisor { divisor } else { 1 };
    if micros == 0 || micros > u64::MAX as u128 { None } else { Some(Duration::from_micros(micros as u64)) }
}

pub(crate) fn read(text: &str) -> Result<Duration> {
    parse(text).ok_or_else(|| SettingsError::NotADuration { found: text.to_owned() }.into())
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;

    proptest! {
        #![proptest_config(test_support::seeded(512))]

        #[test]
        fn a_duration_reads_back_in_either_unit(millis in 1..10_000_000_u64) {
            let duration = Some(Duration::from_millis(millis));
            prop_assert_eq!(parse(&format!("{millis}ms")), duration);
            prop_assert_eq!(parse(&format!("{}.{:03}s", millis / 1000, millis % 1000)), duration);
        }

        #[test]
        fn only_a_number_above_zero_and_a_unit_is_one(text in "[0-9.]{0,16}[ -]?[mshé]{0,2}") {
            let number = text.trim_end_matches(['m', 's', 'h', ' ']);
            let valid = number.len() < text.len() && number.parse::<f64>().is_ok_and(|number| number > 0.0);
            prop_assert!(parse(&text).is_none() || valid);
        }
    }
}
