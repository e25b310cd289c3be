//! Where a package gets Crosscheck from, and how its `Cargo.toml` says so.

use std::fs;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, bail};
use crosscheck_common::system::{Canonical, with_slashes};
use toml_edit::{DocumentMut, InlineTable, Item, Value};

pub(crate) const HARNESS: &str = "crosscheck";
pub(crate) const ENGINE: &str = "crosscheck-core";
pub(crate) const STD: &str = "crosscheck-std";
const VERSION: &str = concat!(env!("CARGO_PKG_VERSION_MAJOR"), ".", env!("CARGO_PKG_VERSION_MINOR"));

#[derive(clap::Args)]
pub(crate) struct OriginFlags {
    /// Take Crosscheck from this checkout, not from the registry
    #[arg(long, value_name = "DIR", conflicts_with = "git")]
    path: Option<PathBuf>,
    /// Take Crosscheck from this git repository
    #[arg(long, value_name = "URL")]
    git: Option<String>,
}

#[derive(Clone)]
pub(crate) enum Origin {
    Registry,
    /// `[workspace.dependencies]`.
    Workspace,
    /// A real path. It is written as a relative one if the user gave it so.
    Path {
        dir: PathBuf,
        relative: bool,
    },
    Git(String),
}

impl OriginFlags {
    /// `--path` names the harness's own folder, or a checkout of the whole project.
    pub(crate) fn read(&self) -> Result<Option<Origin>> {
        let Some(dir) = &self.path else { return Ok(self.git.clone().map(Origin::Git)) };
        match [dir.clone(), dir.join("harness")]
            .iter()
            .find(|dir| package_in(dir).as_deref() == Some(HARNESS))
        {
            Some(found) => Ok(Some(Origin::Path { dir: found.canonical()?, relative: dir.is_relative() })),
            None => bail!(
                "--path: {} holds neither the package `crosscheck` nor a checkout of Crosscheck",
                dir.display()
            ),
        }
    }
}

impl Origin {
    /// The origin of the crate in another folder of the checkout.
    pub(crate) fn sibling(&self, folder: &str) -> Origin {
        match self {
            Origin::Path { dir, relative } => {
                Origin::Path { dir: dir.with_file_name(folder), relative: *relative }
            }
            other => other.clone(),
        }
    }

    /// The dependency's value, for a package in the folder `package`.
    pub(crate) fn requirement(&self, package: &Path) -> Result<Value> {
        let (key, setting): (&str, Value) = match self {
            Origin::Registry => return Ok(VERSION.into()),
            Origin::Workspace => ("workspace", true.into()),
            Origin::Git(url) => ("git", url.into()),
            Origin::Path { dir, relative } => {
                let from_package = pathdiff::diff_paths(dir, real(package)?).filter(|_| *relative);
                let path = from_package.as_ref().unwrap_or(dir).to_str().context("--path is not UTF-8")?;
                ("path", with_slashes(path).into())
            }
        };
        Ok(InlineTable::from_iter([(key, setting)]).into())
    }

    /// The same for the engine alone, which takes the harness's name so that no source line differs.
    pub(crate) fn lean_requirement(&self, package: &Path) -> Result<Value> {
        let source = match self {
            Origin::Workspace => return self.requirement(package),
            Origin::Path { dir, relative } => {
                Origin::Path { dir: dir.join("core"), relative: *relative }.requirement(package)?
            }
            Origin::Registry | Origin::Git(_) => self.requirement(package)?,
        };
        let mut table = InlineTable::from_iter([("package", ENGINE)]);
        match source {
            Value::InlineTable(source) => table.extend(source),
            version => table.extend([("version", version)]),
        }
        Ok(table.into())
    }
}

/// The requirement of `crosscheck-std` that goes with this one of the harness, for a package in the folder
/// `package`. `harness` was written in the folder `base`. `None` for a checkout that lacks the crate.
pub(crate) fn std_requirement(harness: &Item, base: &Path, package: &Path) -> Option<Value> {
    let Some(table) = harness.as_table_like() else { return harness.as_str().map(Value::from) };
    let mut own = InlineTable::new();
    for key in ["version", "registry", "git", "branch", "tag", "rev"] {
        own.extend(table.get(key).and_then(Item::as_str).map(|setting| (key, setting)));
    }
    if let Some(path) = table.get("path").and_then(Item::as_str).map(Path::new) {
        let mut places =
            ["std", "../std"].iter().filter_map(|place| base.join(path).join(place).canonical().ok());
        let dir = places.find(|dir| package_in(dir).as_deref() == Some(STD))?;
        let requirement = Origin::Path { dir, relative: path.is_relative() }.requirement(package).ok()?;
        own.extend(requirement.as_inline_table()?.clone());
    }
    Some(own.into())
}

fn package_in(dir: &Path) -> Option<String> {
    let manifest: DocumentMut = fs::read_to_string(dir.join("Cargo.toml")).ok()?.parse().ok()?;
    Some(manifest.get("package")?.get("name")?.as_str()?.to_owned())
}

/// The real path of a folder that may not exist yet.
fn real(dir: &Path) -> Result<PathBuf> {
    let dir = std::path::absolute(dir)?;
    let existing = dir.ancestors().find(|dir| dir.exists()).unwrap_or(&dir);
    Ok(existing.canonical()?.join(dir.strip_prefix(existing)?))
}
