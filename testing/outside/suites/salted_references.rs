#[macro_use]
extern crate crosscheck;
use crosscheck::prelude::*;

crosscheck::main!();

#[test]
fn seeded(seed: u64, refs: Refs) {
    refs.assert_json(seed, "{test}.json");
}

#[test(salt = "own")]
fn pinned(seed: u64, refs: Refs) {
    refs.assert_json(seed, "{test}.json");
}

#[test]
fn plain(refs: Refs) {
    refs.assert_json(1, "{test}.json");
}
