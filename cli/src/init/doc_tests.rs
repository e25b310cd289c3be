//! Moves a library's doc tests from cargo, which gives rustdoc our flags, to a test target of ours.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

use anyhow::Result;

use super::builder::Builder;
use super::journal::Changes;
use super::manifest::Manifest;
use crate::cargo::build::Build;
use crate::cargo::workspace::{Package, Workspace};

const TEXT: &str = "\
//! Runs the library's doc tests, which would otherwise refuse Crosscheck's flags.

crosscheck::doctests!();
";

pub(super) struct DocTests<'a> {
    pub(super) package: &'a Package,
    /// Of the target.
    name: String,
    pub(super) path: PathBuf,
    is_new: bool,
    /// How many there are, once they were listed.
    pub(super) count: Option<usize>,
    /// Why they stay with cargo.
    pub(super) left: Option<String>,
}

impl<'a> DocTests<'a> {
    /// `None` if cargo runs none for this package. A library with no doc test yet counts too.
    pub(super) fn of(package: &'a Package) -> Option<DocTests<'a>> {
        package.targets.iter().find(|target| target.doctest)?;
        let new = |name: String| {
            let tests = package.dir().join("tests");
            let path = tests.join(format!("{name}.rs"));
            let is_taken = package.targets.iter().any(|target| target.name == name);
            (!is_taken && !path.exists() && !tests.join(&name).exists()).then_some((name, path))
        };
        let old = package.targets.iter().find(|target| target.runs_doc_tests());
        let (name, path) = old.map(|old| (old.name.clone(), old.src_path.clone())).or_else(|| {
            ["doctests".to_owned()].into_iter().chain((2..).map(|n| format!("doctests_{n}"))).find_map(new)
        })?;
        Some(DocTests { package, name, path, is_new: old.is_none(), count: None, left: None })
    }

    pub(super) fn change(&self, manifest: &mut Manifest, changes: &mut Changes) -> Result<()> {
        manifest.switch_doc_tests_off()?;
        manifest.register_test(self.package, &self.name, &Path::new("tests").join(&self.name))?;
        changes.extend(self.is_new.then(|| (self.path.clone(), TEXT.to_owned())));
        Ok(())
    }
}

/// Leaves those whose target did not compile, and tells whether there were any.
pub(super) fn leave_broken(moving: &mut [&mut DocTests<'_>], build: &Build) -> bool {
    for one in moving.iter_mut() {
        let error = build.first_error(one.package, &one.name).and_then(|error| error.rendered.as_deref());
        one.left = error.map(|error| format!("their target would not compile:\n{}", error.trim_end()));
    }
    moving.iter().any(|one| one.left.is_some())
}

/// Leaves those of which our target lists fewer than cargo does, and tells whether there were any.
pub(super) fn leave_incomplete(
    workspace: &Workspace,
    moving: &mut [&mut DocTests<'_>],
    builder: &Builder<'_>,
) -> Result<bool> {
    if moving.is_empty() {
        return Ok(false);
    }
    note!("Listing the doc tests");
    let targets: BTreeSet<String> = moving.iter().map(|one| format!("--test={}", one.name)).collect();
    let (before, _) = builder.list_through_cargo(&["--doc".to_owned()])?;
    let (after, failure) = builder.list_through_cargo(&Vec::from_iter(targets))?;
    // A doc test's name starts with its file.
    let owner = |name: &str| {
        let file = workspace.root.join(name);
        let around = workspace.packages.iter().filter(|package| file.starts_with(package.dir()));
        around.max_by_key(|package| package.dir()).map(|package| &package.id)
    };
    for one in moving.iter_mut() {
        let own: Vec<&String> = before.iter().filter(|name| owner(name) == Some(&one.package.id)).collect();
        let lost: Vec<&&String> = own.iter().filter(|name| !after.contains(name)).collect();
        one.count = Some(own.len());
        one.left = match &failure {
            Some(failure) if own.is_empty() || !lost.is_empty() => {
                Some(format!("they cannot be listed:\n{failure}"))
            }
            _ => (!lost.is_empty())
                .then(|| format!("their target would lose {}", super::names::some_of(&lost))),
        };
    }
    Ok(moving.iter().any(|one| one.left.is_some()))
}
