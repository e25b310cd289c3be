//! References: files that hold what a test's output should be.

#![allow(dead_code, unused_imports)]

pub(crate) mod compare;
mod name;
