//! Whatever the harness reads or sends as JSON. It is built with and without the features of `serde_json`.

#[macro_use]
extern crate crosscheck;
use crosscheck::prelude::*;
use serde_json::json;

crosscheck::main!();

/// Without `float_roundtrip`, `serde_json` reads this one as a neighbour.
const HARD: f64 = 0.9762551055929201;

#[test(marks(codegen_independent))]
fn the_users_parser_is_as_in_their_release_build() {
    assert_ne!(serde_json::from_str::<f64>("0.9762551055929201").unwrap(), HARD);
}

#[test(marks(codegen_independent))]
fn json(#[values("same", "next")] which: &str, refs: Refs) {
    let value = if which == "same" { HARD } else { HARD.next_up() };
    refs.assert_json(json!({"z": value, "a": [1, u64::MAX]}), "{case}.json");
}

#[test(marks(codegen_independent))]
fn limit(#[values("same", "next")] which: &str, refs: Refs) {
    let value = if which == "same" { HARD } else { HARD.next_up() };
    refs.assert_constraints(&Table::from_rows([json!({"n": 1, "x": value})]).unwrap(), "{case}.tdda");
}

#[test]
fn apart(#[values("same", "next")] which: &str, target: &Target) {
    let gap = if which == "same" { HARD } else { HARD.next_up() };
    target.assert_consistent_within("x", &json!(if target.name() == "a" { 0.0 } else { gap }), HARD, 0.0);
}
