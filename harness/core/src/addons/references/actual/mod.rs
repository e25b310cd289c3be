//! The kinds of value that can be checked against a reference file.

mod array;
mod constraints;
mod json;
mod loosen;
mod table;
mod text;
mod tree;
pub(super) mod value;

pub(super) use self::array::{ArrayFormat, ArrayValue};
pub(super) use self::constraints::Constrained;
pub(super) use self::json::Json;
pub(super) use self::table::{TableValue, compare_streamed};
pub(super) use self::text::Text;
pub(super) use self::tree::{examine_tree, list_tree};
pub(super) use self::value::{Actual, Bytes};
