//! A test harness for `cargo test`.
