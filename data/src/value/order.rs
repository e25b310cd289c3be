//! Ordering numbers of different forms exactly.

use std::cmp::Ordering;

pub(super) fn order_int_real(int: i128, real: f64) -> Option<Ordering> {
    // Rounding keeps order, so only a tie needs a closer look, and then `real` is whole.
    match (int as f64).partial_cmp(&real)? {
        Ordering::Equal if real >= i128::MAX as f64 => Some(Ordering::Less),
        Ordering::Equal => Some(int.cmp(&(real as i128))),
        unequal => Some(unequal),
    }
}

/// Orders whole numbers written without `+` or leading zeros.
pub(super) fn order_digits(a: &str, b: &str) -> Ordering {
    match (a.starts_with('-'), b.starts_with('-')) {
        (false, false) => (a.len(), a).cmp(&(b.len(), b)),
        (true, true) => (b.len(), b).cmp(&(a.len(), a)),
        (a_is_negative, b_is_negative) => b_is_negative.cmp(&a_is_negative),
    }
}
