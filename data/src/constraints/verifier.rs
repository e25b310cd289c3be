//! The options of a verification.

use crate::value::layout::DateOrder;

/// How closely a field must have its declared type.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum TypeChecking {
    /// Integers pass as `real`, whole floats as `int`, and zeros and ones as `bool`.
    #[default]
    Sloppy,
    /// The type must be listed.
    Strict,
}

/// How to verify.
///
/// ```
/// use crosscheck_data::Table;
/// use crosscheck_data::constraints::{Constraints, Verifier};
///
/// let rules = Constraints::from_json(r#"{"fields": {"rain": {"max": 100}}}"#)?;
/// let table = Table::from_csv("rain\n100.5\n")?;
/// assert!(!Verifier::new().verify(&table, &rules)?.passed());
/// assert!(Verifier::new().epsilon(0.01).verify(&table, &rules)?.passed());
/// # Ok::<(), crosscheck_data::Error>(())
/// ```
#[derive(Clone, Debug, Default, PartialEq)]
#[must_use]
pub struct Verifier {
    pub(super) epsilon: f64,
    pub(super) type_checking: TypeChecking,
    pub(super) date_order: Option<DateOrder>,
}

impl Verifier {
    /// The defaults: an epsilon of 0 and sloppy types.
    pub fn new() -> Verifier {
        Verifier::default()
    }

    /// The share of its own size by which a number may pass a fuzzy limit.
    pub fn epsilon(self, epsilon: f64) -> Verifier {
        Verifier { epsilon, ..self }
    }

    /// How closely a field must have its declared type.
    pub fn type_checking(self, type_checking: TypeChecking) -> Verifier {
        Verifier { type_checking, ..self }
    }

    /// How to read dates like `01/02/2020`. By default a day above 12 must settle it, or they are text.
    pub fn date_order(self, order: DateOrder) -> Verifier {
        Verifier { date_order: Some(order), ..self }
    }
}
