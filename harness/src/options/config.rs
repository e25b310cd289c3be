//! `crosscheck.toml`, read into checked values.

use std::path::{Path, PathBuf};
use std::time::Duration;
use std::{fs, io};

use toml::Spanned;
use toml::de::{DeTable, DeValue};

use super::package::Package;
use super::requirement::Requirement;
use super::toml_value::{Source, Value, each, each_entry, string};
use super::{duration, marker};
use crate::error::{Error, Result};

/// What stands for the target of a case that has none.
pub(crate) const INDEPENDENT: &str = "independent";

#[derive(Default)]
pub(crate) struct Config {
    /// The file's folder, to which its paths and patterns are relative.
    pub(crate) dir: PathBuf,
    pub(crate) salt: Option<String>,
    pub(crate) timeout: Option<Duration>,
    pub(crate) markers: Vec<String>,
    /// The folder of references, if one is set.
    pub(crate) reference_location: Option<PathBuf>,
    /// The folders of kinds that have their own.
    pub(crate) reference_kinds: Vec<(String, PathBuf)>,
    pub(crate) requirements: Vec<Requirement>,
    pub(crate) targets: Vec<TargetConfig>,
    pub(crate) layers: Vec<Layer>,
    pub(crate) expectations: Vec<Expectation>,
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
    pub(crate) place: String,
    pub(crate) files: Vec<FilePattern>,
    pub(crate) requires: Vec<String>,
    pub(crate) forbid_imports: Vec<String>,
    pub(crate) forbid_files: Vec<FilePattern>,
    pub(crate) forbid_terms: Vec<ForbiddenTerm>,
}

pub(crate) struct ForbiddenTerm {
    pub(crate) term: String,
    /// Empty means the layer's own files.
    pub(crate) within: Vec<FilePattern>,
}

pub(crate) use super::file_pattern::FilePattern;

pub(crate) struct Expectation {
    pub(crate) place: String,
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
    pub(crate) fn find(package: &Package) -> Result<Config> {
        Config::find_in(&package.dir, &package.root)
    }

    pub(crate) fn find_in(package: &Path, root: &Path) -> Result<Config> {
        for dir in [package, root] {
            let path = dir.join("crosscheck.toml");
            match fs::read(&path) {
                Ok(bytes) => {
                    return Config::parse(&path, &decode(&bytes).map_err(|error| error.at(path.display()))?);
                }
                Err(error) if error.kind() == io::ErrorKind::NotFound => {}
                Err(error) => return Err(Error::new(error.to_string()).at(path.display())),
            }
        }
        Ok(Config { dir: package.to_owned(), ..Config::default() })
    }

    pub(crate) fn parse(path: &Path, text: &str) -> Result<Config> {
        let source = Source { path, text };
        let table = DeTable::parse(text).map_err(|error| {
            Error::new(error.message()).at(source.place(&error.span().unwrap_or_default()))
        })?;
        let document = Spanned::new(table.span(), DeValue::Table(table.into_inner()));
        let [salt, timeout, markers, references, requirements, targets, layers, expect] =
            Value { source: &source, key: "", value: &document }.fields([
                "salt",
                "timeout",
                "markers",
                "references",
                "requirements",
                "targets",
                "layers",
                "expect",
            ])?;
        let dir = path.parent().unwrap_or(path).to_owned();
        let [location, kinds] =
            references.map(|table| table.fields(["location", "kinds"])).transpose()?.unwrap_or_default();
        let requirements = each_entry(requirements, requirement)?;
        let timeout =
            timeout.map(|value| duration::read(value.text()?).map_err(|error| error.at(value.place())));
        Ok(Config {
            salt: salt.map(string).transpose()?,
            timeout: timeout.transpose()?,
            markers: each_entry(markers, |entry| entry.text().and_then(|_| marker_name(entry)))?,
            reference_location: location.map(Value::text).transpose()?.map(|folder| dir.join(folder)),
            reference_kinds: each_entry(kinds, |kind| Ok((kind.key.to_owned(), dir.join(kind.text()?))))?,
            targets: each_entry(targets, |entry| target(entry, &requirements))?,
            layers: each_entry(layers, |entry| layer(entry, &requirements))?,
            expectations: each(expect, expectation)?,
            requirements,
            dir,
        })
    }

