//! What counts as an array.

use std::collections::VecDeque;

use super::element::Element;
use super::flat::Flat;
use super::shape::Shape;

/// A number or `bool`; slices, arrays and `Vec`s of them, nested to any depth; or a [`Shaped`].
///
/// The cargo features `ndarray`, `nalgebra` and `num-complex` add the types of those crates. In a generic test,
/// `T: Array` is the bound that lets `T` and arrays of it be compared.
#[diagnostic::on_unimplemented(
    message = "`{Self}` is not an array of numbers",
    note = "a type parameter needs the bound `crosscheck::assert::Array`",
    note = "ndarray 0.17, nalgebra 0.35 and num-complex 0.4 need crosscheck's cargo feature of their name",
    note = "for any other array, use `Shaped::new` or `Shaped::from_columns`"
)]
pub trait Array: Expected<<Self as Array>::Element> {
    /// The type of the elements.
    type Element: Element;

    #[doc(hidden)]
    const AXES: usize;

    /// Whether its elements are those of a [`Shaped`].
    #[doc(hidden)]
    const IS_SHAPED: bool = false;

    #[doc(hidden)]
    fn flatten<'a>(&'a self, axis: usize, flat: &mut Flat<'a, Self::Element>);

    /// The items as they are, if they are elements.
    #[doc(hidden)]
    fn as_elements(_items: &[Self]) -> Option<&[Self::Element]>
    where
        Self: Sized,
    {
        None
    }
}

/// What can be expected of an array of `T`: built-in numbers of any type, or a [`Shaped`] of that very type, whose
/// literals are so inferred to be `T`. It has no public name.
#[allow(unreachable_pub)]
#[diagnostic::on_unimplemented(
    message = "`{Self}` cannot be the expected side of an array of `{T}`",
    note = "a `Shaped` or a type parameter must have the actual side's type of element here; `assert_close` takes any"
)]
pub trait Expected<T> {
    /// Adds those of its elements that are of the type `T` itself.
    fn add_alike(&self, _elements: &mut Vec<T>) {}
}

pub(crate) fn flatten<A: Array>(array: &A) -> Flat<'_, A::Element> {
    let mut flat = Flat::new(Shape::with_axes(A::AXES));
    array.flatten(0, &mut flat);
    flat
}

/// Adds items whose first axis is `axis`.
pub(super) fn flatten_items<'a, A: Array>(items: &'a [A], axis: usize, flat: &mut Flat<'a, A::Element>) {
    match A::as_elements(items) {
        Some(elements) => flat.add(elements),
        None => items.iter().for_each(|item| item.flatten(axis, flat)),
    }
}

/// Adds to `rows` the elements of a matrix that are given column by column.
pub(super) fn transpose<T: Copy>(columns: &[T], height: usize, rows: &mut Vec<T>) {
    rows.reserve(columns.len());
    for row in 0..height.min(columns.len()) {
        let mut at = row;
        while at < columns.len() {
            rows.push(columns[at]);
            at += height;
        }
    }
}

/// Elements in row order with a shape: the way to compare the arrays of any library.
///
/// ```
/// use crosscheck::assert::{Shaped, assert_arrays_equal};
///
/// assert_arrays_equal(Shaped::new(&[2, 2], [1, 2, 3, 4]), [[1, 2], [3, 4]]);
/// ```
#[derive(Clone, Debug)]
pub struct Shaped<T> {
    shape: Vec<usize>,
    elements: Vec<T>,
}

impl<T: Element> Shaped<T> {
    /// From elements in row order, as ndarray's `iter` gives them. Panics unless they fill `shape` exactly.
    #[track_caller]
    pub fn new(shape: &[usize], elements: impl IntoIterator<Item = T>) -> Shaped<T> {
        let elements: Vec<T> = elements.into_iter().collect();
        let size = shape.iter().try_fold(1usize, |size, length| size.checked_mul(*length));
        assert!(size == Some(elements.len()), "{} elements do not fill the shape {shape:?}", elements.len());
        Shaped { shape: shape.to_vec(), elements }
    }

