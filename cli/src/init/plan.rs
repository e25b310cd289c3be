//! Which targets are to be converted, and the text of each file if they are.

use std::collections::BTreeMap;
use std::path::Path;

use anyhow::Result;

use super::edit::{Editor, Style};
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
    /// As they were before any change.
    manifests: BTreeMap<&'a Path, Manifest>,
    origin: Origin,
}

impl<'a> Plan<'a> {
    /// Decides what the text alone can decide. `all` has the targets that were not chosen too.
    pub(super) fn new(
        workspace: &Workspace,
        chosen: &[&'a Unit<'a>],
        all: &[Unit<'_>],
        origin: Origin,
    ) -> Result<Plan<'a>> {
        let mut manifests = BTreeMap::new();
        for path in chosen.iter().map(|unit| unit.package.manifest_path.as_path()) {
            manifests.insert(path, Manifest::read(path)?);
        }
        Ok(Plan {
            steps: chosen.iter().map(|unit| (*unit, fate(workspace, unit, all))).collect(),
            types: Types::default(),
            manifests,
            origin,
        })
    }

    pub(super) fn converting(&self) -> impl Iterator<Item = &'a Unit<'a>> {
        self.steps.iter().filter(|(_, fate)| matches!(fate, Fate::Convert(_))).map(|(unit, _)| *unit)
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
                        editor.convert_attributes();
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
    if !unit.default_harness && unit.has_our_main() {
        let is_whole = root.holds(&["macro_use"]) && !suspects.iter().any(|suspect| suspect.convertible);
        return if is_whole { Fate::Done } else { Fate::Convert(Style::default()) };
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
            Fate::Leave(format!("`#[{}]` at {} needs the default harness", found.name, found.place))
        }
        None => Fate::Convert(Style::default()),
    }
}
