//! A small suite for the flags to select from. `GUARD_SPOIL` makes some cases fail.

#[macro_use]
extern crate crosscheck;

mod adapter;
mod core_layer;
#[path = "../note/mod.rs"]
mod note;

use crosscheck::prelude::*;

crosscheck::main!();

fn is_spoilt(how: &str) -> bool {
    std::env::var("GUARD_SPOIL").is_ok_and(|value| value == how)
}

#[test(marks(standalone_compatible))]
fn agrees(target: &Target) {
    let is_off = is_spoilt("target") && target.name() == "slow";
    target.assert_consistent("count", &[1, if is_off { 3 } else { 2 }]);
    target.assert_consistent_within("sum", &(1.0 + target.name().len() as f64 * 1e-9), 1e-6, 0.0);
}

#[test(marks(standalone_compatible, multiple_runs))]
fn queues(target: &Target) {
    if target.is_standalone() || !target.build_on_run() {
        note::note(format!("{} {} {}", target.name(), target.is_standalone(), target.build_on_run()));
    }
}

#[test(marks(standalone_only, board))]
fn on_board() {}

#[test(marks(gpu))]
fn sized(#[values(1, 2)] size: u8) {
    assert!(!is_spoilt("size") || size == 1);
}

#[test(tag, marks(codegen_independent))]
fn tagged() {
    println!("words of the case");
    if is_spoilt("time") {
        std::thread::sleep(std::time::Duration::from_secs(30));
    }
}

#[test(marks(long, codegen_independent))]
fn lengthy() {}

#[test(marks(codegen_independent))]
#[ignore]
fn left_out() {}

#[test(marks(codegen_independent))]
#[should_panic]
fn panics() {
    panic!();
}
