//! `crosscheck.toml`, read into checked values.

use std::path::{Path, PathBuf};
use std::time::Duration;
use std::{fs, io};

use crosscheck_common::unicode;

use super::error::SettingsError;
use super::feature::Feature;
use super::file_pattern::FilePattern;
use super::requirement::Requirement;
use super::toml_value::{Source, Value, each, each_entry, string};
use super::{duration, marker};
use crate::support::error::{At, Position, Result, Unknown};
use crate::support::sync::forever;

/// What stands for the target of a case that has none.
pub(crate) const INDEPENDENT: &str = "independent";

#[derive(Default)]
pub(crate) struct Config {
    /// The file's folder, to which its paths and patterns are relative.
    pub(crate) dir: PathBuf,
    pub(crate) salt: Option<String>,
    pub(crate) timeout: Option<Duration>,
    pub(crate) markers: Vec<String>,
    pub(crate) requirements: Vec<Requirement>,
    pub(crate) targets: Vec<TargetConfig>,
    pub(crate) layers: Vec<Layer>,
    pub(crate) expectations: Vec<Expectation>,
    /// The values of keys that belong to add-ons, which read them.
    pub(crate) for_addons: Vec<Value<'static>>,
}

pub(crate) struct TargetConfig {
    pub(crate) name: String,
    /// `None` means all.
    pub(crate) binaries: Option<Vec<String>>,
    pub(crate) standalone: bool,
    pub(crate) requires: Vec<String>,
}

pub(crate) struct Layer {
    pub(crate) name: String,
    /// Where it stands in the file.
    pub(crate) place: Position,
    pub(crate) files: Vec<FilePattern>,
    pub(crate) requires: Vec<String>,
    pub(crate) for_addons: Vec<Value<'static>>,
}

pub(crate) struct Expectation {
    pub(crate) place: Position,
    pub(crate) binary: String,
    pub(crate) cases: Vec<String>,
    pub(crate) outcome: Expected,
    pub(crate) reason: String,
    pub(crate) fails_with: Option<String>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Expected {
    Fail,
    FailSometimes,
    Skip,
}

impl Config {
    /// The package's file, else the workspace's, else the defaults.
    pub(crate) fn find_in(package: &Path, root: &Path, features: &'static [Feature]) -> Result<Config> {
        for dir in [package, root] {
            let path = dir.join("crosscheck.toml");
            match fs::read(&path) {
                Ok(bytes) => {
                    let text = unicode::decode(&bytes).map_err(|error| error.at(&*path))?.into_owned();
                    return Config::parse(forever(Source { path, text }), features);
                }
                Err(error) if error.kind() == io::ErrorKind::NotFound => {}
                Err(error) => return Err(error.at(&*path)),
            }
        }
        Ok(Config { dir: package.to_owned(), ..Config::default() })
    }

    fn parse(source: &'static Source, features: &'static [Feature]) -> Result<Config> {
        let ([salt, timeout, markers, requirements, targets, layers, expect], for_addons) =
            source.parse()?.fields_beside_addons(
                ["salt", "timeout", "markers", "requirements", "targets", "layers", "expect"],
                features,
                |feature| feature.keys,
            )?;
        let dir = source.path.parent().unwrap_or(&source.path).to_owned();
        let requirements = each_entry(requirements, requirement)?;
        let timeout =
            timeout.map(|value| duration::read(value.text()?).map_err(|error| error.at(value.place())));
        Ok(Config {
            salt: salt.map(string).transpose()?,
            timeout: timeout.transpose()?,
            markers: each_entry(markers, |entry| entry.text().and_then(|_| marker_name(entry)))?,
            for_addons,
            targets: each_entry(targets, |entry| target(entry, &requirements))?,
            layers: each_entry(layers, |entry| layer(entry, &requirements, features))?,
            expectations: each(expect, expectation)?,
            requirements,
            dir,
        })
    }

    /// An error unless `name` is built in, declared, or the name of a target or layer.
    pub(crate) fn check_marker(&self, name: &str) -> Result<()> {
        // The most common by far, and this runs for every case.
        if name == "long" {
            return Ok(());
        }
        let declared = self.markers.iter().chain(self.targets.iter().map(|target| &target.name));
        let declared = declared.chain(self.layers.iter().map(|layer| &layer.name));
        let known = marker::BUILT_IN.into_iter().chain(declared.map(String::as_str));
        if known.clone().any(|known| known == name) {
            return Ok(());
        }
        Err(SettingsError::UnknownMarker { unknown: Unknown::new("marker", name, known) }.into())
    }

    pub(crate) fn requirement(&self, name: &str) -> Result<&Requirement> {
        find_requirement(&self.requirements, name)
    }

