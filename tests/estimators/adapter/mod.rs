//! Registers each library's estimators. This is the only layer that names a library.
//!
//! An adapter converts types and nothing else: it must not check or repair what the library would not.

mod augurs;
mod datasets;
mod linfa;
mod measures;
mod smartcore;

use crosscheck_scenarios::{Adapter, Result};
use serde::Serialize;
use serde::de::DeserializeOwned;

/// Saves and loads through JSON.
trait Stored {
    fn stored(self: Box<Self>) -> Box<Self>;
}

impl<M: Serialize + DeserializeOwned + 'static, Y, Out> Stored for Adapter<M, Y, Out> {
    fn stored(self: Box<Self>) -> Box<Self> {
        self.with_storage(|model| Ok(serde_json::to_vec(model)?), |bytes| Ok(serde_json::from_slice(bytes)?))
    }
}

/// The two labels in ascending order, for a library that knows its classes only as low and high.
fn two_classes(y: &[i64]) -> Result<[i64; 2]> {
    let classes: Vec<i64> = std::collections::BTreeSet::from_iter(y.iter().copied()).into_iter().collect();
    classes.try_into().map_err(|classes| format!("expected two classes, found {classes:?}").into())
}

fn unsigned<T: TryFrom<i64>>(y: &[i64]) -> Result<Vec<T>> {
    y.iter()
        .map(|label| T::try_from(*label).map_err(|_| format!("the label {label} is negative").into()))
        .collect()
}

#[test(marks(codegen_independent))]
fn labels_that_a_library_cannot_hold_are_refused() {
    assert_eq!(two_classes(&[7, -1, 7]).unwrap(), [-1, 7]);
    assert_eq!(two_classes(&[0, 1, 2]).unwrap_err().to_string(), "expected two classes, found [0, 1, 2]");
    assert_eq!(unsigned::<usize>(&[0, -1]).unwrap_err().to_string(), "the label -1 is negative");
}
