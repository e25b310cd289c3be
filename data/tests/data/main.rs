//! The crate, through its public API.

#[cfg(all(feature = "feather", feature = "parquet"))]
mod arrow;
mod compare;
mod compare_cells;
mod conformance;
mod constraints;
mod csv;
mod database;
mod files;
#[cfg(feature = "parquet")]
mod parquet;
mod rewrite;
mod rexpy;
mod rules;
mod source;
mod table;

use crosscheck_data::Table;

#[track_caller]
fn table(csv: &str) -> Table {
    Table::from_csv(csv).unwrap()
}
