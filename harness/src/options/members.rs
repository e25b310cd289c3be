//! What the other packages of a workspace declare. One `cargo test` gives them all the same flags.

use std::path::Path;

use super::config::Config;
use super::package::{Package, is_workspace};

/// How many folders below the workspace's root a member is sought.
const DEPTH: usize = 5;

/// Whether any package of the workspace knows this marker.
pub(super) fn know_marker(package: &Package, marker: &str) -> bool {
    is_workspace(&package.root) && is_known_below(&package.root, marker, DEPTH)
}

fn is_known_below(dir: &Path, marker: &str, depth: usize) -> bool {
    let is_known = dir.join("Cargo.toml").is_file()
        && Config::find_in(dir, dir).is_ok_and(|own| own.check_marker(marker).is_ok());
    let may_hold_members = |inner: &Path| {
        let is_hidden = inner.file_name().is_some_and(|name| name.as_encoded_bytes().starts_with(b"."));
        inner.is_dir() && !is_hidden && !inner.join("CACHEDIR.TAG").exists() && !is_workspace(inner)
    };
    let mut entries = dir.read_dir().into_iter().flatten().flatten().map(|entry| entry.path());
    is_known
        || (depth > 0
            && entries.any(|inner| may_hold_members(&inner) && is_known_below(&inner, marker, depth - 1)))
}
