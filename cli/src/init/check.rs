//! `init --check`: finds tests that are written but would not run.
//!
//! Each target is built with the default harness, which lists every built-in test that `harness = false`
//! strips, whichever macro made it. That is done with all features on, and with none, too.

use anyhow::{Result, bail};
use crosscheck_common::system::Canonical;

use super::aliases;
use super::builder::Builder;
use super::names::{SENTINEL, some_of};
use super::unit::Unit;
use crate::cargo::workspace::{Package, Workspace};
use crate::outcome::Outcome;
use crate::source::{self, Source};

pub(super) fn run(
    workspace: &Workspace,
    packages: &[&Package],
    units: &[&Unit<'_>],
    builders: &[Builder<'_>],
) -> Result<Outcome> {
    let (mut faults, mut unchecked) = (Vec::new(), Vec::new());
    for unit in units {
        let mut known = Vec::new();
        for builder in builders {
            let Some(found) = faults_of(workspace, unit, builder)? else {
                unchecked.push(format!(
                    "{}{} does not build, and so was not checked",
                    builder.condition(),
                    unit.label
                ));
                continue;
            };
            let new = found.iter().filter(|fault| !known.contains(*fault));
            faults.extend(new.map(|fault| format!("{}: {}{fault}", unit.label, builder.condition())));
            known.extend(found);
        }
    }
    for package in packages {
        let advice = "no target includes this file; list it as a `[[test]]` in Cargo.toml";
        faults
            .extend(strays(package).iter().map(|file| format!("{}: {advice}", workspace.short(&file.path))));
    }
    for gap in &unchecked {
        say!("note: {gap}");
    }
    for fault in &faults {
        say!("{fault}");
    }
    if !faults.is_empty() {
        say!("Some tests would not run.");
        return Ok(Outcome::CheckFailed);
    }
    let ours = units.iter().filter(|unit| !unit.default_harness && unit.has_our_main()).count();
    let which = if unchecked.is_empty() { "" } else { " that was checked" };
    say!("Every test{which} would run. Targets on Crosscheck: {ours} of {}.", units.len());
    Ok(Outcome::Fine)
}

/// `None` if it does not build, under features that the user did not ask for.
fn faults_of(workspace: &Workspace, unit: &Unit<'_>, builder: &Builder<'_>) -> Result<Option<Vec<String>>> {
    if unit.default_harness && !unit.mentions_us() {
        return Ok(Some(Vec::new()));
    }
    let build = builder.build_with_default_harness(unit)?;
    let Some(listing) = builder.list(&build, unit).transpose()? else {
        if builder.is_extra {
            return Ok(None);
        } else if build.errors().is_empty() {
            bail!("cargo could not build {}", unit.label);
        }
        return Ok(Some(vec![format!("it does not compile:\n{}", build.errors())]));
    };
    let (ours, built_in): (Vec<&String>, Vec<&String>) =
        listing.tests.iter().partition(|test| test.ends_with(SENTINEL));
    let ours: Vec<&str> = ours.iter().map(|test| test.trim_end_matches(SENTINEL)).collect();
    let mut faults = Vec::new();
    if !ours.is_empty() && (unit.default_harness || !unit.has_our_main()) {
        let lack = if unit.default_harness { "`harness = false`" } else { "`crosscheck::main!()`" };
        faults.push(format!("for want of {lack}, it skips {}; run `cargo crosscheck init`", some_of(&ours)));
    }
    if unit.default_harness {
        return Ok(Some(faults));
    }
    if !built_in.is_empty() {
        faults.push(format!(
            "`harness = false` drops the built-in `#[test]`, and so {}; run `cargo crosscheck init`",
            some_of(&built_in)
        ));
    }
    for found in unit.suspects(workspace, &aliases::present(unit.root())) {
        if found.is_certain() || (!built_in.is_empty() && found.is_among(built_in.iter().copied())) {
            let advice = found.remedy().unwrap_or("move it to a target of its own");
            faults
                .push(format!("`#[{}]` at {} needs the default harness; {advice}", found.name, found.place));
        }
    }
    Ok(Some(faults))
}

/// Files of tests that cargo would have found, had `autotests` not been off.
fn strays(package: &Package) -> Vec<Source> {
    let crates = package.targets.iter().filter_map(|target| source::files_of_crate(&target.src_path).ok());
    let used: Vec<_> = crates.flatten().map(|file| file.path).collect();
    let entries =
        package.dir().join("tests").read_dir().into_iter().flatten().flatten().map(|entry| entry.path());
    let mut roots: Vec<_> =
        entries.map(|path| if path.is_dir() { path.join("main.rs") } else { path }).collect();
    roots.sort();
    let unused = roots.iter().filter_map(|path| path.canonical().ok()).filter(|path| !used.contains(path));
    let files = unused
        .filter(|path| path.extension().is_some_and(|end| end == "rs"))
        .filter_map(|path| Source::read(&path).ok());
    files.filter(Source::has_tests).collect()
}
