//! What `docs/writing/numbers.md` describes.

mod arrays;
mod chance;
mod generic;
#[cfg(target_os = "linux")]
mod hashing;
mod margins;
mod numpy;

use test_support::Suite;

/// A suite with both features that these tests need, so that the harness is built with them once.
fn with_features(name: &str) -> Suite {
    Suite::with(name, &["num-complex", "seeded-hashing"], "num-complex = \"0.4\"")
}
