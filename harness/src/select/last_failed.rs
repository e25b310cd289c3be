//! The cases of one binary that failed when they last ran, each with the salt under which it did.

use std::collections::BTreeMap;
use std::fs;
use std::path::PathBuf;

use crate::options::Settings;

#[derive(Clone, Default, PartialEq)]
pub(crate) struct LastFailed(BTreeMap<String, String>);

impl LastFailed {
    /// The record is only a convenience, so one that cannot be read counts as empty.
    pub(crate) fn read(settings: &Settings) -> LastFailed {
        let bytes = fs::read(path(settings)).ok();
        LastFailed(bytes.and_then(|bytes| serde_json::from_slice(&bytes).ok()).unwrap_or_default())
    }

    /// `None` if no binary of the package has a failure to repeat.
    pub(super) fn to_repeat(settings: &Settings) -> Option<LastFailed> {
        fs::read_dir(path(settings).parent()?).ok()?.next().map(|_| LastFailed::read(settings))
    }

    pub(super) fn salt_of(&self, id: &str) -> Option<&str> {
        self.0.get(id).map(String::as_str)
    }

    pub(crate) fn note_failure(&mut self, id: &str, salt: &str) {
        self.0.insert(id.to_owned(), salt.to_owned());
    }

    pub(crate) fn forget(&mut self, id: &str) {
        if !self.0.is_empty() {
            self.0.remove(id);
        }
    }

    pub(crate) fn save(&self, settings: &Settings) {
        let path = path(settings);
        let _ = match serde_json::to_vec(&self.0) {
            Ok(bytes) if !self.0.is_empty() => {
                let _ = path.parent().map(fs::create_dir_all);
                crosscheck_data::__private::atomic::write(&path, bytes)
            }
            _ => fs::remove_file(path),
        };
    }
}

fn path(settings: &Settings) -> PathBuf {
    let package = &settings.package;
    package
        .state_dir
        .join("last-failed")
        .join(package.name)
        .join(format!("{}.json", package.suite().replace([':', '/'], ".")))
}
