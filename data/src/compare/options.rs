//! The options of a comparison.

use std::fmt;
use std::sync::Arc;

use super::columns::Columns;
use crate::table::Row;

type Condition = Arc<dyn Fn(Row<'_>) -> bool + Send + Sync>;

/// How to compare two tables. By default, names, order, types and values must all agree.
///
/// ```
/// use crosscheck_data::{Comparison, Table};
///
/// let (actual, expected) = (Table::from_csv("kg\n1.001\n")?, Table::from_csv("kg\n1.0\n")?);
/// assert_eq!(Comparison::new().difference(&actual, &expected).unwrap().cells, [("kg".into(), 1)]);
/// assert!(Comparison::new().precision(2).difference(&actual, &expected).is_none());
/// # Ok::<(), crosscheck_data::Error>(())
/// ```
#[derive(Clone, Default)]
#[must_use]
pub struct Comparison {
    pub(super) data: Columns,
    pub(super) types: Columns,
    pub(super) order: Columns,
    pub(super) extra: Columns,
    pub(super) sort: Option<Columns>,
    /// Whether rows belong together only if their cells in `sort` are equal.
    pub(super) is_keyed: bool,
    pub(super) conditions: Vec<Condition>,
    pub(super) precision: Option<u32>,
    pub(super) tolerance: Option<(f64, f64)>,
}

impl Comparison {
    /// The exact comparison.
    pub fn new() -> Comparison {
        Comparison::default()
    }

    /// The columns whose values must agree.
    pub fn check_data(self, columns: impl Into<Columns>) -> Comparison {
        Comparison { data: columns.into(), ..self }
    }

    /// The columns whose types must agree. Elsewhere, `1` equals `1.0`.
    pub fn check_types(self, columns: impl Into<Columns>) -> Comparison {
        Comparison { types: columns.into(), ..self }
    }

    /// The columns that must come in the same order on both sides.
    pub fn check_order(self, columns: impl Into<Columns>) -> Comparison {
        Comparison { order: columns.into(), ..self }
    }

    /// The columns that are a difference if only the actual table has them.
    pub fn check_extra_cols(self, columns: impl Into<Columns>) -> Comparison {
        Comparison { extra: columns.into(), ..self }
    }

    /// Sorts both sides by these columns first: ascending, nulls last, ties in their own order.
    ///
    /// With [`precision`](Self::precision), the rounded keys decide, and only then the exact ones.
    pub fn sort_by(self, columns: impl Into<Columns>) -> Comparison {
        Comparison { sort: Some(columns.into()), ..self }
    }

    /// Pairs the rows whose cells in these columns are equal, whatever their order.
    #[doc(hidden)]
    pub fn pair_by(self, columns: impl Into<Columns>) -> Comparison {
        Comparison { is_keyed: true, ..self.sort_by(columns) }
    }

    /// Compares only the rows that `keeps` accepts, on both sides. Conditions add up.
    pub fn condition(mut self, keeps: impl Fn(Row<'_>) -> bool + Send + Sync + 'static) -> Comparison {
        self.conditions.push(Arc::new(keeps));
        self
    }

    /// Rounds floats to this many decimal places first, ties to even.
    pub fn precision(self, places: u32) -> Comparison {
        Comparison { precision: Some(places), ..self }
    }

    /// Lets a number differ by up to `abs`, or by up to `rel` times the size of the expected one.
    ///
    /// Panics unless both are finite and not negative.
    #[track_caller]
    pub fn tolerance(self, abs: f64, rel: f64) -> Comparison {
        let valid = |bound: f64| bound.is_finite() && bound >= 0.0;
        assert!(valid(abs) && valid(rel), "a tolerance must be finite and not negative, not ({abs}, {rel})");
        Comparison { tolerance: Some((abs, rel)), ..self }
    }
}

impl fmt::Debug for Comparison {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Comparison")
            .field("check_data", &self.data)
            .field("check_types", &self.types)
            .field("check_order", &self.order)
            .field("check_extra_cols", &self.extra)
            .field("sort_by", &self.sort)
            .field("conditions", &self.conditions.len())
            .field("precision", &self.precision)
            .field("tolerance", &self.tolerance)
            .finish()
    }
}
