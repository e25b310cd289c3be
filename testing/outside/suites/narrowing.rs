//! The files of the package say what each test does, so that a run can follow an edit.

#[macro_use]
extern crate crosscheck;
use std::{fs, iter};

use crosscheck::prelude::*;

crosscheck::main!();

fn read(file: &str) -> String {
    fs::read_to_string(file).unwrap_or_default()
}

#[fixture(params)]
fn town() -> Params<String> {
    let towns = read("towns");
    assert_ne!(towns, "broken", "the list is broken");
    let town = |town: &str| Param::new(town, town.to_owned()).marks(read("marks").split_whitespace());
    towns.split_whitespace().map(town).collect()
}

#[fixture(params)]
fn number() -> Params<Vec<u8>> {
    let endless = iter::successors(Some(0_u64), |number| Some(number + 1));
    match &*read("numbers") {
        "range" => Params::named((0_u64..).map(|number| (number.to_string(), Vec::new()))),
        "large" => Params::named(endless.map(|number| (number.to_string(), vec![0; 100_000]))),
        count => Params::named((0..count.parse().unwrap_or(0)).map(|number: u32| (number.to_string(), Vec::new()))),
    }
}

mod weather {
    use super::*;

    #[test(marks(codegen_independent))]
    fn is_dry(town: String) {
        assert!(!town.ends_with("Wet"));
    }
}

#[test(marks(codegen_independent))]
fn counts(_number: Vec<u8>, #[values(1, 2, 3, 4, 5, 6, 7, 8, 9, 10)] _a: u8, #[values(1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11)] _b: u8) {}

#[test(marks(standalone_compatible))]
fn sums(target: &Target) {
    target.assert_consistent("sum", &(read("odd") == target.name()));
    assert_ne!(read("failing"), target.name());
}

#[test(marks(codegen_independent))]
fn takes_time() {
    std::thread::sleep(std::time::Duration::from_millis(30));
    println!("slept");
}

#[test(marks(codegen_independent))]
#[ignore = "rarely"]
fn rests() {
    panic!("awake")
}
