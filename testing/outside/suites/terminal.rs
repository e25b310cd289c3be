#[macro_use]
extern crate crosscheck;
use crosscheck::prelude::*;

crosscheck::main!();

#[fixture(params)]
fn size() -> Params<usize> {
    Params::of(0..30)
}

#[fixture]
fn numbers() -> Vec<u32> {
    (0..5000).collect()
}

#[fixture]
fn database() {
    panic!("no database");
}

fn check(size: usize) {
    assert!(size > 20, "{size} is too small");
}

#[test]
fn alike(size: usize) {
    check(size);
}

#[test]
fn unequal(numbers: &[u32]) {
    let mut changed = numbers.to_vec();
    changed[2500] = 7;
    assert_eq!(changed, numbers, "one was changed");
}

#[test]
fn without_setup(_database: ()) {}

#[test(marks(long))]
fn long(_size: usize) {}

#[test]
#[ignore]
fn few(#[values(1, 2)] _n: u8) {}

/// It passes only if `screen`, a copy of the terminal, shows the earlier failure while this runs.
#[test]
#[ignore]
fn watches() {
    while !std::fs::read_to_string("screen").unwrap().contains("one was changed") {
        std::thread::sleep(std::time::Duration::from_millis(10));
    }
}
