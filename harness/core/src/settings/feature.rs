//! The flags and keys that belong to an add-on. They are known even if it is not compiled in, so that using one
//! then is an error that names the cargo feature.

use crate::protocol::flags::{ENGINE, Flag};

pub(crate) struct Feature {
    pub(crate) name: &'static str,
    pub(crate) is_on: bool,
    pub(crate) flags: &'static [Flag],
    /// At the top of `crosscheck.toml`, and in a layer's table.
    pub(crate) keys: &'static [&'static str],
    pub(crate) layer_keys: &'static [&'static str],
}

/// Every flag that has a variable.
pub(crate) fn flags(features: &'static [Feature]) -> impl Iterator<Item = &'static Flag> + Clone {
    ENGINE.iter().chain(features.iter().flat_map(|feature| feature.flags))
}
