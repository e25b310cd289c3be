//! Which targets are to be converted, and the text of each file if they are.

use std::collections::{BTreeMap, BTreeSet};
use std::path::PathBuf;

use anyhow::Result;
use toml_edit::Value;

use super::aliases::{self, Aliases};
use super::doc_tests::DocTests;
use super::edit::{self, Editor, Style};
use super::journal::Changes;
use super::manifest::Manifest;
use super::unit::Unit;
use crate::cargo::origin::{Origin, STD};
use crate::cargo::workspace::{Package, Workspace};
use crate::source::Source;

pub(super) enum Fate {
    Convert(Style),
    /// It runs on Crosscheck already.
    Done,
    /// With the reason.
    Leave(String),
}

pub(super) struct Plan<'a> {
    pub(super) steps: Vec<(&'a Unit<'a>, Fate)>,
    pub(super) doc_tests: Vec<DocTests<'a>>,
    /// The targets that were not chosen too.
    pub(super) all: &'a [Unit<'a>],
    /// As they were before any change.
    manifests: Vec<PackageManifest<'a>>,
}

struct PackageManifest<'a> {
    package: &'a Package,
    original: Manifest,
    with_harness: Manifest,
    /// How it would ask for `crosscheck-std`, if that can be had and it does not yet.
    std_requirement: Option<Value>,
}

impl<'a> Plan<'a> {
    /// Decides what the text alone can decide.
    pub(super) fn new(
        workspace: &Workspace,
        packages: &[&'a Package],
        chosen: &[&'a Unit<'a>],
        doc_tests: Vec<DocTests<'a>>,
        all: &'a [Unit<'a>],
        origin: &Origin,
        is_lean: bool,
    ) -> Result<Plan<'a>> {
        let (mut manifests, mut steps) = (Vec::new(), Vec::new());
        for package in packages {
            let original = Manifest::read(&package.manifest_path)?;
            let (mut changed, has_std) = (original.clone(), package.tests_have(STD));
            changed.add_dependency(package, origin, is_lean)?;
            let std_requirement = changed.std_requirement(package, workspace).filter(|_| !has_std);
            for unit in chosen.iter().filter(|unit| unit.package.id == package.id) {
                let can_have_std = has_std || std_requirement.is_some();
                let aliases = if can_have_std {
                    aliases::possible(unit.root(), &unit.target.edition)
                } else {
                    Aliases::new()
                };
                steps.push((*unit, fate(workspace, unit, all, aliases)));
            }
            manifests.push(PackageManifest { package, original, with_harness: changed, std_requirement });
        }
        let mut plan = Plan { steps, doc_tests, all, manifests };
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

    /// Does without `crosscheck-std` where it is not yet a dependency, and tells whether that changes the plan.
    pub(super) fn forgo_aliases(&mut self) -> bool {
        let mut is_changed = false;
        for (unit, fate) in self.steps.iter_mut().filter(|(unit, _)| !unit.package.tests_have(STD)) {
            if let Fate::Convert(style) = fate {
                is_changed |= !std::mem::take(&mut style.aliases).is_empty();
                style.qualified.extend(needing_paths(unit, &style.aliases));
            }
        }
        is_changed
    }

