//! What the Crosscheck crates share. It is no public interface, and may change in any release.

#![allow(missing_docs, reason = "not a public interface")]

pub mod atomic;
pub mod calendar;
pub mod json;
pub mod system;
pub mod unicode;

use std::fmt::Display;

/// `1 row`, `2 rows`.
pub fn count(number: impl Display, noun: &str) -> String {
    let number = number.to_string();
    format!("{number} {noun}{}", if number == "1" { "" } else { "s" })
}
