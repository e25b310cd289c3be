//! Runs the small suites of `suites/` and asserts on their output and exit status.

mod fixtures;
