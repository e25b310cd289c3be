//! What `init` tells the user at its end.

use anyhow::Result;
use crosscheck_common::count;

use super::plan::{Fate, Plan};
use super::trial::{Counts, Findings};
use super::unit::Unit;
use super::{ci, hazards};
use crate::cargo::workspace::{Package, Workspace};

/// The oldest Rust that builds the harness.
const RUST_VERSION: &str = env!("CARGO_PKG_RUST_VERSION");

pub(super) fn print(
    workspace: &Workspace,
    packages: &[&Package],
    plan: &Plan<'_>,
    findings: &Findings,
    dry_run: bool,
) -> Result<()> {
    let changes = plan.changes()?;
    let indented = |reason: &str| reason.replace('\n', "\n    ");
    for (index, (unit, fate)) in plan.steps.iter().enumerate() {
        let label = &unit.label;
        let is_same =
            !unit.default_harness && unit.files.iter().all(|file| !changes.contains_key(&file.path));
        match (fate, findings.counts.get(index)) {
            (Fate::Leave(reason), _) => say!("left      {label}: {}", indented(reason)),
            (Fate::Convert(_), None) if !is_same => say!("to convert {label}"),
            (Fate::Convert(_), Some(Counts { before, after })) if !is_same => match before {
                Some(before) => say!("converted {label}: {} before, {after} after", count(*before, "test")),
                None => say!("converted {label}: {}", count(*after, "test")),
            },
            _ => say!("unchanged {label}: already on Crosscheck"),
        }
    }
    for one in &plan.doc_tests {
        let (name, file) = (&one.package.name, workspace.short(&one.path));
        match (plan.why_left(one), one.count) {
            (Some(reason), _) => say!("kept      the doc tests of {name} with cargo: {}", indented(reason)),
            (None, None) => say!("to add    {file}, which runs the doc tests"),
            (None, Some(number)) => say!("added     {file}, which runs the doc tests: {number} so far"),
        }
    }
    for note in notes(workspace, plan, findings) {
        say!("note: {note}");
    }
    for package in packages {
        if let Some(version) =
            package.rust_version.as_ref().filter(|own| numbers(own) < numbers(RUST_VERSION))
        {
            say!(
                "warning: the `rust-version` of {} is {version}, but its tests need Rust {RUST_VERSION} with Crosscheck. \
                 Check older versions with `cargo build`, which does not build the harness",
                package.name
            );
        }
    }
    for warning in ci::warnings(workspace).iter().filter(|_| !changes.is_empty()) {
        say!("warning: {warning}");
    }
    if changes.is_empty() {
        say!("\nNothing was changed.");
    } else if dry_run {
        say!(
            "\nNothing was written. A real run also lists the tests, and leaves any target that would lose one."
        );
    } else {
        say!(
            "\nRun the tests with `cargo test`. Run `cargo crosscheck init` again when you add a file to tests/."
        );
    }
    refusals(workspace, packages, plan);
    Ok(())
}

fn notes(workspace: &Workspace, plan: &Plan<'_>, findings: &Findings) -> Vec<String> {
    let mut notes = Vec::new();
    notes.extend(findings.untried.iter().map(|condition| {
        format!(
            "{condition}not all tests build, so code that is switched off may have gone untried. \
             Run `cargo crosscheck init --check` with each set of features that you test"
        )
    }));
    for (unit, fate) in &plan.steps {
        if matches!(fate, Fate::Convert(style) if !style.aliases.contains("core")) {
            notes.push(format!(
                "{} cannot have `extern crate crosscheck_std as core`, so a `#[tokio::test]` there must be rewritten. \
                 One that is added later fails until `init` has run again",
                unit.label
            ));
        }
    }
    let moved: Vec<&Unit<'_>> = plan.converting().filter(|unit| unit.default_harness).collect();
    notes.extend(hazards::notes(workspace, &moved));
    notes
}

/// Names what will refuse our flags.
fn refusals(workspace: &Workspace, packages: &[&Package], plan: &Plan<'_>) {
    let is_ours = |unit: &Unit<'_>| {
        (!unit.default_harness && unit.has_our_main())
            || plan.converting().any(|other| std::ptr::eq(other, unit))
    };
    let mut always: Vec<String> =
        plan.all.iter().filter(|unit| !is_ours(unit)).map(|unit| unit.label.clone()).collect();
    let has_moved = |package: &Package| plan.moving().any(|one| one.package.id == package.id);
    let staying = packages.iter().filter(|package| package.targets.iter().any(|target| target.doctest));
    always.extend(
        staying
            .filter(|package| !has_moved(package))
            .map(|package| format!("the doc tests of {}", package.name)),
    );
    let untested = packages.iter().flat_map(|package| &package.targets);
    let untested = untested.filter(|target| !target.test && target.kind() != "custom-build");
    let if_asked: Vec<String> =
        untested.map(|target| workspace.short(&target.src_path).to_string()).collect();
    for (command, targets) in [("cargo test", &always), ("cargo test --all-targets", &if_asked)] {
        if !targets.is_empty() {
            say!(
                "Under `{command}`, these will refuse Crosscheck's flags: {}.",
                super::names::first_few(targets)
            );
        }
    }
    if !always.is_empty() || !if_asked.is_empty() {
        say!("Give the flags in one of these ways then:");
        let variable = if cfg!(windows) { "$env:CROSSCHECK_SALT = 7;" } else { "CROSSCHECK_SALT=7" };
        say!("    cargo crosscheck run --salt 7\n    {variable} cargo test");
    }
}

/// `1.95` and `1.95.0` are one version.
fn numbers(version: &str) -> [u32; 3] {
    let mut parts = version.split('.').map(|part| part.parse().unwrap_or(0));
    [(); 3].map(|()| parts.next().unwrap_or(0))
}
