//! Real estimators, crossed with the scenarios that apply to them.

fn main() {}
