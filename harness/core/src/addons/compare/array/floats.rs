//! NumPy's floats that Rust has no type for, as `f64`. Their bytes are little-endian.

/// `float16`, or `longdouble` as NumPy on this machine would read it, since a file does not say which kind it holds.
pub(super) fn widen(bytes: &[u8]) -> f64 {
    let mut all = [0; 16];
    all[..bytes.len()].copy_from_slice(bytes);
    let bits = u128::from_le_bytes(all);
    match bytes.len() {
        2 => ieee(bits, 5, 10),
        16 if !cfg!(any(target_arch = "x86", target_arch = "x86_64")) => ieee(bits, 15, 112),
        // x87 spells out the leading 1, and is followed by padding.
        _ => ieee((bits >> 64 & 0xffff) << 63 | bits & (u128::from(u64::MAX) >> 1), 15, 63),
    }
}

fn ieee(bits: u128, exponent_bits: u32, fraction_bits: u32) -> f64 {
    let top = (1 << exponent_bits) - 1;
    let (exponent, fraction) = ((bits >> fraction_bits) as i32 & top, bits & ((1 << fraction_bits) - 1));
    let size = match exponent {
        _ if exponent == top && fraction == 0 => f64::INFINITY,
        _ if exponent == top => f64::NAN,
        _ => {
            let digits = (fraction | u128::from(exponent > 0) << fraction_bits) as f64;
            let power = exponent.max(1) - top / 2 - fraction_bits as i32;
            // One factor could leave the range of `f64` though the product is in it.
            digits * power_of_two(power / 2) * power_of_two(power - power / 2)
        }
    };
    if bits >> (exponent_bits + fraction_bits) & 1 == 1 { -size } else { size }
}

fn power_of_two(power: i32) -> f64 {
    f64::from_bits(((power.clamp(-1022, 1023) + 1023) as u64) << 52)
}
