//! Durations such as `500ms`, `1.5s`, `2m` and `1h`.

use std::time::Duration;

use crate::error::{Error, Result};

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
    let error = || Error::new(format!("`{text}` is not a duration"));
    parse(text)
        .ok_or_else(|| error().help("give a number above zero and a unit, as in 500ms, 1.5s, 2m or 1h"))
}
