//! Compares an actual value with its reference, and works out the smallest rewrite.
//!
//! Nothing here touches a file, so all of it can be tested with two strings.

pub(crate) mod binary;
mod invisible;
pub(crate) mod json;
pub(crate) mod number;
#[cfg(feature = "references")]
pub(crate) mod table;
pub(crate) mod text;