    /// An error unless `name` is built in, declared, or the name of a target or layer.
    pub(crate) fn check_marker(&self, name: &str) -> Result<()> {
        let declared = self.markers.iter().chain(self.targets.iter().map(|target| &target.name));
        let declared = declared.chain(self.layers.iter().map(|layer| &layer.name));
        let known = marker::BUILT_IN.into_iter().chain(declared.map(String::as_str));
        if known.clone().any(|known| known == name) {
            return Ok(());
        }
        Err(Error::unknown("marker", name, known)
            .help("declare markers under `[markers]` in crosscheck.toml"))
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
        let message = format!("the pattern `{pattern}` of the layer `{}` matches no file", self.name);
        Err(Error::new(message).at(&self.place).help("patterns start at the folder of crosscheck.toml"))
    }
}

fn decode(bytes: &[u8]) -> Result<String> {
    let decoded = crosscheck_data::__private::encoding::decode(bytes, None);
    Ok(decoded.map_err(|error| Error::new(error.to_string()))?.text.into_owned())
}

fn find_requirement<'a>(requirements: &'a [Requirement], name: &str) -> Result<&'a Requirement> {
    let unknown = || Error::unknown("requirement", name, requirements.iter().map(|known| &known.name));
    requirements.iter().find(|known| known.name == name).ok_or_else(unknown)
}

fn marker_name(entry: Value<'_>) -> Result<String> {
    if marker::is_name(entry.key) {
        return Ok(entry.key.to_owned());
    }
    let error = entry.error(format!("`{}` cannot be named in a marker expression", entry.key));
    Err(error.help("use letters, digits, `_`, `-` and `.`, and none of the words `and`, `or`, `not`"))
}

/// The name of a target or layer, which is a marker too.
fn own_name(entry: Value<'_>) -> Result<String> {
    if entry.key == INDEPENDENT || marker::BUILT_IN.contains(&entry.key) {
        return Err(entry.error(format!("the name `{}` is built in; choose another", entry.key)));
    }
    marker_name(entry)
}

fn requirement(entry: Value<'_>) -> Result<Requirement> {
    let [command, env] = entry.fields(["command", "env"])?;
    if command.is_none() && env.is_none() {
        return Err(entry.error(format!("the requirement `{}` needs a `command` or an `env`", entry.key)));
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

fn layer(entry: Value<'_>, requirements: &[Requirement]) -> Result<Layer> {
    let [files, required, imports, forbid_files, terms] =
        entry.fields(["files", "requires", "forbid_imports", "forbid_files", "forbid_terms"])?;
    let pattern = |item: Value<'_>| FilePattern::new(item.text()?).map_err(|error| error.at(item.place()));
    let term = |item: Value<'_>| {
        let [term, within] = item.fields(["term", "in"])?;
        Ok(ForbiddenTerm { term: string(item.required("term", term)?)?, within: each(within, pattern)? })
    };
    Ok(Layer {
        name: own_name(entry)?,
        place: entry.place(),
        files: each(Some(entry.required("files", files)?), pattern)?,
        requires: requires(required, requirements)?,
        forbid_imports: each(imports, string)?,
        forbid_files: each(forbid_files, pattern)?,
        forbid_terms: each(terms, term)?,
    })
}

fn expectation(entry: Value<'_>) -> Result<Expectation> {
    const OUTCOMES: [(&str, Expected); 3] =
        [("fail", Expected::Fail), ("fail-sometimes", Expected::FailSometimes), ("skip", Expected::Skip)];
    let [binary, cases, outcome, reason, fails_with] =
        entry.fields(["binary", "cases", "outcome", "reason", "fails_with"])?;
    let (outcome, reason) = (entry.required("outcome", outcome)?, entry.required("reason", reason)?);
    let word = outcome.text()?;
    let unknown = || Error::unknown("outcome", word, OUTCOMES.map(|(name, _)| name)).at(outcome.place());
    if reason.text()?.trim().is_empty() {
        return Err(reason.error("`reason` is empty; say why the cases do not pass"));
    }
    if let Some(text) = fails_with {
        if text.text()?.trim().is_empty() {
            return Err(text.error("`fails_with` is empty; give a part of the failure's message"));
        }
        if word == "skip" {
            return Err(text.error("`fails_with` cannot go with the outcome `skip`, whose cases do not run"));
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
