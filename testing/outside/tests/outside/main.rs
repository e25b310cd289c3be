//! Runs the small suites of `suites/` and asserts on their output and exit status.

mod assertions;
mod boundaries;
mod consistency;
mod console;
mod expected;
mod features;
mod fixtures;
mod helper_crates;
mod html;
#[cfg(unix)]
mod limits;
#[cfg(unix)]
mod process;
mod libtest_flags;
mod narrowing;
mod references;
mod reports;
mod rows;
mod seeds;
mod selection;
mod tools;
#[cfg(unix)]
mod workers;
