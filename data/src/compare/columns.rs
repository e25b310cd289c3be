//! Choosing the columns to which an option applies.

use std::fmt;
use std::sync::Arc;

/// The columns to which an option applies. `true`, `false` and lists of names convert to it.
///
/// ```
/// use crosscheck_data::{Columns, Comparison};
///
/// let comparison = Comparison::new()
///     .check_data(Columns::matching(|name| !name.ends_with("_ms")))
///     .check_order(Columns::None)
///     .sort_by(["town", "day"]);
/// ```
#[derive(Clone, Default)]
#[non_exhaustive]
pub enum Columns {
    /// Every column.
    #[default]
    All,
    /// No column.
    None,
    #[doc(hidden)]
    Only(Vec<String>),
    #[doc(hidden)]
    Except(Vec<String>),
    #[doc(hidden)]
    Matching(Arc<dyn Fn(&str) -> bool + Send + Sync>),
}

impl Columns {
    /// Just these columns.
    pub fn only<S: Into<String>>(names: impl IntoIterator<Item = S>) -> Columns {
        Columns::Only(names.into_iter().map(Into::into).collect())
    }

    /// All but these columns.
    pub fn except<S: Into<String>>(names: impl IntoIterator<Item = S>) -> Columns {
        Columns::Except(names.into_iter().map(Into::into).collect())
    }

    /// The columns whose names `chooses` accepts.
    pub fn matching(chooses: impl Fn(&str) -> bool + Send + Sync + 'static) -> Columns {
        Columns::Matching(Arc::new(chooses))
    }

    pub(crate) fn includes(&self, name: &str) -> bool {
        match self {
            Columns::All => true,
            Columns::None => false,
            Columns::Only(names) => names.iter().any(|listed| listed == name),
            Columns::Except(names) => names.iter().all(|listed| listed != name),
            Columns::Matching(chooses) => chooses(name),
        }
    }

    /// The names that must exist, since a misspelt one would turn a check off.
    pub(crate) fn required(&self) -> &[String] {
        if let Columns::Only(names) = self { names } else { &[] }
    }
}

impl From<bool> for Columns {
    fn from(all: bool) -> Columns {
        if all { Columns::All } else { Columns::None }
    }
}

impl<S: Into<String>, const N: usize> From<[S; N]> for Columns {
    fn from(names: [S; N]) -> Columns {
        Columns::only(names)
    }
}

impl<S: Into<String>> From<Vec<S>> for Columns {
    fn from(names: Vec<S>) -> Columns {
        Columns::only(names)
    }
}

impl<S: AsRef<str>> From<&[S]> for Columns {
    fn from(names: &[S]) -> Columns {
        Columns::only(names.iter().map(AsRef::as_ref))
    }
}

impl fmt::Debug for Columns {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Columns::All => f.write_str("All"),
            Columns::None => f.write_str("None"),
            Columns::Only(names) => write!(f, "Only({names:?})"),
            Columns::Except(names) => write!(f, "Except({names:?})"),
            Columns::Matching(_) => f.write_str("Matching(..)"),
        }
    }
}
