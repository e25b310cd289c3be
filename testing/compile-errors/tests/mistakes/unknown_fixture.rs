#[macro_use]
extern crate crosscheck;
use crosscheck::prelude::*;

crosscheck::main!();

#[fixture]
fn database() -> u8 {
    1
}

#[test]
fn misspelt(databse: u8) {
    assert_eq!(databse, 1);
}
