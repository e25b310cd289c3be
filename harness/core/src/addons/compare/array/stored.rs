//! An array that was read from a file.

use std::borrow::Cow;

use crate::assert::flat::Numbers;
use crate::assert::number::NumberType;
use crate::assert::shape::Shape;

pub(crate) struct Stored<'a> {
    pub(crate) lengths: Vec<usize>,
    shape: Shape,
    of_type: NumberType,
    /// In row order, and in this machine's byte order.
    bytes: Cow<'a, [u8]>,
}

impl<'a> Stored<'a> {
    pub(super) fn new(lengths: Vec<usize>, of_type: NumberType, bytes: Cow<'a, [u8]>) -> Stored<'a> {
        Stored { shape: Shape::of(&lengths), lengths, of_type, bytes }
    }

    pub(crate) fn into_owned(self) -> Stored<'static> {
        Stored { bytes: self.bytes.into_owned().into(), ..self }
    }

    pub(crate) fn numbers(&self) -> Numbers<'_> {
        Numbers { shape: &self.shape, of_type: self.of_type, pieces: vec![&self.bytes] }
    }
}

/// How many elements a shape holds. `None` if its axes, empty ones aside, would hold more than memory can.
pub(super) fn size_of_shape(lengths: &[usize]) -> Option<usize> {
    let size = lengths.iter().try_fold(1usize, |size, length| size.checked_mul(*length.max(&1)))?;
    Some(if lengths.contains(&0) { 0 } else { size })
}

/// As Python writes a tuple.
pub(super) fn tuple(lengths: &[usize]) -> String {
    let items = Vec::from_iter(lengths.iter().map(usize::to_string)).join(", ");
    format!("({items}{})", if lengths.len() == 1 { "," } else { "" })
}

/// The lengths between the brackets of such a tuple. Python 2 wrote `3L`.
pub(super) fn read_tuple(items: &str) -> Option<Vec<usize>> {
    let items = items.trim().trim_end_matches(',');
    items
        .split(',')
        .filter(|_| !items.is_empty())
        .map(|item| item.trim().trim_end_matches('L').parse().ok())
        .collect()
}
