//! The estimators of linfa, smartcore and augurs, crossed with the checks and scenarios that apply to them.
//!
//! Their known faults are the `[[expect]]` entries of `crosscheck.toml`.

#[macro_use]
extern crate crosscheck;

mod adapter;
mod contract;
mod declaration;

crosscheck::main!();
