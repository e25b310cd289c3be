//! What the macros register: tests, fixtures, generators and seeds, and what a running case can ask of them.

pub(crate) mod before_run;
pub(crate) mod context;
pub(crate) mod dropped;
pub(crate) mod error;
pub(crate) mod fixture;
pub(crate) mod has_failed;
pub(crate) mod hashing;
pub(crate) mod margins;
#[cfg(any(feature = "rand-08", feature = "rand-09"))]
mod older_rand;
pub(crate) mod params;
pub(crate) mod registry;
pub(crate) mod rng;
pub(crate) mod seed;
#[cfg(feature = "shared")]
pub(crate) mod shared;
pub(crate) mod should_panic;
pub(crate) mod stop;
pub(crate) mod suite;
pub(crate) mod target;
pub(crate) mod test;
pub(crate) mod tmp_dir;
