//! What the other packages of a workspace declare. One `cargo test` gives them all the same flags.

use std::path::Path;

use super::config::Config;
use super::feature::Feature;
use super::manifest::Manifest;
use super::package::Package;

/// How many folders below the workspace's root a member is sought.
const DEPTH: usize = 5;

/// Whether any package of the workspace knows this marker.
pub(super) fn know_marker(package: &Package, marker: &str, features: &'static [Feature]) -> bool {
    Manifest::is_workspace(&package.root) && is_known_below(&package.root, marker, features, DEPTH)
}

fn is_known_below(dir: &Path, marker: &str, features: &'static [Feature], depth: usize) -> bool {
    let is_known = dir.join("Cargo.toml").is_file()
        && Config::find_in(dir, dir, features).is_ok_and(|own| own.check_marker(marker).is_ok());
    let may_hold_members = |inner: &Path| {
        let is_hidden = inner.file_name().is_some_and(|name| name.as_encoded_bytes().starts_with(b"."));
        inner.is_dir() && !is_hidden && !inner.join("CACHEDIR.TAG").exists() && !Manifest::is_workspace(inner)
    };
    let mut entries = dir.read_dir().into_iter().flatten().flatten().map(|entry| entry.path());
    is_known
        || (depth > 0
            && entries
                .any(|inner| may_hold_members(&inner) && is_known_below(&inner, marker, features, depth - 1)))
}
