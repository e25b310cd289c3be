//! What needs Arrow or SQLite, and the data crate's results. `GUARD_VALUES=wrong` must fail each reference.

#![allow(warnings, reason = "a new lint must not force an edit")]

#[macro_use]
extern crate crosscheck;

use arrow_array::RecordBatch;
use crosscheck::prelude::*;
use crosscheck_data::constraints::{self, Constraint, Constraints, Limit};
use crosscheck_data::database::{Settings, System};
use crosscheck_data::source::Relation;
use crosscheck_data::{Column, Comparison, Format, Result, Timestamp, rexpy};

crosscheck::main!();

#[fixture]
fn table() -> Table {
    let last = if std::env::var_os("GUARD_VALUES").is_some() { 50 } else { 3 };
    Table::new([
        Column::new("id", [1, 2, last]),
        Column::new("town", ["Oban", "Mull", "Oban"]),
        Column::new("rain", [Some(0.1 + 0.2), None, Some(4.0)]),
        // Only a correctly rounded parser reads this limit back.
        Column::new("tiny", [1.0715660391465826e-75, 1.0, 2.0]),
        Column::new("wet", [true, false, true]),
        Column::new("day", [19_000, 19_001, 0].map(Timestamp::from_unix_days)),
    ])
    .unwrap()
}

#[test]
fn reference(#[values("parquet", "feather")] extension: &str, table: &Table, refs: Refs) {
    refs.assert_table(table, format!("table.{extension}"));
}

#[test]
fn discovered(table: &Table, refs: Refs) -> Result<()> {
    let found = constraints::discover(table)?;
    refs.assert_string(found.to_json(), "discovered.tdda");
    assert_eq!(Constraints::read("refdata/discovered.tdda")?.fields, found.fields);
    Ok(())
}

#[test]
fn through_arrow(table: &Table) -> Result<()> {
    let batch: RecordBatch = table.to_arrow()?;
    let mut copies: Vec<Table> = vec![Table::from_arrow([&batch])?];
    for format in [Format::Parquet, Format::Feather] {
        copies.push(format.read(&format.write(table)?)?);
    }
    assert!(copies.iter().all(|copy| Comparison::new().difference(copy, table).is_none()));
    Ok(())
}

#[test]
fn sqlite() -> Result<()> {
    let mut settings = Settings::default();
    settings.db = Some("shop.db".into());
    let rules = Constraints::new().field("price", [Constraint::Max(Limit::closed(5))]).group(
        "id",
        Relation::Lt,
        "price",
    );
    let verification = constraints::verify(settings.open(System::Sqlite, "orders")?, &rules)?;
    assert_eq!((verification.records, verification.passes(), verification.failures()), (3, 1, 1));
    assert_eq!(constraints::detect(settings.open(System::Sqlite, "orders")?, &rules)?.row(0).get("id"), 2);
    Ok(())
}

#[test]
fn patterns() {
    assert_eq!(rexpy::infer(["A1", "B2", "C3"]), ["^[A-Z][0-9]$"]);
}
