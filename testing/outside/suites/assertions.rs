#[macro_use]
extern crate crosscheck;
use crosscheck::assert::{assert_arrays_close, assert_panics, assert_warns};

crosscheck::main!();

#[test]
fn arrays_differ() {
    assert_arrays_close([1.0, 2.5], [1.0, 2.0], 0.1, 0.0);
}

#[test]
fn goes_on_after_a_panic() {
    assert_panics(|| panic!("wanted"), "wanted");
}

#[test]
fn skips_inside_a_block() {
    assert_panics(|| crosscheck::skip!("no device"), "device");
}

#[test]
fn warns_on_another_thread() {
    assert_warns(|| std::thread::spawn(|| log::warn!("too coarse")).join().unwrap(), "coarse");
}
