//! Builds targets as `cargo test` would, and asks each binary for its tests.

use std::collections::BTreeSet;
use std::env;
use std::path::PathBuf;
use std::process::{Command, Stdio};

use anyhow::{Context, Result, ensure};

use super::unit::Unit;
use crate::cargo::build::Build;
use crate::cargo::flags::switches;
use crate::cargo::workspace::Package;

#[derive(Clone)]
pub(super) struct Builder<'a> {
    packages: &'a [&'a Package],
    /// The user's flags for cargo.
    flags: Vec<String>,
    /// The flags that pick the features.
    features: Vec<String>,
    /// Whether the features are our choice. The package need not build with those.
    pub(super) is_extra: bool,
    /// Where the standard library is, for a binary that loads it.
    std_dir: Option<PathBuf>,
}

#[derive(Default, PartialEq)]
pub(super) struct Listing {
    pub(super) tests: BTreeSet<String>,
    pub(super) ignored: BTreeSet<String>,
}

impl<'a> Builder<'a> {
    /// One for the user's `features`, then one for each extreme that may show other code.
    pub(super) fn all(
        packages: &'a [&'a Package],
        flags: Vec<String>,
        features: Vec<String>,
    ) -> Vec<Builder<'a>> {
        let rustc = Command::new(env::var_os("RUSTC").unwrap_or("rustc".into()))
            .args(["--print", "target-libdir"])
            .output();
        let std_dir = rustc.ok().map(|output| String::from_utf8_lossy(&output.stdout).trim().into());
        let first = Builder { packages, flags, features, is_extra: false, std_dir };
        let names = || packages.iter().flat_map(|package| package.features.keys());
        let extremes = [
            ("--all-features", names().any(|name| name != "default")),
            ("--no-default-features", names().any(|name| name == "default")),
        ];
        let others: Vec<Builder<'a>> = switches(&extremes)
            .into_iter()
            .filter(|flag| first.features != [flag.as_str()])
            .map(|flag| Builder { features: vec![flag], is_extra: true, ..first.clone() })
            .collect();
        [first].into_iter().chain(others).collect()
    }

    /// How a message about its build starts, such as "with `--all-features`, ".
    pub(super) fn condition(&self) -> String {
        if self.is_extra { format!("with `{}`, ", self.features.join(" ")) } else { String::new() }
    }

    /// Builds what `cargo test` would, past any failure.
    pub(super) fn build(&self) -> Result<Build> {
        let mut build = Build::default();
        let mut command = self.cargo("build", self.packages);
        build.add(command.args(["--tests", "--keep-going"]))?;
        Ok(build)
    }

    /// Adds those of `units` that cargo passed over for want of their features.
    pub(super) fn build_optional<'u>(
        &self,
        build: &mut Build,
        units: impl Iterator<Item = &'u Unit<'u>>,
    ) -> Result<()> {
        for unit in units.filter(|unit| !unit.target.required_features.is_empty()) {
            if build.binary(unit.package, unit.target).is_none() {
                build.add(self.for_unit("test", unit).arg("--no-run"))?;
            }
        }
        Ok(())
    }

    /// Builds a target with the default harness, whatever `Cargo.toml` says.
    pub(super) fn build_with_default_harness(&self, unit: &Unit<'_>) -> Result<Build> {
        let mut build = Build::default();
        let mut command = self.for_unit("rustc", unit);
        if !unit.default_harness {
            command.args(["--", "--test", "--cap-lints", "allow"]);
        }
        build.add(&mut command)?;
        Ok(build)
    }

    /// `None` if the target was not built.
    pub(super) fn list(&self, build: &Build, unit: &Unit<'_>) -> Option<Result<Listing>> {
        let binary = &build.binary(unit.package, unit.target)?.path;
        let variable = if cfg!(windows) {
            "PATH"
        } else if cfg!(target_os = "macos") {
            "DYLD_FALLBACK_LIBRARY_PATH"
        } else {
            "LD_LIBRARY_PATH"
        };
        let names = |flags: &[&str]| -> Result<BTreeSet<String>> {
            let mut dirs = build.library_dirs.clone();
            dirs.extend(binary.parent().map(PathBuf::from).into_iter().chain(self.std_dir.clone()));
            dirs.extend(env::var_os(variable).iter().flat_map(env::split_paths));
            let mut command = Command::new(binary);
            command.args(["--list", "--format", "terse"]).args(flags).stdin(Stdio::null());
            command.current_dir(unit.package.dir()).env("CARGO_MANIFEST_DIR", unit.package.dir());
            command.env(variable, env::join_paths(dirs)?);
            let output =
                whole(&mut command).output().with_context(|| format!("cannot start {}", binary.display()))?;
            let complaint = String::from_utf8_lossy(&output.stderr);
            ensure!(
                output.status.success(),
                "cannot list its tests ({})\n{}",
                output.status,
                complaint.trim_end()
            );
            let lines = String::from_utf8_lossy(&output.stdout);
            let ids = lines
                .lines()
                .filter_map(|line| line.strip_suffix(": test").or(line.strip_suffix(": benchmark")));
            Ok(ids.map(|id| id.split('@').next().unwrap_or(id).replace("r#", "")).collect())
        };
        Some(names(&[]).and_then(|tests| Ok(Listing { tests, ignored: names(&["--ignored"])? })))
    }

    /// The tests that cargo lists for these targets, and what it said if it failed.
    pub(super) fn list_through_cargo(&self, targets: &[String]) -> Result<(Vec<String>, Option<String>)> {
        let mut command = self.cargo("test", self.packages);
        command.args(targets).args(["--quiet", "--no-fail-fast", "--", "--list"]);
        let output = whole(&mut command).output().context("cannot start cargo")?;
        let lines = String::from_utf8_lossy(&output.stdout);
        let names = lines.lines().filter_map(|line| line.strip_suffix(": test")).map(str::to_owned);
        let complaint = || String::from_utf8_lossy(&output.stderr).trim().to_owned();
        Ok((names.collect(), (!output.status.success()).then(complaint)))
    }

    fn for_unit(&self, verb: &str, unit: &Unit<'_>) -> Command {
        let mut command = self.cargo(verb, &[unit.package]);
        command.args(unit.target.selector());
        command.args(unit.target.required_features.iter().flat_map(|feature| ["--features", feature]));
        command
    }

    fn cargo(&self, verb: &str, packages: &[&Package]) -> Command {
        let mut command = crate::cargo::command();
        command
            .args([verb, "--profile", "test", "--message-format", "json"])
            .args(&self.flags)
            .args(&self.features);
        command.args(packages.iter().flat_map(|package| ["--package", &package.id]));
        command
    }
}

/// Takes away the variables that could narrow a list.
fn whole(command: &mut Command) -> &mut Command {
    let narrows = |name: &str| name.starts_with("CROSSCHECK_") || name == "NEXTEST";
    for (name, _) in env::vars_os().filter(|(name, _)| narrows(&name.to_string_lossy())) {
        command.env_remove(name);
    }
    command
}
