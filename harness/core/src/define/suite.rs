//! Turns the registry into the list of a binary's tests. It runs no code of the user's.

use std::collections::HashMap;

use super::error::DefineError;
use super::fixture::def::Need;
use super::fixture::replace;
use super::registry::{self, Entry, TestDef};
use super::test::Test;
use crate::settings::config::Layer;
use crate::settings::stages::DefineSettings;
use crate::support::error::{Error, Result};

/// The binary's tests, by path. A worker collects the same list as its parent.
pub(crate) struct Suite {
    pub(crate) tests: Vec<Test>,
    /// How many tests `--exact` ruled out before they were read.
    pub(crate) left_out: usize,
}

impl Suite {
    /// `made` are the tests that no attribute registered: see [`Test::made`].
    pub(crate) fn collect(settings: &'static DefineSettings, made: Vec<Test>) -> Result<Suite> {
        let (mut defs, mut marks, mut autouse) = (Vec::new(), Vec::new(), Vec::new());
        let (mut replacements, mut left_out, mut linked) = (Vec::new(), 0, false);
        for entry in registry::entries() {
            match entry {
                Entry::Test(def) if may_be_named(settings, def) => defs.push(def),
                Entry::Test(_) => left_out += 1,
                Entry::Marks { module, markers } => marks.push((*module, *markers)),
                Entry::Autouse { module, line, need } => autouse.push((*module, *line, *need)),
                Entry::Replaces(replacement) => replacements.push(replacement()),
                Entry::Fixture(_)
                | Entry::Value { .. }
                | Entry::Written(_)
                | Entry::DocTests(_)
                | Entry::Trials(_) => {}
                Entry::Main => linked = true,
            }
        }
        if !linked {
            return Err(DefineError::RegistryLost.into());
        }
        // Of the modules around a test, the outer ones sort first.
        autouse.sort_by_key(|(module, line, _)| (*module, *line));
        replace::sort(&mut replacements)?;
        let mut layers_of_file = HashMap::new();
        let mut tests = Vec::with_capacity(defs.len());
        for def in defs {
            let mut test = Test::registered(def);
            let around = marks.iter().filter(|(module, _)| is_within(def.module, module));
            test.markers.extend(around.flat_map(|(_, markers)| *markers));
            let around = autouse.iter().filter(|(module, ..)| is_within(def.module, module));
            test.autouse = around.map(|(.., need)| *need).collect::<Vec<fn() -> Need>>();
            let around = replacements.iter().filter(|it| is_within(def.module, it.with.about.module));
            test.replacements.extend(around);
            if !settings.config.layers.is_empty() {
                let by_file = layers_of_file.entry(def.file).or_insert_with(|| layers_of(settings, def.file));
                test.layer = one_layer(settings, &test, by_file)?;
            }
            test.check(settings.config)?;
            tests.push(test);
        }
        tests.extend(made);
        tests.sort_by(|a, b| a.path.cmp(&b.path));
        if let Some([a, b]) = tests.windows(2).find(|pair| pair[0].path == pair[1].path) {
            return Err(same_id(&a.path, a, b));
        }
        Ok(Suite { tests, left_out })
    }
}

pub(crate) fn same_id(id: &str, a: &Test, b: &Test) -> Error {
    DefineError::SameId { id: id.to_owned(), first: a.place(), second: b.place() }.into()
}

/// Whether `path` is `outer` or lies below it.
pub(crate) fn is_within(path: &str, outer: &str) -> bool {
    path.strip_prefix(outer).is_some_and(|rest| rest.is_empty() || rest.starts_with("::"))
}

/// A quick test that spares `--exact` the work of describing every test.
fn may_be_named(settings: &DefineSettings, def: &TestDef) -> bool {
    settings.exact_names.is_empty() || settings.exact_names.iter().any(|name| name.contains(def.name))
}

fn layers_of(settings: &'static DefineSettings, file: &str) -> Vec<&'static Layer> {
    let (config, file) = (&settings.config, settings.package.source(file));
    config
        .layers
        .iter()
        .filter(|layer| layer.files.iter().any(|pattern| pattern.matches(&config.dir, &file)))
        .collect()
}

fn one_layer(
    settings: &'static DefineSettings,
    test: &Test,
    by_file: &[&Layer],
) -> Result<Option<&'static Layer>> {
    let holds = |layer: &&Layer| {
        by_file.iter().any(|own| own.name == layer.name) || test.markers.contains(&&*layer.name)
    };
    let mut layers = settings.config.layers.iter().filter(holds);
    match (layers.next(), layers.next()) {
        (Some(a), Some(b)) => {
            let (first, second) = (a.name.clone(), b.name.clone());
            Err(DefineError::InTwoLayers { test: test.path.clone(), place: test.place(), first, second }
                .into())
        }
        (layer, _) => Ok(layer),
    }
}
