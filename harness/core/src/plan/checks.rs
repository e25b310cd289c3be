//! Finds settings that name nothing, and so would silently do nothing.

use crate::settings::stages::PlanSettings;
use crate::support::error::{At, Result, Unknown};

pub(super) fn configuration(settings: &PlanSettings) -> Result<()> {
    // nextest has listed the binary already.
    if settings.run.nextest.is_some() {
        return Ok(());
    }
    for layer in &settings.config.layers {
        layer.check_patterns(&settings.config.dir)?;
    }
    binaries(settings)
}

/// A binary with `harness = false` is named in the manifest. Where other packages share the
/// configuration, a name may be one of theirs.
fn binaries(settings: &PlanSettings) -> Result<()> {
    let (config, package) = (&settings.config, &settings.package);
    let of_targets = config.targets.iter().flat_map(|target| target.binaries.iter().flatten());
    let mut others = of_targets
        .chain(config.expectations.iter().map(|entry| &entry.binary))
        .filter(|name| !package.is_binary(name))
        .peekable();
    if others.peek().is_none() || config.dir != package.dir {
        return Ok(());
    }
    let manifest = package.manifest();
    let is_shared = manifest.members().iter().any(|member| *member != package.dir);
    let is_package = |name: &str| name.replace('-', "_") == package.name.replace('-', "_");
    match others.find(|name| !is_shared && !manifest.has_target(name) && !is_package(name)) {
        Some(name) => {
            let tests = manifest.targets().into_iter().filter(|target| target.kind == "test");
            let known = tests.map(|target| target.name).chain([package.name.to_owned()]);
            Err(Unknown::new("binary", name, known).at(&*config.dir.join("crosscheck.toml")))
        }
        None => Ok(()),
    }
}
