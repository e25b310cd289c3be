//! The arrays and views of ndarray.

use ndarray::{ArrayBase, ArrayRef, Data, Dimension};

use super::array::{Array, Expected, flatten_items};
use super::flat::Flat;

impl<A: Array, D: Dimension> Array for ArrayRef<A, D> {
    type Element = A::Element;
    const AXES: usize = 0;

    fn flatten<'a>(&'a self, axis: usize, flat: &mut Flat<'a, A::Element>) {
        flat.shape.add_block(axis, self.shape(), A::AXES);
        let inner = axis + self.ndim();
        match self.as_slice() {
            Some(items) => flatten_items(items, inner, flat),
            None => self.iter().for_each(|item| item.flatten(inner, flat)),
        }
    }
}

impl<A: Array, S: Data<Elem = A>, D: Dimension> Array for ArrayBase<S, D, A> {
    type Element = A::Element;
    const AXES: usize = 0;

    fn flatten<'a>(&'a self, axis: usize, flat: &mut Flat<'a, A::Element>) {
        <ArrayRef<A, D> as Array>::flatten(self, axis, flat);
    }
}

impl<T, A: Expected<T>, D> Expected<T> for ArrayRef<A, D> {}
impl<T, A: Expected<T>, S: Data<Elem = A>, D> Expected<T> for ArrayBase<S, D, A> {}
