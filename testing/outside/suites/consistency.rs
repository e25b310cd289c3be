//! Each target hands over the lines of the file that bears its name: `NAME VALUE`, or `panic`.

#[macro_use]
extern crate crosscheck;
use crosscheck::prelude::*;

crosscheck::main!();

#[test]
fn hands(target: &Target) {
    for line in std::fs::read_to_string(target.name()).unwrap().lines() {
        let (name, numbers) = line.split_once(' ').expect("on purpose");
        let numbers: Vec<f64> = numbers.split(' ').map(|number| number.parse().unwrap()).collect();
        target.assert_consistent_within(name, &numbers, 0.0, 0.1);
    }
}
