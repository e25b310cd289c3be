#[macro_use]
extern crate crosscheck;
use crosscheck::prelude::*;

crosscheck::main!();

#[fixture]
fn count() -> u8 {
    1
}

#[fixture(once)]
fn server() -> u8 {
    1
}

fn helper() {}

#[test]
fn wrong_type(_count: String) {}

#[test]
fn wrong_borrow(_count: &str) {}

#[test]
fn wrong_value(#[values("a")] _n: u8) {}

#[test]
fn takes_a_once(_server: u8) {}

#[test]
fn not_a_fixture(_helper: u8) {}

#[fixture(once)]
fn once_of_a_case(_count: &u8) {}

#[fixture(params)]
fn seeded_generator(seed: u64) -> Params<u64> {
    Params::of([seed])
}

#[fixture(shared)]
fn shared_of_a_worker(_server: &u8) -> crosscheck::Shared<u8> {
    crosscheck::Shared::new(1)
}

#[fixture(replaces = count)]
fn of_another_type() -> u16 {
    1
}

#[test]
fn values_of_another_type(#[replaces(count)] #[values(1)] _n: u16) {}
