#[macro_use]
extern crate crosscheck;
use crosscheck::prelude::*;

crosscheck::main!();

#[test(mark(long))]
fn unknown_option() {}

#[test(xfail)]
fn no_reason() {}

#[test(timeout = "soon")]
fn bad_timeout() {}

#[test]
fn unknown_attribute(#[value(1)] n: u8) {}

#[test]
#[case::short(1)]
fn short_row(#[case] a: u8, #[case] b: u8) {}

#[test]
fn no_rows(#[case] a: u8) {}

#[test]
fn generic<T>() {}

#[test]
struct NotAFunction;

#[fixture(onse)]
fn unknown_form() {}

#[fixture(once, params)]
fn two_forms() {}

#[fixture]
fn forgot_params() -> Params<u8> {
    Params::of([1])
}

#[test(fails_with = "off by one")]
fn no_xfail() {}

#[test(xfail = "known", fails_with = "")]
fn no_text() {}

#[test]
fn replaces_without_values(#[replaces(seed)] seed: u64) {}

#[fixture]
fn replaces_in_a_fixture(#[replaces(seed)] #[values(1)] n: u64) {}
