//! The other test binaries that can share a reference folder, and what each used when it last ran in full.

use std::path::{Path, PathBuf};
use std::time::SystemTime;
use std::{env, fs};

use crosscheck_common::json::{FromJson, ToJson};
use crosscheck_common::json_struct;

use super::coverage::Coverage;
use crate::addons::references::settings::References;
use crate::addons::references::{files, review};
use crate::settings::manifest::Manifest;

/// A test binary on this harness.
pub(super) struct Peer {
    package: PathBuf,
    pub(super) name: String,
    /// Its root source file.
    pub(super) source: PathBuf,
}

struct Published {
    executable: PathBuf,
    review: Option<PathBuf>,
    coverage: Coverage,
}
json_struct!(Published { executable, review, coverage });

fn record_path(settings: &References, package: &Path, binary: &str) -> PathBuf {
    let package = files::key(package);
    settings.package.state_dir.join("references").join(format!(
        "{}-{}.json",
        binary.replace('-', "_"),
        &package[..16]
    ))
}

/// Leaves this binary's coverage for the others. Without it they list fewer orphans, so a failure is no error.
pub(super) fn publish(settings: &References, coverage: &Coverage) {
    let path = record_path(settings, &settings.package.dir, settings.package.binary());
    let Ok(executable) = env::current_exe() else { return };
    let text = Published { executable, review: review::folder().map(Into::into), coverage: coverage.clone() }
        .to_json();
    let _ = files::put(&path, Some(text.as_bytes()), &path);
}

impl Peer {
    pub(super) fn is_running(&self, settings: &References) -> bool {
        self.package == settings.package.dir && settings.package.is_binary(&self.name)
    }

    /// What it used, unless its code has changed since. A review may delete, so it trusts only its own run.
    pub(super) fn coverage(&self, settings: &References) -> Option<Coverage> {
        let text = fs::read(record_path(settings, &self.package, &self.name)).ok()?;
        let Published { executable, review, coverage } = FromJson::from_json_bytes(&text).ok()?;
        // The compiler lists a binary's sources beside it, each on a line that ends with a colon.
        let listed = fs::read_to_string(executable.with_extension("d")).unwrap_or_default();
        let sources = listed.lines().filter_map(|line| line.strip_suffix(':'));
        let sources = sources.map(|source| settings.package.root.join(source.replace("\\ ", " ")));
        let is_fresh =
            sources.chain([executable, self.source.clone()]).all(|file| is_older(&file, coverage.started));
        (is_fresh && review::folder().is_none_or(|own| review.as_deref() == Some(own))).then_some(coverage)
    }
}

pub(super) fn is_older(file: &Path, time: SystemTime) -> bool {
    file.metadata().and_then(|file| file.modified()).is_ok_and(|modified| modified <= time)
}

/// Those of this package, and of the workspace's others if one `crosscheck.toml` gives them all a folder.
pub(super) fn all(settings: &References) -> Vec<Peer> {
    let (config, package) = (&settings.config, &settings.package);
    let mut packages = vec![package.dir.clone()];
    if config.dir == package.root
        && (settings.folders.location.is_some() || !settings.folders.kinds.is_empty())
    {
        let inherits = |member: &PathBuf| {
            *member != package.dir && (*member == package.root || !member.join("crosscheck.toml").exists())
        };
        packages.extend(
            Manifest::read(&package.root)
                .members()
                .into_iter()
                .chain([package.root.clone()])
                .filter(inherits),
        );
    }
    packages.iter().flat_map(|package| binaries(package)).collect()
}

fn binaries(package: &Path) -> Vec<Peer> {
    // Other harnesses say `harness = false` too.
    let is_ours = |source: &Path| {
        let text = fs::read_to_string(source).unwrap_or_default();
        (text.contains("crosscheck") || text.contains("include!")) && !text.contains("crosscheck::doctests!")
    };
    let targets = Manifest::read(package).targets().into_iter();
    let targets = targets.filter(|target| !target.has_default_harness && is_ours(&target.source));
    targets.map(|target| Peer { package: package.into(), name: target.name, source: target.source }).collect()
}
