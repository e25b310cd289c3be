#[macro_use]
extern crate crosscheck;
use crosscheck::data::rexpy;

crosscheck::main!();

#[test]
fn the_codes_have_two_shapes() {
    let codes = std::fs::read_to_string("codes.txt").unwrap();
    assert_eq!(rexpy::infer(codes.lines()), ["^[A-Z]{2}-[0-9]{4}$", r"^x[0-9]{2}\.[0-9]$"]);
}
