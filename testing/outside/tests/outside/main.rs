//! Runs the small suites of `suites/` and asserts on their output and exit status.

mod architecture;
mod assertions;
mod boundaries;
mod consistency;
mod console;
mod expected;
mod features;
mod fixture_forms;
mod fixtures;
mod helper_crates;
mod html;
mod libtest_flags;
#[cfg(unix)]
mod limits;
mod narrowing;
mod numbers;
#[cfg(unix)]
mod process;
mod references;
mod registration;
mod reports;
mod rows;
mod seeds;
mod selection;
#[cfg(unix)]
mod shared_fixtures;
mod terminal;
mod tools;
mod trials;
mod wasi;
mod windows;
#[cfg(unix)]
mod workers;
