//! The packages of a workspace and their targets, from `cargo metadata`.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::{env, fmt, fs};

use anyhow::{Context, Result, bail};
use crosscheck_common::system::{Canonical, with_slashes};
use serde::Deserialize;

use super::origin::ENGINE;

#[derive(Deserialize)]
pub(crate) struct Workspace {
    pub(crate) packages: Vec<Package>,
    #[serde(rename = "workspace_root")]
    pub(crate) root: PathBuf,
    pub(crate) target_directory: PathBuf,
    /// Where the command was aimed: the folder of `--manifest-path`, or the current one.
    #[serde(skip)]
    start: PathBuf,
}

#[derive(Deserialize)]
pub(crate) struct Package {
    pub(crate) id: String,
    pub(crate) name: String,
    pub(crate) edition: String,
    pub(crate) rust_version: Option<String>,
    pub(crate) manifest_path: PathBuf,
    pub(crate) targets: Vec<Target>,
    pub(crate) dependencies: Vec<Dependency>,
    pub(crate) features: BTreeMap<String, Vec<String>>,
}

#[derive(Deserialize)]
pub(crate) struct Dependency {
    pub(crate) name: String,
    pub(crate) rename: Option<String>,
    pub(crate) kind: Option<String>,
    pub(crate) optional: bool,
    pub(crate) features: Vec<String>,
    /// The platform that it is limited to.
    pub(crate) target: Option<String>,
}

/// What cargo calls a target: a library, binary, test, example or benchmark.
#[derive(Clone, Deserialize)]
pub(crate) struct Target {
    pub(crate) name: String,
    kind: Vec<String>,
    pub(crate) src_path: PathBuf,
    pub(crate) edition: String,
    /// Whether `cargo test` runs it.
    pub(crate) test: bool,
    pub(crate) doctest: bool,
    #[serde(default, rename = "required-features")]
    pub(crate) required_features: Vec<String>,
}

impl Workspace {
    /// Reads the workspace around `manifest`, or around the current folder. Nothing is fetched or written.
    pub(crate) fn read(manifest: Option<&Path>) -> Result<Workspace> {
        let mut command = super::command();
        command.args(["metadata", "--no-deps", "--format-version", "1"]);
        if let Some(manifest) = manifest {
            command.arg("--manifest-path").arg(manifest);
        }
        let output = command.output().context("cannot start cargo")?;
        if !output.status.success() {
            bail!("{}", String::from_utf8_lossy(&output.stderr).trim().trim_start_matches("error: "));
        }
        let mut workspace: Workspace =
            serde_json::from_slice(&output.stdout).context("cannot read `cargo metadata`")?;
        workspace.start = env::current_dir()?.join(manifest.and_then(Path::parent).unwrap_or(Path::new("")));
        Ok(workspace)
    }

    /// The packages with these names. With none: the member that the command is in, or all at the root.
    pub(crate) fn select(&self, names: &[String], all: bool) -> Result<Vec<&Package>> {
        if let Some(unknown) =
            names.iter().find(|name| self.packages.iter().all(|known| known.name != **name))
        {
            let known: Vec<&str> = self.packages.iter().map(|package| package.name.as_str()).collect();
            bail!("no package named `{unknown}`; the workspace has {}", known.join(", "));
        }
        let real = |path: &Path| path.canonical().unwrap_or_else(|_| path.to_owned());
        let start = real(&self.start);
        let around = self.packages.iter().filter(|package| start.starts_with(real(package.dir())));
        let member = around.max_by_key(|package| package.dir()).filter(|package| package.dir() != self.root);
        Ok(match member {
            _ if !names.is_empty() => {
                self.packages.iter().filter(|package| names.contains(&package.name)).collect()
            }
            Some(member) if !all => vec![member],
            _ => self.packages.iter().collect(),
        })
    }

    /// `path` as it is shown to the user.
    pub(crate) fn short<'a>(&self, path: &'a Path) -> impl fmt::Display + 'a {
        with_slashes(path.strip_prefix(&self.root).unwrap_or(path))
    }
}

impl Package {
    pub(crate) fn dir(&self) -> &Path {
        self.manifest_path.parent().unwrap_or(&self.manifest_path)
    }

    /// Its dependency on the engine alone, if it has that in place of the harness.
    pub(crate) fn lean_dependency(&self) -> Option<&Dependency> {
        self.dependencies.iter().find(|known| known.name == ENGINE)
    }

    /// Whether its tests can always use a dependency of this name.
    pub(crate) fn tests_have(&self, name: &str) -> bool {
        let mut known = self.dependencies.iter().filter(|known| !known.optional && known.target.is_none());
        known.any(|known| {
            known.rename.as_ref().unwrap_or(&known.name) == name && known.kind.as_deref() != Some("build")
        })
    }
}

impl Target {
    /// `lib`, `bin`, `test`, `example` or `bench`: the name of its table in `Cargo.toml`, and of its flag.
    pub(crate) fn kind(&self) -> &str {
        let own = ["bin", "test", "example", "bench", "custom-build"];
        self.kind.iter().map(String::as_str).find(|kind| own.contains(kind)).unwrap_or("lib")
    }

    /// The arguments with which cargo picks it.
    pub(crate) fn selector(&self) -> Vec<String> {
        match self.kind() {
            "lib" => vec!["--lib".into()],
            kind => vec![format!("--{kind}"), self.name.clone()],
        }
    }

    /// Whether it is ours for the library's doc tests.
    pub(crate) fn runs_doc_tests(&self) -> bool {
        let is_call = |line: &str| line.trim_start().starts_with("crosscheck::doctests!(");
        self.kind() == "test"
            && fs::read_to_string(&self.src_path).is_ok_and(|text| text.lines().any(is_call))
    }

    pub(crate) fn is(&self, other: &Target) -> bool {
        self.name == other.name && self.kind() == other.kind()
    }
}
