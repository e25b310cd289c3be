//! The boundaries of layers, as cases: `forbid_imports`, `forbid_files` and `forbid_terms`.

mod imports;
mod outline;
mod rule;
mod terms;
mod tokens;

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::path::{Path, PathBuf};

use self::rule::{Forbidden, Rule, is_rust};
use self::terms::Term;
use crate::collect::test::Test;
use crate::error::{Error, Result};
use crate::options::Settings;
use crate::options::config::{Config, Layer};
use crate::options::file_pattern::FilePattern;
use crate::options::package::Package;
use crate::params::values::escape;
use crate::registry::{self, Entry};

/// The boundaries that this binary checks: those of each layer that has tests here, or its home.
pub(crate) fn tests(settings: &'static Settings) -> Result<Vec<Test>> {
    let (filter, is_ours) = (&settings.filter, |name: &String| name.starts_with("boundary::"));
    if filter.exact && !filter.names.is_empty() && !filter.names.iter().any(is_ours) {
        return Ok(Vec::new());
    }
    let (base, mut tests) = (&settings.config.dir, Vec::new());
    for layer in &settings.config.layers {
        let rules = rules(layer, base).map_err(|error| error.at(&layer.place))?;
        if rules.is_empty() || !(has_tests(settings, layer) || is_home(settings, layer)) {
            continue;
        }
        for (name, rule) in rules {
            let mut test = Test::made(
                id(layer, &name),
                layer,
                Box::new(move |case| rule.check(base).unwrap_or_else(|why| case.fail_later(why))),
            );
            test.line =
                layer.place.rsplit(':').nth(1).and_then(|line| line.parse().ok()).unwrap_or(test.line);
            tests.push(test);
        }
    }
    Ok(tests)
}

/// Checks a layer's boundaries without a test binary: each one's id, and its failure if it has one.
pub(crate) fn check(layer: &Layer, base: &Path) -> Result<Vec<(String, Option<String>)>> {
    let rules = rules(layer, base).map_err(|error| error.at(&layer.place))?;
    Ok(rules.iter().map(|(name, rule)| (id(layer, name), rule.check(base).err())).collect())
}

fn id(layer: &Layer, rule: &str) -> String {
    format!("boundary::{}::{rule}", layer.name)
}

/// A layer's rules, by the end of their case's id. One that could never fail is an error.
fn rules(layer: &Layer, base: &Path) -> Result<BTreeMap<String, Rule>> {
    let searches_own_files =
        !layer.forbid_imports.is_empty() || layer.forbid_terms.iter().any(|term| term.within.is_empty());
    if layer.files.is_empty() && searches_own_files {
        return Err(Error::new(format!(
            "the layer `{}` forbids imports or terms, but its `files` is empty",
            layer.name
        )));
    }
    let mut rules = BTreeMap::new();
    let mut add = |name: String, forbidden, files: &[FilePattern], what: String| {
        let wording = format!("the layer `{}` must not {what}", layer.name);
        rules
            .entry(name)
            .or_insert(Rule { forbidden, files: Vec::new(), wording })
            .files
            .extend_from_slice(files);
    };
    for text in &layer.forbid_imports {
        let prefix = imports::parse_prefix(text).map_err(Error::new)?;
        // A pattern that matches nothing at all has its own message.
        if files(&layer.files, base).next().is_some() && !files(&layer.files, base).any(|file| is_rust(&file))
        {
            return Err(Error::new(format!(
                "the layer `{}` forbids imports, but has no Rust file",
                layer.name
            )));
        }
        let path = prefix.join("::");
        add(
            format!("forbid_imports::{path}"),
            Forbidden::Import(prefix),
            &layer.files,
            format!("import `{path}`"),
        );
    }
    for pattern in &layer.forbid_files {
        let name = format!("forbid_files::{}", escape(pattern.to_string()));
        add(name, Forbidden::File, std::slice::from_ref(pattern), format!("have a file `{pattern}`"));
    }
    for forbidden in &layer.forbid_terms {
        let (text, term) = (&forbidden.term, Term::parse(&forbidden.term).map_err(Error::new)?);
        if let Some(pattern) = forbidden.within.iter().find(|pattern| pattern.files(base).next().is_none()) {
            let error =
                Error::new(format!("the term `{text}` is sought nowhere: `{pattern}` matches no file"));
            return Err(error.help("patterns start at the folder of crosscheck.toml"));
        }
        let within = if forbidden.within.is_empty() { &layer.files } else { &forbidden.within };
        add(
            format!("forbid_terms::{}", escape(text.clone())),
            Forbidden::Term(term),
            within,
            format!("use the term `{text}`"),
        );
    }
    Ok(rules)
}

fn files<'a>(patterns: &'a [FilePattern], base: &'a Path) -> impl Iterator<Item = PathBuf> + 'a {
    patterns.iter().flat_map(move |pattern| pattern.files(base)).flatten()
}

fn has_tests(settings: &Settings, layer: &Layer) -> bool {
    let file = |entry: &Entry| if let Entry::Test(test) = entry { Some(test.file) } else { None };
    let files: BTreeSet<&str> = registry::entries().filter_map(file).collect();
    let mut sources = files.into_iter().map(|file| settings.package.source(file));
    sources.any(|source| layer.files.iter().any(|pattern| pattern.matches(&settings.config.dir, &source)))
}

/// Where no suite can be found, every binary is the layer's home.
fn is_home(settings: &Settings, layer: &Layer) -> bool {
    let package = &settings.package;
    let home = home(&settings.config, layer, &package.dir, &package.root);
    home.is_none_or(|(dir, name)| dir == package.dir && package.is_binary(&name))
}

/// The package and name of the suite nearest to the layer's files, as seen from `package` in the workspace `root`.
///
/// A binary cannot see whether others hold tests of a layer, so this one checks its boundaries in any case.
pub(crate) fn home(config: &Config, layer: &Layer, package: &Path, root: &Path) -> Option<(PathBuf, String)> {
    let file = files(&layer.files, &config.dir).next()?;
    let is_suite = |(_, source): &(String, PathBuf)| {
        fs::read_to_string(source).is_ok_and(|text| text.contains("crosscheck::main!"))
    };
    let suites =
        |package: &Path| Package::test_targets_in(package).into_iter().filter(is_suite).collect::<Vec<_>>();
    let shares_config =
        |owner: &Path| owner == config.dir || config.dir == root && !owner.join("crosscheck.toml").exists();
    let owner = file.ancestors().find(|folder| folder.join("Cargo.toml").is_file());
    let package = owner.filter(|owner| shares_config(owner) && !suites(owner).is_empty()).unwrap_or(package);
    let shared_depth = |source: &Path| source.iter().zip(&file).take_while(|(a, b)| a == b).count();
    let (name, _) = suites(package).into_iter().rev().max_by_key(|(_, source)| shared_depth(source))?;
    Some((package.to_owned(), name))
}
