//! The crate, through its public API.

mod compare;
mod conformance;
mod csv;
mod rewrite;
mod table;

use crosscheck_data::Table;

#[track_caller]
fn table(csv: &str) -> Table {
    Table::from_csv(csv).unwrap()
}
