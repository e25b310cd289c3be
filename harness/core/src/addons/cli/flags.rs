//! The flags that the command takes on the harness's behalf.

use crate::addons::features::FEATURES;
pub use crate::protocol::flags::{Flag, LIBTEST, PASSED_AS_VARIABLES, Takes, variable};
use crate::settings::feature;

/// Those that are not libtest's. Each has a variable.
pub fn ours() -> impl Iterator<Item = &'static Flag> {
    feature::flags(FEATURES)
}
