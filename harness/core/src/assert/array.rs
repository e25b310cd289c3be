//! What counts as an array, and its flat form: the elements in row order and the lengths of each axis.

use std::collections::VecDeque;
use std::fmt::Debug;

/// A number or `bool` that an [`Array`] holds.
pub trait Element: Copy + PartialEq + Debug {
    /// The size that a relative tolerance scales with.
    fn magnitude(self) -> f64;

    /// How far apart two elements are. NaN if either is.
    fn distance(self, other: Self) -> f64;
}

/// An [`Element`], or slices, arrays and `Vec`s of them nested to any depth, or a [`Shaped`].
pub trait Array {
    /// The type of the elements.
    type Element: Element;

    #[doc(hidden)]
    const AXES: usize;

    #[doc(hidden)]
    fn flatten(&self, axis: usize, flat: &mut Flat<Self::Element>);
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
    /// Panics unless `elements` fills `shape` exactly.
    #[track_caller]
    pub fn new(shape: &[usize], elements: impl IntoIterator<Item = T>) -> Shaped<T> {
        let elements: Vec<T> = elements.into_iter().collect();
        let size = shape.iter().try_fold(1usize, |size, length| size.checked_mul(*length));
        assert!(size == Some(elements.len()), "{} elements do not fill the shape {shape:?}", elements.len());
        Shaped { shape: shape.to_vec(), elements }
    }
}

impl<T: Element> Array for Shaped<T> {
    type Element = T;
    const AXES: usize = 0;

    fn flatten(&self, axis: usize, flat: &mut Flat<T>) {
        let mut rows = 1;
        for (inner, &length) in self.shape.iter().enumerate() {
            let axis = flat.axis(axis + inner);
            axis.declared = Some(length);
            axis.lengths.extend(std::iter::repeat_n(length, rows));
            rows *= length;
        }
        flat.depths.push(axis + self.shape.len());
        flat.elements.extend(&self.elements);
    }
}

macro_rules! elements {
    ($($type:ty),* => |$a:ident, $b:ident| $distance:expr) => {$(
        impl Element for $type {
            fn magnitude(self) -> f64 {
                self.distance(Self::default())
            }

            fn distance(self, other: Self) -> f64 {
                let ($a, $b) = (self, other);
                $distance
            }
        }
    )*};
}

elements!(f32 => |a, b| (f64::from(a) - f64::from(b)).abs());
elements!(f64 => |a, b| (a - b).abs());
// Subtracting first keeps apart large integers that round to one float.
elements!(i8, i16, i32, i64, i128, isize, u8, u16, u32, u64, u128, usize => |a, b| a.abs_diff(b) as f64);
elements!(bool => |a, b| f64::from(a != b));

macro_rules! scalars {
    ($($type:ty),*) => {$(
        impl Array for $type {
            type Element = $type;
            const AXES: usize = 0;

            fn flatten(&self, _: usize, flat: &mut Flat<$type>) {
                flat.elements.push(*self);
            }
        }
    )*};
}

scalars!(f32, f64, i8, i16, i32, i64, i128, isize, u8, u16, u32, u64, u128, usize, bool);

macro_rules! sequences {
    ($([$($generics:tt)*] $type:ty),*) => {$(
        impl<A: Array, $($generics)*> Array for $type {
            type Element = A::Element;
            const AXES: usize = A::AXES + 1;

            fn flatten(&self, axis: usize, flat: &mut Flat<A::Element>) {
                flat.axis(axis).lengths.push(self.len());
                self.iter().for_each(|item| item.flatten(axis + 1, flat));
            }
        }
    )*};
}

sequences!([] [A], [] Vec<A>, [] VecDeque<A>, [] Box<[A]>, [const N: usize] [A; N]);

impl<A: Array + ?Sized> Array for &A {
    type Element = A::Element;
    const AXES: usize = A::AXES;

    fn flatten(&self, axis: usize, flat: &mut Flat<A::Element>) {
        (**self).flatten(axis, flat);
    }
}

/// An array taken apart. It has no public name, so only this crate implements [`Array`].
#[allow(unreachable_pub)]
pub struct Flat<T> {
    pub(super) elements: Vec<T>,
    axes: Vec<Axis>,
    /// How many axes deep the elements of each [`Shaped`] in it lie.
    depths: Vec<usize>,
}

#[derive(Clone, Default)]
struct Axis {
    /// The length of each row along this axis. They differ in a ragged array, such as spike trains.
    lengths: Vec<usize>,
    /// A shape such as `[0, 3]` gives a length to an axis that has no rows.
    declared: Option<usize>,
}

impl Axis {
    fn common_length(&self) -> Option<usize> {
        let Some(&first) = self.lengths.first() else { return self.declared };
        self.lengths.iter().all(|&length| length == first).then_some(first)
    }
}

impl<T> Flat<T> {
    pub(super) fn of<A: Array<Element = T>>(array: &A) -> Flat<T> {
        let mut flat =
            Flat { elements: Vec::new(), axes: vec![Axis::default(); A::AXES], depths: Vec::new() };
        array.flatten(0, &mut flat);
        flat
    }

    fn axis(&mut self, axis: usize) -> &mut Axis {
        if self.axes.len() <= axis {
            self.axes.resize(axis + 1, Axis::default());
        }
        &mut self.axes[axis]
    }

    /// Such as `[2, 3]`, with `_` for an axis that has no single length.
    pub(super) fn shape(&self) -> String {
        let length = |axis: &Axis| axis.common_length().map_or("_".to_owned(), |length| length.to_string());
        format!("[{}]", self.axes.iter().map(length).collect::<Vec<_>>().join(", "))
    }

    /// How the shapes differ, if they do.
    pub(super) fn shape_difference(&self, expected: &Flat<T>) -> Option<String> {
        let shapes = || format!("the shape is {}, expected {}", self.shape(), expected.shape());
        if self.axes.len() != expected.axes.len() {
            return Some(shapes());
        }
        let is_mixed = |flat: &Flat<T>| flat.depths.iter().any(|&depth| depth != flat.axes.len());
        if (is_mixed(self) || is_mixed(expected)) && self.depths != expected.depths {
            return Some(format!("their parts have different numbers of axes: {}", shapes()));
        }
        for (depth, (ours, theirs)) in self.axes.iter().zip(&expected.axes).enumerate() {
            if let (Some(ours), Some(theirs)) = (ours.common_length(), theirs.common_length())
                && ours != theirs
            {
                return Some(shapes());
            }
            if let Some(row) = ours.lengths.iter().zip(&theirs.lengths).position(|(a, b)| a != b) {
                let (place, ours, theirs) = (self.locate(depth, row), ours.lengths[row], theirs.lengths[row]);
                return Some(format!("row {place:?} has length {ours}, expected {theirs}"));
            }
        }
        None
    }

    /// The indices of an element.
    pub(super) fn place(&self, element: usize) -> Vec<usize> {
        self.locate(self.axes.len(), element)
    }

    /// The indices of the `nth` item that lies `depth` axes deep.
    fn locate(&self, depth: usize, mut nth: usize) -> Vec<usize> {
        let mut place = vec![0; depth];
        for (axis, index) in self.axes[..depth].iter().zip(&mut place).rev() {
            let mut row = 0;
            while nth >= axis.lengths[row] {
                nth -= axis.lengths[row];
                row += 1;
            }
            (*index, nth) = (nth, row);
        }
        place
    }
}
