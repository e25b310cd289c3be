//! The Arrow arrays that a column was read from, kept so that its records can be written back in their own type.

use std::panic::{RefUnwindSafe, UnwindSafe};

use arrow_array::{Array, ArrayRef, UInt64Array};
use arrow_schema::FieldRef;

/// Empty unless every cell of the column came from an array of one type.
#[derive(Clone, Debug, Default)]
pub(crate) struct Original(Option<(FieldRef, Vec<ArrayRef>)>);

// Arrays never change, so a panic cannot leave one half changed. Without these, the cargo feature would take the
// traits away from `Table`.
impl UnwindSafe for Original {}
impl RefUnwindSafe for Original {}

impl Original {
    #[cfg(any(feature = "feather", feature = "parquet"))]
    pub(crate) fn new(field: FieldRef, array: ArrayRef) -> Original {
        Original(Some((field, vec![array])))
    }

    pub(crate) fn whole(&self) -> Option<(FieldRef, ArrayRef)> {
        let (field, arrays) = self.0.as_ref()?;
        let arrays: Vec<&dyn Array> = arrays.iter().map(AsRef::as_ref).collect();
        Some((field.clone(), arrow_select::concat::concat(&arrays).ok()?))
    }

    pub(super) fn take(&self, rows: &[usize]) -> Original {
        Original(self.whole().and_then(|(field, array)| {
            let rows = UInt64Array::from_iter_values(rows.iter().map(|row| *row as u64));
            Some((field, vec![arrow_select::take::take(&array, &rows, None).ok()?]))
        }))
    }

    pub(super) fn append(&mut self, other: &Original) {
        match (&mut self.0, &other.0) {
            (Some((field, arrays)), Some((same, more))) if field == same => arrays.extend_from_slice(more),
            _ => self.0 = None,
        }
    }
}
