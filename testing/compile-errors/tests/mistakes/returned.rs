#[macro_use]
extern crate crosscheck;

crosscheck::main!();

#[fixture(shared)]
fn not_shared() -> u8 {
    1
}

#[fixture(fallible)]
fn no_result() -> u8 {
    1
}
