//! Reads a package's `Cargo.toml`. Cargo has accepted it, so one that cannot be read counts as empty.

use std::fs;
use std::path::{Path, PathBuf};

use toml::Spanned;
use toml::de::{DeTable, DeValue};

use crate::support::sync::forever;

/// The tables that list targets, each with its usual folder.
const KINDS: [(&str, &str); 5] =
    [("test", "tests"), ("lib", "src"), ("bin", "src/bin"), ("example", "examples"), ("bench", "benches")];

pub(crate) struct Manifest {
    dir: PathBuf,
    table: DeValue<'static>,
}

/// A target that the manifest lists, as it must list each with `harness = false`.
pub(crate) struct CargoTarget {
    /// `test`, `lib`, `bin`, `example` or `bench`.
    pub(crate) kind: &'static str,
    pub(crate) name: String,
    /// Its root file.
    pub(crate) source: PathBuf,
    pub(crate) has_default_harness: bool,
}

pub(crate) struct Library {
    pub(crate) name: String,
    /// From the package's folder.
    pub(crate) path: String,
    pub(crate) edition: Option<String>,
    pub(crate) is_proc_macro: bool,
}

impl Manifest {
    pub(crate) fn read(dir: &Path) -> Manifest {
        let text = fs::read_to_string(dir.join("Cargo.toml")).unwrap_or_default();
        let table = DeTable::parse(forever(text)).map(Spanned::into_inner).unwrap_or_default();
        Manifest { dir: dir.to_owned(), table: DeValue::Table(table) }
    }

    /// Whether the manifest in `dir` is the root of a workspace.
    pub(crate) fn is_workspace(dir: &Path) -> bool {
        // Every process asks this as it starts, and parsing is slow in a debug build.
        let text = fs::read_to_string(dir.join("Cargo.toml")).unwrap_or_default();
        text.lines()
            .any(|line| line.trim_start_matches([' ', '\t', '[', '\u{feff}']).starts_with("workspace"))
            && Manifest::read(dir).get(&["workspace"]).is_some()
    }

    /// The folders that `workspace.members` names.
    pub(crate) fn members(&self) -> Vec<PathBuf> {
        let base = glob::Pattern::escape(&self.dir.to_string_lossy());
        let patterns = items(self.get(&["workspace", "members"])).filter_map(DeValue::as_str);
        patterns
            .filter_map(|pattern| glob::glob(&format!("{base}/{pattern}")).ok())
            .flatten()
            .flatten()
            .collect()
    }

    /// Whether cargo makes a target of each file in `tests/` that is not listed.
    pub(crate) fn finds_tests(&self) -> bool {
        self.get(&["package", "autotests"]).and_then(DeValue::as_bool) != Some(false)
    }

    pub(crate) fn targets(&self) -> Vec<CargoTarget> {
        let of_kind = |(kind, folder): (&'static str, &'static str)| {
            items(self.get(&[kind])).filter_map(move |table| {
                let name = text(table, "name").or_else(|| text(self.get(&["package"])?, "name"))?;
                let mut usual = vec![format!("{folder}/{name}.rs"), format!("{folder}/{name}/main.rs")];
                match kind {
                    "lib" => usual = vec!["src/lib.rs".to_owned()],
                    "bin" => usual.push("src/main.rs".to_owned()),
                    _ => {}
                }
                let found =
                    || usual.iter().find(|path| self.dir.join(path).is_file()).unwrap_or(&usual[0]).clone();
                let source = self.dir.join(text(table, "path").unwrap_or_else(found));
                let has_default_harness = get(table, "harness").and_then(DeValue::as_bool) != Some(false);
                Some(CargoTarget { kind, name, source, has_default_harness })
            })
        };
        KINDS.into_iter().flat_map(of_kind).collect()
    }

    /// Whether it lists a target whose crate has this name.
    pub(crate) fn has_target(&self, name: &str) -> bool {
        self.targets().iter().any(|target| target.name.replace('-', "_") == name.replace('-', "_"))
    }

    pub(crate) fn library(&self, package: &str) -> Library {
        let text = |key: &str| text(self.get(&["lib"])?, key);
        let is_on = |key: &str| self.get(&["lib", key]).and_then(DeValue::as_bool) == Some(true);
        Library {
            name: text("name").unwrap_or_else(|| package.replace('-', "_")),
            path: text("path").unwrap_or_else(|| "src/lib.rs".to_owned()),
            edition: text("edition"),
            is_proc_macro: is_on("proc-macro")
                || is_on("proc_macro")
                || items(self.get(&["lib", "crate-type"])).any(|kind| kind.as_str() == Some("proc-macro")),
        }
    }

    fn get(&self, keys: &[&str]) -> Option<&DeValue<'static>> {
        keys.iter().try_fold(&self.table, |table, key| get(table, key))
    }
}

fn get<'a>(table: &'a DeValue<'static>, key: &str) -> Option<&'a DeValue<'static>> {
    table.get(key).map(Spanned::get_ref)
}

fn text(table: &DeValue<'static>, key: &str) -> Option<String> {
    get(table, key)?.as_str().map(str::to_owned)
}

/// The items of an array, or else the value alone.
fn items<'a>(value: Option<&'a DeValue<'static>>) -> impl Iterator<Item = &'a DeValue<'static>> {
    let array = value.and_then(DeValue::as_array);
    array.into_iter().flatten().map(Spanned::get_ref).chain(value.filter(|_| array.is_none()))
}
