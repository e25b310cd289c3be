//! Finds settings that name nothing, and so would silently do nothing.

use std::fs;

use crate::error::{Error, Result};
use crate::options::Settings;

pub(super) fn configuration(settings: &Settings) -> Result<()> {
    // nextest has listed the binary already.
    if settings.nextest.is_some() {
        return Ok(());
    }
    for layer in &settings.config.layers {
        layer.check_patterns(&settings.config.dir)?;
    }
    binaries(settings)
}

/// A binary with `harness = false` is named in the manifest. Where other packages share the
/// configuration, a name may be one of theirs.
fn binaries(settings: &Settings) -> Result<()> {
    let (config, package) = (&settings.config, &settings.package);
    let of_targets = config.targets.iter().flat_map(|target| target.binaries.iter().flatten());
    let mut others = of_targets
        .chain(config.expectations.iter().map(|entry| &entry.binary))
        .filter(|name| !package.is_binary(name))
        .peekable();
    if others.peek().is_none() || config.dir != package.dir {
        return Ok(());
    }
    let manifest = fs::read_to_string(package.dir.join("Cargo.toml"))
        .unwrap_or_default()
        .replace('-', "_")
        .replace('\'', "\"");
    let shared = manifest.lines().any(|line| line.trim_start().starts_with("members"));
    match others.find(|name| !shared && !manifest.contains(&format!("\"{}\"", name.replace('-', "_")))) {
        Some(name) => {
            let known =
                package.test_targets().into_iter().map(|(name, _)| name).chain([package.name.to_owned()]);
            Err(Error::unknown("binary", name, known).at(config.dir.join("crosscheck.toml").display()))
        }
        None => Ok(()),
    }
}
