#[macro_use]
extern crate crosscheck;
use crosscheck::console::{Block, Console, blocks, console};
use crosscheck::prelude::*;

crosscheck::main!();

#[fixture(params)]
fn block() -> Params<Block> {
    blocks(["*.md"])
}

#[test]
fn page(block: Block, console: Console) {
    console.env("GREETING", "hello").assert_block(&block);
}
