//! One boundary of a layer, and the places in the files that cross it.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};
use std::{fs, io};

use crosscheck_common::unicode;

use super::error::BoundaryError;
use super::imports;
use super::terms::Term;
use crate::settings::file_pattern::FilePattern;
use crate::support::error::Result;

/// The most places that a failure lists.
const SHOWN: usize = 50;
/// The most characters of a line that it quotes.
const QUOTED: usize = 120;

pub(super) enum Forbidden {
    Import(Vec<String>),
    File,
    Term(Term),
}

pub(super) struct Rule {
    pub(super) forbidden: Forbidden,
    /// The files to search, or those that must not exist.
    pub(super) files: Vec<FilePattern>,
    /// What it forbids, as a failure says it.
    pub(super) wording: String,
}

impl Rule {
    /// Its patterns are taken from `base`. The error lists each place that breaks it.
    pub(super) fn check(&self, base: &Path) -> Result<()> {
        let files = self.files.iter().flat_map(|pattern| pattern.files(base));
        let files: BTreeSet<PathBuf> = files.collect::<Result<_, _>>()?;
        let mut places = Vec::new();
        for file in &files {
            let name = file.strip_prefix(base).unwrap_or(file).display();
            let found = self
                .lines_in(file)
                .map_err(|cause| BoundaryError::Unreadable { file: name.to_string(), cause })?;
            places.extend(found.into_iter().map(|(line, text)| format!("{name}:{line}: {text}")));
        }
        let rest = places.len().saturating_sub(SHOWN);
        places.truncate(SHOWN);
        places.extend((rest > 0).then(|| format!("and {rest} more")));
        if places.is_empty() {
            Ok(())
        } else {
            Err(BoundaryError::Crossed { rule: self.wording.clone(), places }.into())
        }
    }

    fn lines_in(&self, file: &Path) -> io::Result<Vec<(usize, String)>> {
        match &self.forbidden {
            Forbidden::File => Ok(vec![(1, "the file exists".to_owned())]),
            Forbidden::Import(prefix) if is_rust(file) => search(file, |source| {
                imports::lines_naming(source, &module_of(file), std::slice::from_ref(prefix))
            }),
            Forbidden::Import(_) => Ok(Vec::new()),
            Forbidden::Term(term) if is_rust(file) => search(file, |source| term.lines_in_rust(source)),
            Forbidden::Term(term) => search(file, |text| term.lines_in_text(text)),
        }
    }
}

pub(super) fn is_rust(file: &Path) -> bool {
    file.extension().is_some_and(|extension| extension == "rs")
}

/// The lines that `find` names, each with its text.
fn search(file: &Path, find: impl Fn(&str) -> Vec<usize>) -> io::Result<Vec<(usize, String)>> {
    let bytes = fs::read(file)?;
    let text = match unicode::decode(&bytes) {
        Ok(decoded) if is_rust(file) || !decoded.contains('\0') => decoded,
        // An image or other binary file has no words.
        _ if !is_rust(file) && bytes.contains(&0) => return Ok(Vec::new()),
        _ => String::from_utf8_lossy(&bytes),
    };
    let lines: Vec<&str> = text.split('\n').collect();
    let quoted = |line: usize| (line, lines[line - 1].trim().chars().take(QUOTED).collect());
    Ok(find(&text).into_iter().map(quoted).collect())
}

/// The path from `crate` of the module in `file`, by cargo's usual layout.
fn module_of(file: &Path) -> Vec<String> {
    // Each file directly in one of these is a crate of its own.
    let holds_crates = |folder: &Path| {
        let in_package = folder.with_file_name("Cargo.toml").is_file();
        folder.ends_with("src/bin")
            || in_package && ["tests", "benches", "examples"].iter().any(|name| folder.ends_with(name))
    };
    let holds_root =
        |folder: &Path| ["lib.rs", "main.rs", "Cargo.toml"].iter().any(|name| folder.join(name).is_file());
    let root =
        file.ancestors().skip(1).find(|folder| holds_crates(folder) || holds_root(folder)).unwrap_or(file);
    let inner = file.strip_prefix(root).unwrap_or(file).with_extension("");
    let mut names: Vec<String> = inner.iter().map(|name| name.to_string_lossy().into_owned()).collect();
    let is_root = matches!(&names[..], [name] if name == "lib" || name == "main" || holds_crates(root));
    if is_root || names.last().is_some_and(|name| name == "mod") {
        names.pop();
    }
    names.insert(0, "crate".to_owned());
    names
}

#[cfg(test)]
mod tests {
    use test_support::Project;

    use super::*;

    #[test]
    fn a_file_is_the_module_that_cargo_takes_it_for() {
        let layout = [
            ("src/lib.rs", "crate"),
            ("src/a.rs", "crate::a"),
            ("src/a/tests/b.rs", "crate::a::tests::b"),
            ("src/bin/tool.rs", "crate"),
            ("tests/flat.rs", "crate"),
            ("tests/common/mod.rs", "crate::common"),
            ("tests/suite/main.rs", "crate"),
            ("tests/suite/layer/file.rs", "crate::layer::file"),
        ];
        let project = Project::empty();
        for file in layout.iter().map(|(file, _)| *file).chain(["Cargo.toml"]) {
            project.write(file, "");
        }
        for (file, module) in layout {
            assert_eq!(module_of(&project.path(file)).join("::"), module, "{file}");
        }
    }
}
