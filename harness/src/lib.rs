//! A test harness for `cargo test`.

pub mod assert;
mod mismatch;
mod reference;
