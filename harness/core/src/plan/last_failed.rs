//! The cases of one binary that failed when they last ran, each with the salt under which it did.

use std::collections::{BTreeMap, BTreeSet, HashMap};
use std::fs;
use std::path::{Path, PathBuf};

use crosscheck_common::json::{FromJson, ToJson};

use super::case::Case;
use super::targets::{Place, id_in};
use crate::settings::stages::PlanSettings;

/// Starts the key of a *peer*: a case that a failure on another target was compared with.
const PEER: &str = "peer ";

/// Salts, by the id of a failure or the key of a peer.
type Record = BTreeMap<String, String>;

/// The record, as a run changes it.
pub(crate) struct LastFailed {
    as_read: Record,
    record: Record,
    /// The stems whose targets disagreed in this run, with the salt.
    disputed: HashMap<String, String>,
}

impl LastFailed {
    /// `gone` are the failures that this run stands in for.
    pub(crate) fn read(settings: &PlanSettings, gone: &[String]) -> LastFailed {
        let as_read = read(settings);
        let mut record = as_read.clone();
        gone.iter().for_each(|id| drop(record.remove(id)));
        LastFailed { as_read, record, disputed: HashMap::new() }
    }

    pub(crate) fn note_failure(&mut self, id: &str, salt: &str) {
        self.record.insert(id.to_owned(), salt.to_owned());
    }

    /// The failure cannot be repeated without the case's other targets.
    pub(crate) fn note_dispute(&mut self, case: &Case, salt: &str) {
        self.disputed.insert(case.stem().to_owned(), salt.to_owned());
    }

    pub(crate) fn note_pass(&mut self, case: &Case) {
        // With fewer targets than it disagreed with, a pass shows nothing.
        if !self.record.is_empty()
            && starting(&self.record, &format!("{PEER}{}@", case.stem())).count()
                <= case.running_targets.into()
        {
            self.forget(&case.id);
        }
    }

    pub(crate) fn forget(&mut self, id: &str) {
        self.record.remove(id);
    }

    pub(crate) fn save(&mut self, settings: &PlanSettings, cases: &[Case]) {
        // nextest's processes would overwrite each other's record, and a child its parent's.
        if settings.run.nextest.is_some() || settings.run.child.is_some() {
            return;
        }
        if !settings.filter.narrows() {
            of_lost_binaries(settings).iter().for_each(|path| drop(fs::remove_file(path)));
        }
        self.update_peers(cases);
        if self.record == self.as_read {
            return;
        }
        let path = path(settings);
        let _ = if self.record.is_empty() {
            fs::remove_file(path)
        } else {
            let _ = path.parent().map(fs::create_dir_all);
            crosscheck_common::atomic::write(&path, self.record.to_json())
        };
    }

    fn update_peers(&mut self, cases: &[Case]) {
        let is_needed = |key: &str| {
            let stem = key[PEER.len()..].split('@').next().unwrap_or_default();
            !self.disputed.contains_key(stem) && starting(&self.record, &format!("{stem}@")).next().is_some()
        };
        let old: Vec<String> =
            starting(&self.record, PEER).map(|(key, _)| key).filter(|key| !is_needed(key)).cloned().collect();
        old.iter().for_each(|key| drop(self.record.remove(key)));
        if self.disputed.is_empty() {
            return;
        }
        for case in cases.iter().filter(|case| case.settled().is_none()) {
            if let Some(salt) = self.disputed.get(case.stem()) {
                self.record.insert(format!("{PEER}{}", case.id), salt.clone());
            }
        }
    }
}

/// The record, as `--last-failed` selects by it.
pub(super) struct ToRepeat {
    record: Record,
    /// The failures for which no case has been found so far.
    missing: BTreeSet<String>,
}

impl ToRepeat {
    /// `None` if no binary of the package has a failure to repeat.
    pub(super) fn read(settings: &PlanSettings) -> Option<ToRepeat> {
        let _any = fs::read_dir(path(settings).parent()?).ok()?.next()?;
        let record = read(settings);
        let mut missing: BTreeSet<String> =
            record.keys().filter(|key| !key.starts_with(PEER)).cloned().collect();
        missing.extend(
            of_lost_binaries(settings)
                .iter()
                .filter_map(|path| Some(path.file_stem()?.to_str()?.replace("..", "::"))),
        );
        if record.is_empty() && path(settings).exists() {
            missing.insert("(an unreadable record)".to_owned());
        }
        Some(ToRepeat { record, missing })
    }

    /// The salt of a case that failed, or is a peer of one that did.
    pub(super) fn salt_of(&self, id: &str) -> Option<&str> {
        self.record.get(id).or_else(|| self.record.get(&format!("{PEER}{id}"))).map(String::as_str)
    }

    /// Whether a failure lies below the stem of a generator that cannot make its cases now.
    pub(super) fn has_failure_below(&mut self, stem: &str) -> bool {
        let start = format!("{stem}::");
        starting(&self.record, &start).map(|(id, _)| self.missing.remove(id)).count() > 0
    }

    /// Adds to the `places` of a case those that repeating it takes, of all that are `possible`.
    pub(super) fn add_places(
        &mut self,
        settings: &PlanSettings,
        stem: &str,
        possible: Vec<Place>,
        places: &mut Vec<Place>,
    ) {
        let chosen = settings.filter.targets.is_some() || settings.filter.standalone.is_some();
        let failed = |place: &Place| self.record.contains_key(&*id_in(stem, *place));
        let is_repeated = if chosen { places.iter().any(failed) } else { possible.iter().any(failed) };
        for place in possible {
            let id = id_in(stem, place);
            self.missing.remove(&*id);
            let is_needed = self.record.contains_key(&format!("{PEER}{id}"))
                || (!chosen && self.record.contains_key(&*id));
            let is_there = || places.iter().any(|other| id_in(stem, *other) == id);
            if is_repeated && is_needed && place.is_some() && !is_there() {
                places.push(place);
            }
        }
    }

    /// The failures that no case has answered for.
    pub(super) fn gone(&self) -> Vec<String> {
        self.missing.iter().cloned().collect()
    }
}

fn starting<'a>(record: &'a Record, start: &'a str) -> impl Iterator<Item = (&'a String, &'a String)> {
    record.range(start.to_owned()..).take_while(move |(key, _)| key.starts_with(start))
}

fn read(settings: &PlanSettings) -> Record {
    let bytes = fs::read(path(settings)).ok();
    bytes.and_then(|bytes| Record::from_json_bytes(&bytes).ok()).unwrap_or_default()
}

/// The records of test targets that the manifest no longer names. One with `harness = false` must be there.
fn of_lost_binaries(settings: &PlanSettings) -> Vec<PathBuf> {
    let own = path(settings);
    let is_lost = |path: &Path| {
        let (_, binary) = path.file_name()?.to_str()?.strip_suffix(".json")?.split_once("..")?;
        Some(!settings.package.manifest().has_target(binary.strip_prefix("bin.").unwrap_or(binary)))
    };
    let files = own.parent().and_then(|dir| fs::read_dir(dir).ok()).into_iter().flatten().flatten();
    files.map(|file| file.path()).filter(|path| *path != own && is_lost(path) == Some(true)).collect()
}

fn path(settings: &PlanSettings) -> PathBuf {
    let package = &settings.package;
    package
        .state_dir
        .join("last-failed")
        .join(package.name)
        .join(format!("{}.json", package.suite().replace([':', '/'], ".")))
}
