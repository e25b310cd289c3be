#![no_implicit_prelude]

fn main() {
    #[cfg(test)]
    crosscheck::main!(inside, no_implicit_prelude);
}

#[cfg(test)] #[::crosscheck::test]
fn in_a_bare_program() {}

#[cfg(test)]
#[allow(unused_imports)]
#[macro_use]
extern crate crosscheck;
