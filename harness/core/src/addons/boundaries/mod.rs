//! The boundaries of layers, as cases: `forbid_imports`, `forbid_files` and `forbid_terms`.

mod error;
mod forbids;
mod imports;
mod outline;
mod rule;
mod terms;
mod tokens;

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::path::{Path, PathBuf};

use self::error::BoundaryError;
use self::forbids::Forbids;
use self::rule::{Forbidden, Rule, is_rust};
use self::terms::Term;
use crate::addon::Addon;
use crate::define::params::values::escape;
use crate::define::registry::{self, Entry};
use crate::define::test::Test;
use crate::settings::config::{Config, Layer};
use crate::settings::file_pattern::FilePattern;
use crate::settings::manifest::{CargoTarget, Manifest};
use crate::settings::stages::{PlanSettings, Settings};
use crate::support::error::{At, Result};

pub(super) struct Boundaries;

impl Addon for Boundaries {
    fn tests(&self, settings: &'static Settings) -> Result<Vec<Test>> {
        tests(&settings.plan)
    }
}

/// The boundaries that this binary checks: those of each layer that has tests here, or its home.
fn tests(settings: &'static PlanSettings) -> Result<Vec<Test>> {
    let (filter, is_ours) = (&settings.filter, |name: &String| name.starts_with("boundary::"));
    if filter.exact && !filter.names.is_empty() && !filter.names.iter().any(is_ours) {
        return Ok(Vec::new());
    }
    let (base, mut tests) = (&settings.config.dir, Vec::new());
    for layer in &settings.config.layers {
        let rules = rules(layer, base)?;
        if rules.is_empty() || !(has_tests(settings, layer) || is_home(settings, layer)) {
            continue;
        }
        for (name, rule) in rules {
            let mut test = Test::made(
                id(layer, &name),
                layer,
                Box::new(move |case| rule.check(base).unwrap_or_else(|why| case.fail_later(why.to_string()))),
            );
            test.line = layer.place.line as u32;
            tests.push(test);
        }
    }
    Ok(tests)
}

/// Checks a layer's boundaries without a test binary: each one's id, and its failure if it has one.
#[cfg(feature = "_cli")]
pub(crate) fn check(layer: &Layer, base: &Path) -> Result<Vec<(String, Option<String>)>> {
    let rules = rules(layer, base)?;
    Ok(rules
        .iter()
        .map(|(name, rule)| (id(layer, name), rule.check(base).err().map(|why| why.to_string())))
        .collect())
}

fn id(layer: &Layer, rule: &str) -> String {
    format!("boundary::{}::{rule}", layer.name)
}

/// A layer's rules, by the end of their case's id. One that could never fail is an error.
fn rules(layer: &Layer, base: &Path) -> Result<BTreeMap<String, Rule>> {
    rules_of(layer, &Forbids::read(layer)?, base).map_err(|error| error.at(layer.place.clone()))
}

fn rules_of(layer: &Layer, forbids: &Forbids, base: &Path) -> Result<BTreeMap<String, Rule>, BoundaryError> {
    let searches_own_files =
        !forbids.imports.is_empty() || forbids.terms.iter().any(|term| term.within.is_empty());
    if layer.files.is_empty() && searches_own_files {
        return Err(BoundaryError::NoFiles { layer: layer.name.clone() });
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
    for text in &forbids.imports {
        let prefix = imports::parse_prefix(text)?;
        // A pattern that matches nothing at all has its own message.
        if files(&layer.files, base).next().is_some() && !files(&layer.files, base).any(|file| is_rust(&file))
        {
            return Err(BoundaryError::NoRustFile { layer: layer.name.clone() });
        }
        let path = prefix.join("::");
        add(
            format!("forbid_imports::{path}"),
            Forbidden::Import(prefix),
            &layer.files,
            format!("import `{path}`"),
        );
    }
    for pattern in &forbids.files {
        let name = format!("forbid_files::{}", escape(pattern.to_string()));
        add(name, Forbidden::File, std::slice::from_ref(pattern), format!("have a file `{pattern}`"));
    }
    for forbidden in &forbids.terms {
        let (text, term) = (&forbidden.term, Term::parse(&forbidden.term)?);
        if let Some(pattern) = forbidden.within.iter().find(|pattern| pattern.files(base).next().is_none()) {
            return Err(BoundaryError::SoughtNowhere { term: text.clone(), pattern: pattern.to_string() });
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

fn has_tests(settings: &PlanSettings, layer: &Layer) -> bool {
    let file = |entry: &Entry| if let Entry::Test(test) = entry { Some(test.file) } else { None };
    let files: BTreeSet<&str> = registry::entries().filter_map(file).collect();
    let mut sources = files.into_iter().map(|file| settings.package.source(file));
    sources.any(|source| layer.files.iter().any(|pattern| pattern.matches(&settings.config.dir, &source)))
}

/// Where no suite can be found, every binary is the layer's home.
fn is_home(settings: &PlanSettings, layer: &Layer) -> bool {
    let package = &settings.package;
    let home = home(settings.config, layer, &package.dir, &package.root);
    home.is_none_or(|(dir, name)| dir == package.dir && package.is_binary(&name))
}

/// The package and name of the suite nearest to the layer's files, as seen from `package` in the workspace `root`.
///
/// A binary cannot see whether others hold tests of a layer, so this one checks its boundaries in any case.
pub(crate) fn home(config: &Config, layer: &Layer, package: &Path, root: &Path) -> Option<(PathBuf, String)> {
    let file = files(&layer.files, &config.dir).next()?;
    let is_suite = |target: &CargoTarget| {
        target.kind == "test"
            && fs::read_to_string(&target.source).is_ok_and(|text| text.contains("crosscheck::main!"))
    };
    let suites =
        |package: &Path| Vec::from_iter(Manifest::read(package).targets().into_iter().filter(is_suite));
    let shares_config =
        |owner: &Path| owner == config.dir || config.dir == root && !owner.join("crosscheck.toml").exists();
    let owner = file.ancestors().find(|folder| folder.join("Cargo.toml").is_file());
    let package = owner.filter(|owner| shares_config(owner) && !suites(owner).is_empty()).unwrap_or(package);
    let shared_depth = |source: &Path| source.iter().zip(&file).take_while(|(a, b)| a == b).count();
    let CargoTarget { name, .. } =
        suites(package).into_iter().rev().max_by_key(|target| shared_depth(&target.source))?;
    Some((package.to_owned(), name))
}
