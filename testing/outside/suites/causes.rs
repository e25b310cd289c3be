//! 200 failures with six causes.

#[macro_use]
extern crate crosscheck;
use crosscheck::prelude::*;

crosscheck::main!();

#[fixture(params)]
fn size() -> Params<usize> {
    Params::of(0..50)
}

fn mean(values: &[f64]) -> f64 {
    assert!(values.len() >= 40, "a mean needs 40 values, but got {}", values.len());
    values.iter().sum::<f64>() / values.len() as f64
}

#[test]
fn centres(#[values("left", "right", "both")] side: &str, size: usize) {
    assert_eq!(mean(&vec![1.0; size]), 1.0, "{side}");
}

#[test]
fn scales(size: usize) {
    mean(&vec![2.0; size]);
}

#[test]
fn rounds(#[values(1, 2, 3, 4, 5, 6)] digits: u32, #[values(10, 20, 30, 40, 50, 60, 70)] base: u32) {
    assert_eq!(base / 70 * digits, digits);
}

#[test]
fn parses() -> Result<(), std::num::ParseIntError> {
    "x".parse::<u8>().map(drop)
}

#[test]
fn plots(refs: Refs) {
    refs.assert_binary_file("plot.png", "plot.png");
}

#[test]
fn settings(refs: Refs) {
    let within = |key: &str, value| std::collections::BTreeMap::from([(key.repeat(4), value)]);
    let value = std::collections::BTreeMap::from([("optimiser_".repeat(4), within("learning_rate_", "cosine"))]);
    refs.assert_json(value, "settings.json");
}

fn descend(depth: usize) -> usize {
    assert!(depth > 0, "the bottom is reached");
    descend(depth - 1) + 1
}

#[test]
fn recurses() {
    descend(90);
}

#[test(xfail = "the stack is too short")]
fn recurses_as_expected(#[values(80, 90)] depth: usize) {
    descend(depth);
}
