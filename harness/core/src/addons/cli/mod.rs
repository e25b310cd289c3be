//! What `cargo crosscheck` uses through `__private`: merged results, and what it must do just as the harness does.

#![allow(missing_docs, reason = "not a public interface")]

pub mod flags;
pub mod gentest;
pub(crate) mod layers;
pub mod merge;
pub(crate) mod oracles;
