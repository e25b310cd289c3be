#[test]
#[should_panic(expected = "overflow")]
fn overflows() {
    release_1_converted::add(u64::MAX, 1);
}

#[test]
#[ignore]
fn slow() {}

#[macro_use]
extern crate crosscheck;

crosscheck::main!();
