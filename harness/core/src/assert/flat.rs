//! An array taken apart: its shape, and its elements in row order. Long rows are borrowed, not copied.

use std::borrow::Cow;

use super::element::Element;
use super::number::{Number, NumberType};
use super::shape::Shape;
use crate::support::error::error_type;

error_type! {
    pub(crate) enum ElementError {
        NotBuiltIn { name: &'static str } => (
            "`{name}` is no built-in number, so only `assert_arrays_close` and `assert_arrays_equal` take it, \
             and only beside its own type"
        ),
    }
}

/// A shorter row is quicker to copy than to compare by itself.
const SHORTEST_BORROWED: usize = 64;

/// It has no public name, so only this crate implements `Array`.
#[allow(unreachable_pub)]
pub struct Flat<'a, T: Element> {
    pub(super) shape: Shape,
    pieces: Vec<Cow<'a, [T]>>,
}

impl<'a, T: Element> Flat<'a, T> {
    pub(super) fn new(shape: Shape) -> Flat<'a, T> {
        Flat { shape, pieces: Vec::new() }
    }

    pub(super) fn add(&mut self, elements: &'a [T]) {
        if elements.len() < SHORTEST_BORROWED {
            self.copies().extend_from_slice(elements);
        } else {
            self.pieces.push(Cow::Borrowed(elements));
        }
    }

    /// Where to add elements that lie in another order in memory.
    pub(super) fn copies(&mut self) -> &mut Vec<T> {
        if !matches!(self.pieces.last(), Some(Cow::Owned(_))) {
            self.pieces.push(Cow::Owned(Vec::new()));
        }
        self.pieces.last_mut().expect("there is one now").to_mut()
    }

    pub(super) fn to_vec(&self) -> Vec<T> {
        self.pieces.concat()
    }

    /// An error for a user's own type of element.
    pub(crate) fn numbers(&self) -> Result<Numbers<'_>, ElementError> {
        let of_type = T::TYPE.ok_or(ElementError::NotBuiltIn { name: std::any::type_name::<T>() })?;
        Ok(Numbers {
            shape: &self.shape,
            of_type,
            pieces: self.pieces.iter().map(|piece| T::bytes(piece)).collect(),
        })
    }
}

/// An array of built-in numbers, whichever they are.
pub(crate) struct Numbers<'a> {
    pub(crate) shape: &'a Shape,
    pub(crate) of_type: NumberType,
    /// The memory of its elements.
    pub(crate) pieces: Vec<&'a [u8]>,
}

impl Numbers<'_> {
    pub(crate) fn len(&self) -> usize {
        self.pieces.iter().map(|piece| piece.len()).sum::<usize>() / self.of_type.size
    }

    pub(crate) fn iter(&self) -> impl Iterator<Item = Number> {
        let elements = self.pieces.iter().flat_map(|piece| piece.chunks(self.of_type.size));
        elements.map(|bytes| self.of_type.read(bytes))
    }

    pub(super) fn get(&self, index: usize) -> Number {
        let mut start = index * self.of_type.size;
        for piece in &self.pieces {
            if start < piece.len() {
                return self.of_type.read(&piece[start..start + self.of_type.size]);
            }
            start -= piece.len();
        }
        unreachable!("the index lies in the array")
    }
}
