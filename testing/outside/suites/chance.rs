#[macro_use]
extern crate crosscheck;

use std::io::Write;

use crosscheck::prelude::*;

crosscheck::main!();

#[test(may_fail = "5%")]
fn sound(mut rng: SeededRng) {
    assert!(!rng.chance(0.05));
}

#[test(may_fail = "5%")]
fn biased(mut rng: SeededRng) {
    assert!(!rng.chance(0.3));
}

#[test(may_fail = "5%")]
fn always(_rng: SeededRng) -> Result<(), &'static str> {
    Err("always")
}

#[test(may_fail = "5%")]
fn mostly_skipped(mut rng: SeededRng) {
    if rng.chance(0.95) {
        skip!("no data");
    }
    panic!("fails whenever it runs");
}

#[fixture]
fn fragile(rng: &mut SeededRng) {
    assert!(!rng.chance(0.05));
}

#[test(may_fail = "50%")]
fn uncovered_fixture(_fragile: ()) {}

#[test(may_fail = "50%")]
fn uncovered_crash(mut rng: SeededRng) {
    if rng.chance(0.05) {
        std::process::exit(3);
    }
}

/// Logs the seed, and says how many runs the case has had.
fn count_run(case: &str, seed: u64) -> usize {
    let mut log = std::fs::File::options().create(true).append(true).open(case).unwrap();
    writeln!(log, "{seed}").unwrap();
    std::fs::read_to_string(case).unwrap().lines().count()
}

#[test(may_fail = "50%")]
fn every_fourth_run(case_id: &str, seed: u64) {
    assert_ne!(count_run(case_id, seed) % 4, 0);
}

#[test]
fn unseeded(case_id: &str) {
    count_run(case_id, 0);
}
