//! The kit on anofox-forecast, gbdt and extended-isolation-forest. Their known faults are in `crosscheck.toml`.

#[macro_use]
extern crate crosscheck;

mod anofox;
mod boosting;
#[path = "../../../../tests/estimators/contract/faults.rs"]
mod faults;
mod isolation;

use crosscheck_scenarios::prelude::*;

crosscheck::main!();
conformance!(edition = 2, declaration, valid_input);

const FAULTS: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/published/faults.jsonl");
