#[macro_use]
extern crate crosscheck;
use crosscheck::prelude::*;
use references_example::{amounts, invoice};

crosscheck::main!();

// Two cases, each with a reference of its own.
#[test]
fn text(#[values("EUR", "GBP")] currency: &str, refs: Refs) {
    refs.ignore_pattern(r"printed at \d+").assert_string(invoice(12.5, currency), "invoice-{case}.txt");
}

#[test]
fn json(refs: Refs) {
    refs.tolerance(1e-9, 0.0).assert_json(amounts(12.5), "amounts.json");
}
