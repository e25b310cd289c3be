#![no_implicit_prelude]

#[cfg(test)] #[::crosscheck::test]
fn in_a_bare_test() {}

#[allow(unused_imports)]
#[macro_use]
extern crate crosscheck;

crosscheck::main!(no_implicit_prelude);
