//! What the tests of this workspace share: scratch packages, finished runs and conformance files.
//!
//! Nothing here links the harness, so a broken harness cannot sway a verdict.

mod platform;
mod project;
mod run;
mod suite;

use std::fs;
use std::path::{Path, PathBuf};

use proptest::test_runner::{Config, RngSeed};

pub use platform::Platform;
pub use project::Project;
pub use run::{Run, clean_command};
pub use suite::Suite;
pub use test_needs::needs;

/// The root of this checkout.
pub fn checkout() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR")).ancestors().nth(2).expect("this crate is two folders deep")
}

/// A path in the `shared` folder beside the checkout. Mark the test `#[needs(shared)]`.
pub fn shared(path: &str) -> PathBuf {
    checkout().join("../shared").join(path)
}

/// The rows of a JSON Lines file in the `shared` folder. There is at least one.
pub fn shared_rows(path: &str) -> Vec<serde_json::Value> {
    let text = fs::read_to_string(shared(path)).unwrap_or_else(|error| panic!("{path}: {error}"));
    let rows: Vec<_> = text.lines().map(|line| serde_json::from_str(line).expect(line)).collect();
    assert!(!rows.is_empty(), "{path} is empty");
    rows
}

/// Settings for a property test that tries the same `cases` inputs on every run.
pub fn seeded(cases: u32) -> Config {
    Config { cases, rng_seed: RngSeed::Fixed(2027), failure_persistence: None, ..Config::default() }
}
