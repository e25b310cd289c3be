//! A target whose tests `cargo test` runs, with what its sources say about it.

use anyhow::Result;

use super::edit;
use super::manifest::Manifest;
use crate::cargo::workspace::{Package, Target, Workspace};
use crate::source::{self, Source};

pub(super) struct Unit<'a> {
    pub(super) package: &'a Package,
    pub(super) target: &'a Target,
    /// How messages name it: by its root file.
    pub(super) label: String,
    pub(super) default_harness: bool,
    /// The root comes first.
    pub(super) files: Vec<Source>,
}

/// An attribute that may make a test for the default harness.
pub(super) struct Suspect {
    pub(super) name: String,
    pub(super) function: Option<String>,
    pub(super) place: String,
    pub(super) convertible: bool,
}

impl<'a> Unit<'a> {
    pub(super) fn all_of(workspace: &Workspace, package: &'a Package) -> Result<Vec<Unit<'a>>> {
        let manifest = Manifest::read(&package.manifest_path)?;
        let unit = |target: &'a Target| {
            Ok(Unit {
                package,
                target,
                label: workspace.short(&target.src_path).to_string(),
                default_harness: manifest.uses_default_harness(target),
                files: source::files_of_crate(&target.src_path)?,
            })
        };
        package.targets.iter().filter(|target| target.test).map(unit).collect()
    }

    pub(super) fn root(&self) -> &Source {
        &self.files[0]
    }

    pub(super) fn has_our_main(&self) -> bool {
        self.files.iter().any(edit::has_main)
    }

    pub(super) fn mentions_us(&self) -> bool {
        self.files.iter().any(|file| file.holds(&["crosscheck"]) || file.holds(&["crosscheck_scenarios"]))
    }

    /// Found in the text, so also in code that the present features and platform switch off.
    pub(super) fn suspects(&self, workspace: &Workspace) -> Vec<Suspect> {
        let mut suspects = Vec::new();
        for file in &self.files {
            for (attribute, function) in file.attributes() {
                let conditional = attribute.conditional().into_iter().map(|inner| (inner.name(), false));
                for (name, direct) in conditional.chain([(attribute.name(), true)]) {
                    let last = name.rsplit("::").next().unwrap_or_default();
                    let is_ours = name == "test" || name == "crosscheck::test";
                    if !is_ours && ["test", "bench", "test_case", "test_matrix"].contains(&last) {
                        let place =
                            format!("{}:{}", workspace.short(&file.path), file.line(attribute.range.start));
                        let convertible = direct && edit::is_convertible(&name);
                        suspects.push(Suspect { name, function: function.clone(), place, convertible });
                    }
                }
            }
        }
        suspects
    }
}

impl Suspect {
    /// Whether it is known to bypass our `#[test]`.
    pub(super) fn is_certain(&self) -> bool {
        self.name == "bench" || edit::is_convertible(&self.name)
    }

    /// Whether it stands on one of these tests.
    pub(super) fn is_among<'a>(&self, tests: impl IntoIterator<Item = &'a String>) -> bool {
        // In a macro, the function's name is not known.
        let name = self.function.as_deref().filter(|name| *name != "$");
        tests.into_iter().any(|test| name.is_none_or(|name| test.split("::").any(|part| part == name)))
    }
}
