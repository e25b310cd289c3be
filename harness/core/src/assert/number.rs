//! The types of number that we know, and one value of any of them.

use std::fmt;

#[allow(unreachable_pub)]
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Family {
    Bool,
    Signed,
    Unsigned,
    Real,
    Complex,
}

/// What NumPy calls a dtype. It has no public name.
#[allow(unreachable_pub)]
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct NumberType {
    pub(crate) family: Family,
    /// In bytes.
    pub(crate) size: usize,
}

impl NumberType {
    pub(crate) const F32: NumberType = NumberType { family: Family::Real, size: 4 };
    pub(crate) const F64: NumberType = NumberType { family: Family::Real, size: 8 };

    pub(crate) fn is_whole(self) -> bool {
        !matches!(self.family, Family::Real | Family::Complex)
    }

    /// Whether it is `f32`, or made of two.
    pub(crate) fn is_single(self) -> bool {
        matches!((self.family, self.size), (Family::Real, 4) | (Family::Complex, 8))
    }

    /// The number in these bytes, which are in this machine's order.
    pub(crate) fn read(self, bytes: &[u8]) -> Number {
        let real = |bytes: &[u8]| match bytes.try_into() {
            Ok(single) => f64::from(f32::from_ne_bytes(single)),
            Err(_) => f64::from_ne_bytes(bytes.try_into().expect("a float has 4 or 8 bytes")),
        };
        let bits = || {
            let mut wide = [0; 16];
            let start = if cfg!(target_endian = "big") { 16 - self.size } else { 0 };
            wide[start..start + self.size].copy_from_slice(bytes);
            u128::from_ne_bytes(wide)
        };
        match self.family {
            Family::Bool => Number::Bool(bytes[0] != 0),
            Family::Signed => {
                let spare = 128 - 8 * self.size;
                Number::whole((bits() << spare) as i128 >> spare)
            }
            Family::Unsigned => Number::Whole { is_negative: false, size: bits() },
            Family::Real => Number::Real(real(bytes)),
            Family::Complex => Number::Complex(real(&bytes[..self.size / 2]), real(&bytes[self.size / 2..])),
        }
    }
}

/// As NumPy names it.
impl fmt::Display for NumberType {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let name = match self.family {
            Family::Bool => return f.write_str("bool"),
            Family::Signed => "int",
            Family::Unsigned => "uint",
            Family::Real => "float",
            Family::Complex => "complex",
        };
        write!(f, "{name}{}", 8 * self.size)
    }
}

/// A value of any [`NumberType`], without loss. It has no public name.
#[allow(unreachable_pub)]
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Number {
    Bool(bool),
    Whole { is_negative: bool, size: u128 },
    Real(f64),
    Complex(f64, f64),
}

impl Number {
    pub(crate) fn whole(value: i128) -> Number {
        Number::Whole { is_negative: value < 0, size: value.unsigned_abs() }
    }

    /// The real and the imaginary part.
    pub(crate) fn parts(self) -> [f64; 2] {
        match self {
            Number::Bool(value) => [value.into(), 0.0],
            Number::Whole { is_negative, size } => {
                [if is_negative { -(size as f64) } else { size as f64 }, 0.0]
            }
            Number::Real(value) => [value, 0.0],
            Number::Complex(real, imaginary) => [real, imaginary],
        }
    }

    /// Its sign and size, if it is a whole number.
    pub(crate) fn as_whole(self) -> Option<(bool, u128)> {
        match (self, self.parts()) {
            (Number::Whole { is_negative, size }, _) => Some((is_negative, size)),
            (_, [real, 0.0]) if real.fract() == 0.0 && real.abs() < u128::MAX as f64 => {
                Some((real < 0.0, real.abs() as u128))
            }
            _ => None,
        }
    }

    /// How far apart two numbers are, if one is an integer and the other whole. As floats, large ones would merge.
    pub(super) fn whole_distance(self, other: Number) -> Option<f64> {
        if !matches!((self, other), (Number::Whole { .. }, _) | (_, Number::Whole { .. })) {
            return None;
        }
        let ((sign, size), (other_sign, other_size)) = (self.as_whole()?, other.as_whole()?);
        Some(if sign == other_sign {
            size.abs_diff(other_size) as f64
        } else {
            size as f64 + other_size as f64
        })
    }

    /// With the digits that an `f32` needs if `is_single`, and else those of an `f64`.
    pub(crate) fn show(self, is_single: bool) -> String {
        let float = |value: f64| if is_single { format!("{:?}", value as f32) } else { format!("{value:?}") };
        match self {
            Number::Bool(value) => value.to_string(),
            Number::Whole { is_negative, size } => format!("{}{size}", if is_negative { "-" } else { "" }),
            Number::Real(value) => float(value),
            Number::Complex(real, imaginary) => {
                let sign = if imaginary.is_sign_negative() && !imaginary.is_nan() { '-' } else { '+' };
                format!("{}{sign}{}i", float(real), float(imaginary.abs()))
            }
        }
    }
}
