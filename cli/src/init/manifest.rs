//! Edits `Cargo.toml`, keeping its comments, layout and line ends.

use std::fs;
use std::path::Path;

use anyhow::{Context, Result};
use crosscheck_common::system::with_slashes;
use toml_edit::{ArrayOfTables, DocumentMut, Item, Table, TableLike, Value, value};

use crate::cargo::origin::{self, ENGINE, HARNESS, Origin, STD};
use crate::cargo::workspace::{Package, Target, Workspace};

#[derive(Clone)]
pub(crate) struct Manifest {
    original: String,
    document: DocumentMut,
}

impl Manifest {
    pub(crate) fn read(path: &Path) -> Result<Manifest> {
        let read = || -> Result<Manifest> {
            let original = fs::read_to_string(path)?;
            Ok(Manifest { document: original.parse()?, original })
        };
        read().with_context(|| format!("cannot read {}", path.display()))
    }

    pub(crate) fn shares_the_dependency(&self) -> bool {
        self.get(&["workspace", "dependencies", HARNESS]).is_some()
    }

    pub(crate) fn uses_default_harness(&self, target: &Target) -> bool {
        let listed = self
            .position(target.kind(), &target.name)
            .and_then(|index| self.document[target.kind()].get(index));
        let table = if target.kind() == "lib" { self.get(&["lib"]) } else { listed };
        table.and_then(|table| table.get("harness")?.as_bool()).unwrap_or(true)
    }

    /// Does nothing if the package's tests already have the harness. `is_lean` asks for the engine alone.
    pub(crate) fn add_dependency(&mut self, package: &Package, origin: &Origin, is_lean: bool) -> Result<()> {
        if package.tests_have(HARNESS) {
            return Ok(());
        }
        let dir = package.dir();
        self.add_for_tests(
            HARNESS,
            if is_lean { origin.lean_requirement(dir)? } else { origin.requirement(dir)? },
        )
    }

    /// Whether `[workspace.dependencies]` has the engine alone under the harness's name.
    pub(super) fn shares_the_lean_dependency(&self) -> bool {
        self.get(&["workspace", "dependencies", HARNESS, "package"]).and_then(Item::as_str) == Some(ENGINE)
    }

    /// How to ask for `crosscheck-std`: from where this manifest has the harness.
    pub(super) fn std_requirement(&self, package: &Package, workspace: &Workspace) -> Option<Value> {
        let tables = ["dev-dependencies", "dev_dependencies", "dependencies"];
        let harness = tables.iter().find_map(|table| self.get(&[table, HARNESS]))?;
        if harness.get("workspace").is_none() {
            return origin::std_requirement(harness, package.dir(), package.dir());
        }
        let root = Manifest::read(&workspace.root.join("Cargo.toml")).ok()?;
        let shared = |name: &str| root.get(&["workspace", "dependencies", name]);
        match shared(STD) {
            Some(_) => Origin::Workspace.requirement(package.dir()).ok(),
            None => origin::std_requirement(shared(HARNESS)?, &workspace.root, package.dir()),
        }
    }

    pub(super) fn add_for_tests(&mut self, name: &str, requirement: Value) -> Result<()> {
        let key = if self.document.contains_key("dev_dependencies") {
            "dev_dependencies"
        } else {
            "dev-dependencies"
        };
        let table = self.table(key)?;
        let sorted = table.iter().filter(|(_, item)| item.is_value()).map(|(name, _)| name).is_sorted();
        table.insert(name, value(requirement));
        if sorted && let Some(table) = self.document[key].as_table_mut() {
            table.sort_values();
        }
        Ok(())
    }

    pub(super) fn switch_harness_off(&mut self, package: &Package, target: &Target) -> Result<()> {
        match target.kind() {
            "lib" => self.table("lib").map(|lib| switch_off(lib, "harness")),
            kind => self.list_target(package, kind, &target.name, None),
        }
    }

    pub(super) fn switch_doc_tests_off(&mut self) -> Result<()> {
        self.table("lib").map(|lib| switch_off(lib, "doctest"))
    }

    /// Lists a test with `harness = false`. Its `path` is relative to the package.
    pub(crate) fn register_test(&mut self, package: &Package, name: &str, path: &Path) -> Result<()> {
        let unusual = path.to_str().filter(|_| path.parent() != Some(Path::new("tests"))).map(with_slashes);
        self.list_target(package, "test", name, unusual.as_deref())
    }

    fn list_target(&mut self, package: &Package, kind: &str, name: &str, path: Option<&str>) -> Result<()> {
        if let Some(index) = self.position(kind, name) {
            switch_off(
                self.document[kind][index].as_table_like_mut().context("a target is a table")?,
                "harness",
            );
            return Ok(());
        }
        // In this edition, the first target that is listed stops cargo from finding the others.
        if package.edition == "2015" && !self.document.contains_key(kind) {
            self.table("package")?.entry(&format!("auto{kind}s")).or_insert(value(true));
        }
        let mut table = Table::from_iter([("name", name)].into_iter().chain(path.map(|path| ("path", path))));
        switch_off(&mut table, "harness");
        match self.document.entry(kind).or_insert(ArrayOfTables::new().into()) {
            Item::ArrayOfTables(tables) => tables.push(table),
            other => other.as_array_mut().context("targets are a list")?.push(table.into_inline_table()),
        }
        Ok(())
    }

    pub(crate) fn text(&self) -> String {
        let mut text = self.document.to_string();
        if self.original.contains("\r\n") {
            text = text.replace("\r\n", "\n").replace('\n', "\r\n");
        }
        if self.original.starts_with('\u{feff}') && !text.starts_with('\u{feff}') {
            text.insert(0, '\u{feff}');
        }
        text
    }

    fn get(&self, keys: &[&str]) -> Option<&Item> {
        keys.iter().try_fold(self.document.as_item(), |item, key| item.get(key))
    }

    fn table(&mut self, key: &str) -> Result<&mut dyn TableLike> {
        let item = self.document.entry(key).or_insert(toml_edit::table());
        item.as_table_like_mut().with_context(|| format!("`{key}` is not a table"))
    }

    /// Its place among the `[[test]]` tables, or those of its own kind.
    fn position(&self, kind: &str, name: &str) -> Option<usize> {
        let list = self.document.get(kind)?;
        let mut tables = (0..).map_while(|index: usize| list.get(index));
        tables.position(|table| table.get("name").and_then(Item::as_str) == Some(name))
    }
}

fn switch_off(table: &mut dyn TableLike, key: &str) {
    let mut off = Value::from(false);
    match table.get_mut(key).and_then(Item::as_value_mut) {
        Some(old) => {
            *off.decor_mut() = old.decor().clone();
            *old = off;
        }
        None => drop(table.insert(key, off.into())),
    }
}
