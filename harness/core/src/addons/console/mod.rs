//! Tests for hand-written documentation: each `console` block of a Markdown page becomes a case that runs
//! the block's commands and compares their output. It needs the cargo feature `console`.
//!
//! ```no_run
//! # #[macro_use] extern crate crosscheck;
//! use crosscheck::console::{Block, Console, blocks, console};
//! use crosscheck::prelude::*;
//! # crosscheck::main!();
//!
//! #[fixture(params)]
//! fn block() -> Params<Block> {
//!     blocks(["README.md", "docs/*.md"])
//! }
//!
//! #[test]
//! fn manual(block: Block, console: Console) {
//!     console.assert_block(&block);
//! }
//! ```

mod block;
mod error;
mod page;
mod runner;
mod shell;
mod transcript;
mod update;
mod wildcard;

pub use block::{Block, blocks, examples};
pub use runner::{Console, console};
