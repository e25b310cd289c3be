//! The other test binaries that can share a reference folder, and what each used when it last ran in full.

use std::path::{Path, PathBuf};
use std::time::SystemTime;
use std::{env, fs};

use serde::{Deserialize, Serialize};
use toml::de::{DeTable, DeValue};

use super::coverage::Coverage;
use crate::options::Settings;
use crate::reference::{files, review};

/// A test binary on this harness.
pub(super) struct Peer {
    package: PathBuf,
    pub(super) name: String,
    /// Its root source file.
    pub(super) source: PathBuf,
}

#[derive(Serialize, Deserialize)]
struct Published<C> {
    executable: PathBuf,
    review: Option<PathBuf>,
    coverage: C,
}

fn record_path(settings: &Settings, package: &Path, binary: &str) -> PathBuf {
    let package = files::key(package);
    settings.package.state_dir.join("references").join(format!(
        "{}-{}.json",
        binary.replace('-', "_"),
        &package[..16]
    ))
}

/// Leaves this binary's coverage for the others. Without it they claim less, so a failure is no error.
pub(super) fn publish(settings: &Settings, coverage: &Coverage) {
    let path = record_path(settings, &settings.package.dir, settings.package.binary());
    let Ok(executable) = env::current_exe() else { return };
    if let Ok(text) =
        serde_json::to_vec(&Published { executable, review: review::folder().map(Into::into), coverage })
    {
        let _ = files::put(&path, Some(&text), &path);
    }
}

impl Peer {
    pub(super) fn is_running(&self, settings: &Settings) -> bool {
        self.package == settings.package.dir && settings.package.is_binary(&self.name)
    }

    /// What it used, unless its code has changed since. A review may delete, so it trusts only its own run.
    pub(super) fn coverage(&self, settings: &Settings) -> Option<Coverage> {
        let text = fs::read(record_path(settings, &self.package, &self.name)).ok()?;
        let Published::<Coverage> { executable, review, coverage } = serde_json::from_slice(&text).ok()?;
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
pub(super) fn all(settings: &Settings) -> Vec<Peer> {
    let (config, package) = (&settings.config, &settings.package);
    let mut packages = vec![package.dir.clone()];
    if config.dir == package.root
        && (config.reference_location.is_some() || !config.reference_kinds.is_empty())
    {
        let inherits = |member: &PathBuf| {
            *member != package.dir && (*member == package.root || !member.join("crosscheck.toml").exists())
        };
        packages.extend(members(&package.root).into_iter().filter(inherits));
    }
    packages.iter().flat_map(|package| binaries(package)).collect()
}

fn with_manifest<T: Default>(package: &Path, read: impl FnOnce(&DeValue<'_>) -> T) -> T {
    let text = fs::read_to_string(package.join("Cargo.toml")).unwrap_or_default();
    DeTable::parse(&text).map(|table| read(&DeValue::Table(table.into_inner()))).unwrap_or_default()
}

fn get<'a, 'i>(value: &'a DeValue<'i>, key: &str) -> Option<&'a DeValue<'i>> {
    value.get(key).map(toml::Spanned::get_ref)
}

/// The items of an array, or else the value alone.
fn items<'a, 'i>(value: Option<&'a DeValue<'i>>) -> Vec<&'a DeValue<'i>> {
    match value.and_then(DeValue::as_array) {
        Some(array) => array.iter().map(toml::Spanned::get_ref).collect(),
        None => Vec::from_iter(value),
    }
}

fn members(root: &Path) -> Vec<PathBuf> {
    let base = glob::Pattern::escape(&root.to_string_lossy());
    let mut members: Vec<PathBuf> = with_manifest(root, |manifest| {
        let patterns = items(get(manifest, "workspace").and_then(|workspace| get(workspace, "members")));
        let found =
            patterns.iter().filter_map(|pattern| glob::glob(&format!("{base}/{}", pattern.as_str()?)).ok());
        found.flatten().flatten().collect()
    });
    members.push(root.into());
    members
}

fn binaries(package: &Path) -> Vec<Peer> {
    with_manifest(package, |manifest| {
        let own_name = get(manifest, "package").and_then(|package| get(package, "name"));
        let tables = [
            ("test", "tests"),
            ("lib", "src"),
            ("bin", "src/bin"),
            ("example", "examples"),
            ("bench", "benches"),
        ];
        let targets = tables
            .iter()
            .flat_map(|(key, folder)| items(get(manifest, key)).into_iter().map(move |it| (it, key, folder)));
        let peers = targets.filter_map(|(target, key, folder)| {
            get(target, "harness")?.as_bool().filter(|is_default| !is_default)?;
            let name = get(target, "name").or(own_name)?.as_str()?;
            let top = if *key == "lib" { "src/lib.rs" } else { "src/main.rs" };
            let usual = [format!("{folder}/{name}.rs"), format!("{folder}/{name}/main.rs"), top.into()];
            let paths = get(target, "path")
                .and_then(DeValue::as_str)
                .into_iter()
                .chain(usual.iter().map(String::as_str));
            let source = paths.map(|path| package.join(path)).find(|path| path.is_file())?;
            // Other harnesses say `harness = false` too.
            let text = fs::read_to_string(&source).unwrap_or_default();
            let is_ours = text.contains("crosscheck") || text.contains("include!");
            (is_ours && !text.contains("crosscheck::doctests!")).then(|| Peer {
                package: package.into(),
                name: name.into(),
                source,
            })
        });
        peers.collect()
    })
}
