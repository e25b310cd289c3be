//! The `cargo crosscheck` command.

fn main() {}
