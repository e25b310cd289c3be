//! What an array holds.

use std::fmt::Debug;

use super::number::{Family, Number, NumberType};

/// A number or `bool` that an [`Array`](super::Array) holds.
pub trait Element: Copy + PartialEq + Debug {
    /// The size that a relative tolerance scales with.
    fn magnitude(self) -> f64;

    /// How far apart two elements are. NaN if either is.
    fn distance(self, other: Self) -> f64;

    /// `None` for a user's type, of which only the two methods above are known.
    #[doc(hidden)]
    const TYPE: Option<NumberType> = None;

    /// The memory of the elements, if they have a `TYPE`.
    #[doc(hidden)]
    fn bytes(_elements: &[Self]) -> &[u8] {
        &[]
    }

    /// The number as this type, if it has such a value. A float may round, but not overflow.
    #[doc(hidden)]
    fn from_number(_number: Number) -> Option<Self> {
        None
    }
}

macro_rules! elements {
    ($family:ident: $($type:ty),* => |$a:ident, $b:ident| $distance:expr, |$number:ident| $convert:expr) => {$(
        impl Element for $type {
            fn magnitude(self) -> f64 {
                self.distance(Self::default())
            }

            fn distance(self, other: Self) -> f64 {
                let ($a, $b) = (self, other);
                $distance
            }

            const TYPE: Option<NumberType> = Some(NumberType { family: Family::$family, size: size_of::<$type>() });

            fn bytes(elements: &[Self]) -> &[u8] {
                // SAFETY: none of these types has padding, so every byte of the slice is initialised.
                unsafe { std::slice::from_raw_parts(elements.as_ptr().cast(), size_of_val(elements)) }
            }

            fn from_number($number: Number) -> Option<Self> {
                $convert
            }
        }
    )*};
}

elements!(Real: f32 => |a, b| (f64::from(a) - f64::from(b)).abs(), |number| {
    f64::from_number(number).filter(|wide| wide.is_finite() == (*wide as f32).is_finite()).map(|wide| wide as f32)
});
elements!(Real: f64 => |a, b| (a - b).abs(), |number| (number.parts()[1] == 0.0).then(|| number.parts()[0]));
// Subtracting first keeps apart large integers that round to one float.
elements!(Signed: i8, i16, i32, i64, i128, isize => |a, b| a.abs_diff(b) as f64, |number| whole(number));
elements!(Unsigned: u8, u16, u32, u64, u128, usize => |a, b| a.abs_diff(b) as f64, |number| whole(number));
elements!(Bool: bool => |a, b| f64::from(a != b), |number| whole::<u8>(number)?.try_into().ok());
#[cfg(feature = "num-complex")]
elements!(Complex: num_complex::Complex<f32>, num_complex::Complex<f64> =>
    |a, b| a.re.distance(b.re).hypot(a.im.distance(b.im)),
    |number| {
        let [real, imaginary] = number.parts().map(Number::Real);
        Some(Self::new(Element::from_number(real)?, Element::from_number(imaginary)?))
    }
);

fn whole<T: TryFrom<i128> + TryFrom<u128>>(number: Number) -> Option<T> {
    match number.as_whole()? {
        (true, size) => 0i128.checked_sub_unsigned(size)?.try_into().ok(),
        (false, size) => size.try_into().ok(),
    }
}
