//! A target whose tests `cargo test` runs, with what its sources say about it.

use anyhow::Result;

use super::aliases::{self, Aliases};
use super::edit;
use super::manifest::Manifest;
use crate::cargo::workspace::{Package, Target, Workspace};
use crate::source::{self, Import, Source};

/// How the names of attributes end that may make a test for the default harness.
const TEST_NAMES: [&str; 4] = ["test", "bench", "test_case", "test_matrix"];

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
    /// Its path, which an import may have shortened.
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
        let mut units: Vec<Unit<'a>> =
            package.targets.iter().filter(|target| target.test).map(unit).collect::<Result<_>>()?;
        units.retain(|unit| {
            unit.default_harness || !unit.target.runs_doc_tests() || unit.files.iter().any(Source::has_tests)
        });
        Ok(units)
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

    /// Those that `aliases` do not lead to our attribute. They are found in the text, so also in code that the
    /// present features and platform switch off.
    pub(super) fn suspects(&self, workspace: &Workspace, aliases: &Aliases) -> Vec<Suspect> {
        let (mut suspects, imports) = (Vec::new(), self.imported_attributes());
        for file in &self.files {
            for (attribute, function) in file.attributes() {
                let conditional = attribute.conditional().into_iter().map(|inner| (inner.name(), false));
                for (written, direct) in conditional.chain([(attribute.name(), true)]) {
                    // No glob can bring in `test`, but any other name may come from another file.
                    let is_meant = |(home, import): &&(&Source, Import)| match import.name.as_str() {
                        "test" => {
                            written == "test"
                                && home.path == file.path
                                && home.reaches(import, attribute.range.start)
                        }
                        name => last(&written) == name,
                    };
                    let name = imports.iter().find(is_meant).map_or(&written, |(_, import)| &import.path);
                    if is_foreign(name)
                        && (last(name) == "bench" || !aliases.contains(aliases::needed_by(name)))
                    {
                        suspects.push(Suspect {
                            name: name.clone(),
                            function: function.clone(),
                            place: format!(
                                "{}:{}",
                                workspace.short(&file.path),
                                file.line(attribute.range.start)
                            ),
                            convertible: direct && edit::is_convertible(&written),
                        });
                    }
                }
            }
        }
        suspects
    }

    /// The imports that may be such attributes, each with its file.
    fn imported_attributes(&self) -> Vec<(&Source, Import)> {
        let all =
            self.files.iter().flat_map(|file| file.imports().into_iter().map(move |import| (file, import)));
        let found: Vec<_> = all.filter(|(_, import)| is_foreign(&import.path)).collect();
        let is_local =
            |path: &str| ["crate::", "self::", "super::"].iter().any(|start| path.starts_with(start));
        // A crate cannot define an attribute for itself, so then these are modules or functions.
        if found.iter().all(|(_, import)| is_local(&import.path)) { Vec::new() } else { found }
    }
}

fn is_foreign(attribute: &str) -> bool {
    TEST_NAMES.contains(&last(attribute)) && !["test", "crosscheck::test"].contains(&attribute)
}

fn last(path: &str) -> &str {
    path.rsplit("::").next().unwrap_or(path)
}

impl Suspect {
    /// What would let it be converted, if anything would.
    pub(super) fn remedy(&self) -> Option<&'static str> {
        edit::is_convertible(&self.name).then_some(if self.convertible {
            "run `cargo crosscheck init`"
        } else {
            "write it so, without an import or `cfg_attr`, and run `cargo crosscheck init`"
        })
    }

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
