#[macro_use]
extern crate crosscheck;

crosscheck::main!();

#[test]
fn ordinary() {}
