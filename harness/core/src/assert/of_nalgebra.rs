//! The matrices, vectors and views of nalgebra.

use nalgebra::{Dim, Matrix, RawStorage};

use super::array::{Array, Expected, flatten_items, transpose};
use super::flat::Flat;

impl<A: Array, R: Dim, C: Dim, S: RawStorage<A, R, C>> Array for Matrix<A, R, C, S> {
    type Element = A::Element;
    const AXES: usize = 0;

    fn flatten<'a>(&'a self, axis: usize, flat: &mut Flat<'a, A::Element>) {
        let (rows, columns) = self.shape();
        // The type decides, so that a `DMatrix` does not lose an axis when it happens to have one column.
        let is_vector = R::try_to_usize() == Some(1) || C::try_to_usize() == Some(1);
        let lengths = if is_vector { &[rows * columns][..] } else { &[rows, columns] };
        flat.shape.add_block(axis, lengths, A::AXES);
        if axis == 0 && A::AXES == 0 {
            flat.shape.has_tuple_indices = true;
            flat.shape.as_matrix = is_vector.then_some([rows, columns]);
        }
        let inner = axis + lengths.len();
        if !self.is_empty() && self.strides().0 == 1 && (columns == 1 || self.strides().1 == rows) {
            // SAFETY: with these strides, the matrix's own items lie side by side from its first on.
            let items = unsafe { std::slice::from_raw_parts(self.data.ptr(), rows * columns) };
            if rows == 1 || columns == 1 {
                return flatten_items(items, inner, flat);
            } else if let Some(elements) = A::as_elements(items) {
                return transpose(elements, rows, flat.copies());
            }
        }
        for row in 0..rows {
            (0..columns).for_each(|column| self[(row, column)].flatten(inner, flat));
        }
    }
}

impl<T, A: Expected<T>, R, C, S> Expected<T> for Matrix<A, R, C, S> {}