    /// One editor serves every target that has the file, so it does what any of them needs.
    fn editor<'s>(&self, file: &'s Source) -> Editor<'s> {
        let (mut is_qualified, mut shared) = (false, None::<Aliases>);
        for (unit, fate) in &self.steps {
            if let Fate::Convert(style) = fate
                && unit.files.iter().any(|own| own.path == file.path)
            {
                is_qualified |= style.qualified.contains(&file.path);
                shared =
                    Some(shared.map_or_else(|| style.aliases.clone(), |shared| &shared & &style.aliases));
            }
        }
        let mut editor = Editor::new(file);
        editor.convert_attributes(is_qualified, &shared.unwrap_or_default());
        editor
    }

    /// Why these doc tests stay with cargo, if they do.
    pub(super) fn why_left<'d>(&self, one: &'d DocTests<'_>) -> Option<&'d str> {
        let own: Vec<_> = self.steps.iter().filter(|(unit, _)| unit.package.id == one.package.id).collect();
        let is_alone = !own.is_empty() && own.iter().all(|(_, fate)| matches!(fate, Fate::Leave(_)));
        one.left.as_deref().or(is_alone.then_some("no other target of the package is converted"))
    }

    pub(super) fn moving(&self) -> impl Iterator<Item = &DocTests<'a>> {
        self.doc_tests.iter().filter(|one| self.why_left(one).is_none())
    }

    pub(super) fn moving_mut(&mut self) -> Vec<&mut DocTests<'a>> {
        let ids: Vec<&String> = self.moving().map(|one| &one.package.id).collect();
        self.doc_tests.iter_mut().filter(|one| ids.contains(&&one.package.id)).collect()
    }

    pub(super) fn converting(&self) -> impl Iterator<Item = &'a Unit<'a>> {
        self.steps.iter().filter(|(_, fate)| matches!(fate, Fate::Convert(_))).map(|(unit, _)| *unit)
    }

    pub(super) fn leaves_all(&self) -> bool {
        self.steps.iter().all(|(_, fate)| matches!(fate, Fate::Leave(_))) && self.moving().next().is_none()
    }

    pub(super) fn changes(&self) -> Result<Changes> {
        let (mut changes, mut editors, mut roots) = (Changes::new(), BTreeMap::new(), Vec::new());
        for PackageManifest { package, original, with_harness, std_requirement } in &self.manifests {
            let own = self.steps.iter().filter(|(unit, _)| unit.package.id == package.id);
            let doc_tests = self.moving().find(|one| one.package.id == package.id);
            if doc_tests.is_none() && own.clone().all(|(_, fate)| matches!(fate, Fate::Leave(_))) {
                continue;
            }
            let mut manifest = with_harness.clone();
            let needs_std = own.clone().any(|(unit, fate)| match fate {
                Fate::Convert(style) => !style.aliases.is_empty(),
                Fate::Done => !aliases::present(unit.root()).is_empty(),
                Fate::Leave(_) => false,
            });
            if let Some(requirement) = std_requirement.clone().filter(|_| needs_std) {
                manifest.add_for_tests(STD, requirement)?;
            }
            for (unit, fate) in own {
                let Fate::Convert(style) = fate else { continue };
                manifest.switch_harness_off(unit.package, unit.target)?;
                for file in &unit.files {
                    let editor = editors.entry(&file.path).or_insert_with(|| self.editor(file));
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
            if let Some(doc_tests) = doc_tests {
                doc_tests.change(&mut manifest, &mut changes)?;
            }
            if manifest.text() != original.text() {
                changes.insert(package.manifest_path.clone(), manifest.text());
            }
        }
        changes
            .extend(editors.into_iter().filter_map(|(path, editor)| Some((path.clone(), editor.finish()?))));
        Ok(changes)
    }
}

fn fate(workspace: &Workspace, unit: &Unit<'_>, all: &[Unit<'_>], aliases: Aliases) -> Fate {
    let root = unit.root();
    let suspects = unit.suspects(workspace, &aliases);
    let style = Style { qualified: needing_paths(unit, &aliases), aliases, ..Style::default() };
    if !unit.default_harness && unit.has_our_main() {
        let is_whole = root.holds(&["macro_use"])
            && style.aliases.is_subset(&aliases::present(root))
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
fn needing_paths(unit: &Unit<'_>, aliases: &Aliases) -> BTreeSet<PathBuf> {
    // Modules inherit the lack.
    let lacks_prelude = unit.files.iter().any(edit::lacks_prelude);
    let files = unit.files.iter().filter(|file| lacks_prelude || edit::imports_prelude(file, aliases));
    files.map(|file| file.path.clone()).collect()
}
