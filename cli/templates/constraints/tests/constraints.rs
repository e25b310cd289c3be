#[macro_use]
extern crate crosscheck;
use std::path::PathBuf;

use crosscheck::data::constraints::{self, Constraints};
use crosscheck::prelude::*;

crosscheck::main!();

// One case for each file.
#[test]
fn a_good_day_keeps_to_the_constraints(#[files("data/*day.csv")] file: PathBuf, refs: Refs) {
    refs.assert_constraints(&Table::read(file).unwrap(), "orders.tdda");
}

#[test]
fn faulty_records_are_found() -> crosscheck::data::Result<()> {
    let rules = Constraints::read("refdata/orders.tdda")?;
    let faulty = constraints::detect(&Table::read("data/faulty.csv")?, &rules)?;
    assert_eq!(faulty.len(), 2);
    assert_eq!(faulty.row(0).get("id"), 2);
    Ok(())
}
