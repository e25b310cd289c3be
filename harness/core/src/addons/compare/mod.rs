//! Compares an actual value with its reference, and works out the smallest rewrite.
//!
//! Nothing here touches a file, so all of it can be tested with two strings.

#[cfg(feature = "references")]
pub(crate) mod array;
pub(crate) mod binary;
mod invisible;
pub(crate) mod json;
pub(crate) mod number;
pub(crate) mod share;
#[cfg(feature = "references")]
pub(crate) mod table;
pub(crate) mod text;
