#[macro_use]
extern crate crosscheck;

use crosscheck::assert::{assert_arrays_close, assert_arrays_equal, assert_close, assert_panics, assert_within_ulps};
use crosscheck::prelude::*;

crosscheck::main!();

#[test(marks(codegen_independent))]
fn arrays(#[values(0.25, 0.75)] error: f64) {
    assert_arrays_close([1.0, 2.0 + error], [1.0, 2.0], 1.0, 0.0); // tight
    assert_close(1e-13, 0.0); // wide
    assert_within_ulps(1.0f32.next_up(), 1.0, 10); // ulps
    std::thread::spawn(|| assert_arrays_close(102.0, 100.0, 0.0, 0.1)).join().unwrap(); // thread
    assert_arrays_equal(1.0, 1.0);
    assert_panics(|| assert_close(1.0, 2.0), "not close");
}

#[test(marks(codegen_independent))]
fn failing() {
    assert_arrays_close(3.0, 1.0, 1.0, 0.0); // failing
}

#[test(marks(codegen_independent), xfail = "known")]
fn known() {
    assert_close(3.0, 1.0);
}

#[test(marks(codegen_independent))]
fn seeded(mut rng: SeededRng) {
    assert_arrays_close(rng.uniform(0.0, 1.0), 0.0, 1.0, 0.0); // seeded
}

#[test(marks(codegen_independent))]
fn references(refs: Refs) {
    let refs = refs.tolerance(1.0, 0.0);
    refs.assert_string("x = 1.1\n", "x.txt"); // text
    refs.ignore_order("$").assert_json([1.8, 1.0], "x.json"); // json
    refs.assert_table(&Table::from_csv("x\n1.3\n").unwrap(), "x.csv"); // table
    refs.assert_csv_file("actual.csv", "x.csv"); // file
    refs.assert_array([1.6], "array.txt"); // array
}

#[test]
fn consistent(target: Target) {
    target.assert_consistent_within("x", &if target.name() == "a" { 1.0 } else { 1.7 }, 1.0, 0.0); // targets
}