    /// A matrix from elements in column order, as nalgebra's `iter` gives them. Panics unless they fill it exactly.
    ///
    /// ```
    /// use crosscheck::assert::{Shaped, assert_arrays_equal};
    ///
    /// assert_arrays_equal(Shaped::from_columns((2, 2), [1, 3, 2, 4]), [[1, 2], [3, 4]]);
    /// ```
    #[track_caller]
    pub fn from_columns((rows, columns): (usize, usize), elements: impl IntoIterator<Item = T>) -> Shaped<T> {
        let Shaped { shape, elements: given } = Shaped::new(&[rows, columns], elements);
        let mut elements = Vec::new();
        transpose(&given, rows, &mut elements);
        Shaped { shape, elements }
    }

    /// The length of each axis.
    pub fn shape(&self) -> &[usize] {
        &self.shape
    }

    /// The elements, in row order.
    pub fn elements(&self) -> &[T] {
        &self.elements
    }
}

impl<T: Element> Array for Shaped<T> {
    type Element = T;
    const AXES: usize = 0;
    const IS_SHAPED: bool = true;

    fn flatten<'a>(&'a self, axis: usize, flat: &mut Flat<'a, T>) {
        flat.shape.add_block(axis, &self.shape, 0);
        flat.add(&self.elements);
    }
}

impl<T: Element> Expected<T> for Shaped<T> {
    fn add_alike(&self, elements: &mut Vec<T>) {
        elements.extend(&self.elements);
    }
}

macro_rules! scalars {
    ($($type:ty),*) => {$(
        impl Array for $type {
            type Element = $type;
            const AXES: usize = 0;

            fn flatten(&self, _: usize, flat: &mut Flat<'_, $type>) {
                flat.copies().push(*self);
            }

            fn as_elements(items: &[$type]) -> Option<&[$type]> {
                Some(items)
            }
        }

        impl<T> Expected<T> for $type {}
    )*};
}

scalars!(f32, f64, i8, i16, i32, i64, i128, isize, u8, u16, u32, u64, u128, usize, bool);
#[cfg(feature = "num-complex")]
scalars!(num_complex::Complex<f32>, num_complex::Complex<f64>);

macro_rules! sequences {
    ($([$($generics:tt)*] $type:ty => |$items:ident| $slices:expr),* $(,)?) => {$(
        impl<A: Array, $($generics)*> Array for $type {
            type Element = A::Element;
            const AXES: usize = A::AXES + 1;
            const IS_SHAPED: bool = A::IS_SHAPED;

            fn flatten<'a>(&'a self, axis: usize, flat: &mut Flat<'a, A::Element>) {
                flat.shape.add_rows(axis, 1, self.len());
                let $items = self;
                for slice in $slices {
                    flatten_items::<A>(slice, axis + 1, flat);
                }
            }
        }

        impl<T, A: Expected<T>, $($generics)*> Expected<T> for $type {
            fn add_alike(&self, elements: &mut Vec<T>) {
                self.iter().for_each(|item| item.add_alike(elements));
            }
        }
    )*};
}

sequences!(
    [] [A] => |items| [items],
    [] Vec<A> => |items| [items],
    [] Box<[A]> => |items| [items],
    [const N: usize] [A; N] => |items| [items],
    [] VecDeque<A> => |items| [items.as_slices().0, items.as_slices().1],
);

impl<A: Array + ?Sized> Array for &A {
    type Element = A::Element;
    const AXES: usize = A::AXES;
    const IS_SHAPED: bool = A::IS_SHAPED;

    fn flatten<'a>(&'a self, axis: usize, flat: &mut Flat<'a, A::Element>) {
        (**self).flatten(axis, flat);
    }
}

impl<T, A: Expected<T> + ?Sized> Expected<T> for &A {
    fn add_alike(&self, elements: &mut Vec<T>) {
        (**self).add_alike(elements);
    }
}