    /// Why one of these requirements is not met, if that is so.
    pub(crate) fn unmet(&self, names: &[impl AsRef<str>]) -> Option<&str> {
        names.iter().find_map(|name| self.requirement(name.as_ref()).ok()?.unmet())
    }
}

impl Layer {
    /// Refuses a pattern of `files` that matches nothing from `base`.
    pub(crate) fn check_patterns(&self, base: &Path) -> Result<()> {
        let Some(pattern) = self.files.iter().find(|pattern| pattern.files(base).next().is_none()) else {
            return Ok(());
        };
        Err(SettingsError::EmptyLayerPattern { layer: self.name.clone(), pattern: pattern.to_string() }
            .at(self.place.clone()))
    }
}

fn find_requirement<'a>(requirements: &'a [Requirement], name: &str) -> Result<&'a Requirement> {
    let unknown = || Unknown::new("requirement", name, requirements.iter().map(|known| &known.name)).into();
    requirements.iter().find(|known| known.name == name).ok_or_else(unknown)
}

fn marker_name(entry: Value<'_>) -> Result<String> {
    if marker::is_name(entry.key) {
        return Ok(entry.key.to_owned());
    }
    Err(entry.error(SettingsError::BadMarkerName { name: entry.key.to_owned() }))
}

/// The name of a target or layer, which is a marker too.
fn own_name(entry: Value<'_>) -> Result<String> {
    if entry.key == INDEPENDENT || marker::BUILT_IN.contains(&entry.key) {
        return Err(entry.error(SettingsError::BuiltInName { name: entry.key.to_owned() }));
    }
    marker_name(entry)
}

fn requirement(entry: Value<'_>) -> Result<Requirement> {
    let [command, env] = entry.fields(["command", "env"])?;
    if command.is_none() && env.is_none() {
        return Err(entry.error(SettingsError::EmptyRequirement { name: entry.key.to_owned() }));
    }
    Ok(Requirement::new(entry.key, each(command, string)?, each(env, string)?))
}

fn requires(list: Option<Value<'_>>, requirements: &[Requirement]) -> Result<Vec<String>> {
    each(list, |item| {
        let found = find_requirement(requirements, item.text()?);
        found.map(|found| found.name.clone()).map_err(|error| error.at(item.place()))
    })
}

fn target(entry: Value<'_>, requirements: &[Requirement]) -> Result<TargetConfig> {
    let [binaries, standalone, required] = entry.fields(["binaries", "standalone", "requires"])?;
    Ok(TargetConfig {
        name: own_name(entry)?,
        binaries: binaries.map(|list| each(Some(list), string)).transpose()?,
        standalone: standalone.map(Value::boolean).transpose()?.unwrap_or(false),
        requires: requires(required, requirements)?,
    })
}

fn layer(entry: Value<'static>, requirements: &[Requirement], features: &[Feature]) -> Result<Layer> {
    let ([files, required], for_addons) =
        entry.fields_beside_addons(["files", "requires"], features, |feature| feature.layer_keys)?;
    Ok(Layer {
        name: own_name(entry)?,
        place: entry.place(),
        files: each(Some(entry.required("files", files)?), file_pattern)?,
        requires: requires(required, requirements)?,
        for_addons,
    })
}

pub(crate) fn file_pattern(value: Value<'_>) -> Result<FilePattern> {
    FilePattern::new(value.text()?).map_err(|error| error.at(value.place()))
}

fn expectation(entry: Value<'_>) -> Result<Expectation> {
    const OUTCOMES: [(&str, Expected); 3] =
        [("fail", Expected::Fail), ("fail-sometimes", Expected::FailSometimes), ("skip", Expected::Skip)];
    let [binary, cases, outcome, reason, fails_with] =
        entry.fields(["binary", "cases", "outcome", "reason", "fails_with"])?;
    let (outcome, reason) = (entry.required("outcome", outcome)?, entry.required("reason", reason)?);
    let word = outcome.text()?;
    let unknown = || Unknown::new("outcome", word, OUTCOMES.map(|(name, _)| name)).at(outcome.place());
    if reason.text()?.trim().is_empty() {
        return Err(reason.error(SettingsError::EmptyReason));
    }
    if let Some(text) = fails_with {
        if text.text()?.trim().is_empty() {
            return Err(text.error(SettingsError::EmptyFailsWith));
        }
        if word == "skip" {
            return Err(text.error(SettingsError::FailsWithOnSkip));
        }
    }
    Ok(Expectation {
        place: entry.place(),
        binary: string(entry.required("binary", binary)?)?,
        cases: each(Some(entry.required("cases", cases)?), string)?,
        outcome: OUTCOMES.iter().find(|(name, _)| *name == word).ok_or_else(unknown)?.1,
        reason: string(reason)?,
        fails_with: fails_with.map(string).transpose()?,
    })
}
