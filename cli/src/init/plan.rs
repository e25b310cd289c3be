//! Which targets are to be converted, and the text of each file if they are.

use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};

use anyhow::Result;

use super::edit::{self, Editor, Style};
use super::inference::Types;
use super::journal::Changes;
use super::manifest::Manifest;
use super::unit::Unit;
use crate::cargo::origin::Origin;
use crate::cargo::workspace::Workspace;

pub(super) enum Fate {
    Convert(Style),
    /// It runs on Crosscheck already.
    Done,
    /// With the reason.
    Leave(String),
}

pub(super) struct Plan<'a> {
    pub(super) steps: Vec<(&'a Unit<'a>, Fate)>,
    pub(super) types: Types,
    /// The targets that were not chosen too.
    all: &'a [Unit<'a>],
    /// As they were before any change.
    manifests: BTreeMap<&'a Path, Manifest>,
    origin: Origin,
}

impl<'a> Plan<'a> {
    /// Decides what the text alone can decide.
    pub(super) fn new(
        workspace: &Workspace,
        chosen: &[&'a Unit<'a>],
        all: &'a [Unit<'a>],
        origin: Origin,
    ) -> Result<Plan<'a>> {
        let mut manifests = BTreeMap::new();
        for path in chosen.iter().map(|unit| unit.package.manifest_path.as_path()) {
            manifests.insert(path, Manifest::read(path)?);
        }
        let mut plan = Plan {
            steps: chosen.iter().map(|unit| (*unit, fate(workspace, unit, all))).collect(),
            types: Types::default(),
            all,
            manifests,
            origin,
        };
        plan.spare_shared_files();
        Ok(plan)
    }

    /// Leaves each target that would name our `#[test]` in a file that the default harness still builds.
    pub(super) fn spare_shared_files(&mut self) {
        loop {
            let stays = |unit: &&Unit<'_>| {
                unit.default_harness && !self.converting().any(|other| std::ptr::eq(other, *unit))
            };
            let clash = self.steps.iter().enumerate().find_map(|(index, (_, fate))| {
                let Fate::Convert(style) = fate else { return None };
                let shares = |unit: &&Unit<'_>| {
                    unit.files.iter().any(|file| style.qualified.contains(&file.path) && file.has_tests())
                };
                Some((index, self.all.iter().filter(stays).find(shares)?))
            });
            let Some((index, other)) = clash else { return };
            self.steps[index].1 = Fate::Leave(format!(
                "its tests need `#[::crosscheck::test]`, and it shares some with {}, which keeps the default harness",
                other.label
            ));
        }
    }

    fn qualifies(&self, file: &Path) -> bool {
        self.steps
            .iter()
            .any(|(_, fate)| matches!(fate, Fate::Convert(style) if style.qualified.contains(file)))
    }

    pub(super) fn converting(&self) -> impl Iterator<Item = &'a Unit<'a>> {
        self.steps.iter().filter(|(_, fate)| matches!(fate, Fate::Convert(_))).map(|(unit, _)| *unit)
    }

    pub(super) fn leaves_all(&self) -> bool {
        self.steps.iter().all(|(_, fate)| matches!(fate, Fate::Leave(_)))
    }

    pub(super) fn changes(&self) -> Result<Changes> {
        let (mut changes, mut editors, mut roots) = (Changes::new(), BTreeMap::new(), Vec::new());
        for (path, original) in &self.manifests {
            let own = self.steps.iter().filter(|(unit, _)| unit.package.manifest_path == *path);
            let Some((first, _)) = own.clone().find(|(_, fate)| !matches!(fate, Fate::Leave(_))) else {
                continue;
            };
            let mut manifest = original.clone();
            manifest.add_dependency(first.package, &self.origin)?;
            for (unit, fate) in own {
                let Fate::Convert(style) = fate else { continue };
                manifest.switch_harness_off(unit.package, unit.target)?;
                for file in &unit.files {
                    let editor = editors.entry(&file.path).or_insert_with(|| {
                        let mut editor = Editor::new(file);
                        editor.convert_attributes(self.qualifies(&file.path));
                        editor.replace(self.types.edits(file));
                        editor
                    });
                    if file.path == unit.root().path && !roots.contains(&&file.path) {
                        let mut sharers = unit
                            .package
                            .targets
                            .iter()
                            .filter(|other| other.src_path == unit.target.src_path);
                        editor.convert_root(sharers.all(|target| target.kind() == "test"), style);
                        roots.push(&file.path);
                    }
                }
            }
            if manifest.text() != original.text() {
                changes.insert(path.to_path_buf(), manifest.text());
            }
        }
        changes
            .extend(editors.into_iter().filter_map(|(path, editor)| Some((path.clone(), editor.finish()?))));
        Ok(changes)
    }
}

fn fate(workspace: &Workspace, unit: &Unit<'_>, all: &[Unit<'_>]) -> Fate {
    let root = unit.root();
    let suspects = unit.suspects(workspace);
    let style = Style { qualified: needing_paths(unit), ..Style::default() };
    if !unit.default_harness && unit.has_our_main() {
        let is_whole = root.holds(&["macro_use"])
            && !suspects.iter().any(|suspect| suspect.convertible)
            && unit
                .files
                .iter()
                .all(|file| !style.qualified.contains(&file.path) || edit::bare_tests(file).is_empty());
        return if is_whole { Fate::Done } else { Fate::Convert(style) };
    }
    // A macro may define `main` too.
    let has_main = root.items().iter().any(|item| item.holds(&["fn", "main"]) || item.holds(&["!"]));
    if !unit.default_harness && has_main && !root.holds(&["crate", "crosscheck"]) {
        return Fate::Leave("it has a harness of its own".into());
    }
    if let Some(outer) = all.iter().find(|other| other.files[1..].iter().any(|file| file.path == root.path)) {
        return Fate::Leave(format!(
            "it is also a module of {}, where the lines of a crate's root cannot stand",
            outer.label
        ));
    }
    match suspects.iter().find(|suspect| suspect.is_certain() && !suspect.convertible) {
        Some(found) => {
            let remedy = found.remedy().map(|remedy| format!("; {remedy}")).unwrap_or_default();
            Fate::Leave(format!("`#[{}]` at {} needs the default harness{remedy}", found.name, found.place))
        }
        None => Fate::Convert(style),
    }
}

/// The files in which, by their text, a bare `#[test]` would not be ours.
fn needing_paths(unit: &Unit<'_>) -> BTreeSet<PathBuf> {
    // Modules inherit the lack.
    let lacks_prelude = unit.files.iter().any(edit::lacks_prelude);
    let files = unit.files.iter().filter(|file| lacks_prelude || edit::imports_prelude(file));
    files.map(|file| file.path.clone()).collect()
}
