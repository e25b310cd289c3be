//! Comparing two tables. Only `streamed` and `abridged` touch files.
//!
//! `matching` pairs the columns and picks and orders the rows, `pair` says whether two cells agree, `align`
//! pairs the rows, `find` gives the `difference` that is left, and `rewrite` mends it.

mod abridged;
mod align;
pub(crate) mod columns;
mod difference;
mod find;
mod matching;
mod options;
mod pair;
mod rewrite;
pub(crate) mod streamed;

pub use columns::Columns;
pub use difference::{Difference, Retyped, RowDifference};
pub use options::Comparison;
