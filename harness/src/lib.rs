//! A test harness for `cargo test`.

pub mod assert;
