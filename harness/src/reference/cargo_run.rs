//! Tells which test binaries one `cargo test` started, so that they share their claims on references.
//!
//! Cargo gives a run no name, so its process stands for it. Without `/proc`, each binary is on its own.

use std::path::{Path, PathBuf};
use std::sync::OnceLock;
use std::{env, fs, process};

use crate::options::Settings;

/// The folder that the binaries of this `cargo test` share, if that is how this one was started.
pub(super) fn folder(settings: &Settings) -> Option<PathBuf> {
    static FOLDER: OnceLock<Option<PathBuf>> = OnceLock::new();
    let make = || {
        let (runs, name) = (settings.package.state_dir.join("claims"), name_of(cargo()?)?);
        remove_ended(&runs);
        fs::create_dir_all(runs.join(&name)).ok().map(|()| runs.join(name))
    };
    // nextest names its runs itself.
    FOLDER.get_or_init(|| settings.nextest.is_none().then(make).flatten()).clone()
}

/// The process that started this binary, if it is cargo.
fn cargo() -> Option<u32> {
    let (own, mut id) = (env::current_exe().ok()?, process::id());
    loop {
        id = status(id, 1)?.parse().ok()?;
        let program = fs::read_link(format!("/proc/{id}/exe")).ok()?;
        // A worker's parent is the same program.
        if program != own {
            return program.ends_with("cargo").then_some(id);
        }
    }
}

/// A process's id and start time: an id alone is used again.
fn name_of(id: u32) -> Option<String> {
    Some(format!("{id}-{}", status(id, 19)?))
}

/// A field of the process's status, counted from the one after its name.
fn status(id: u32, field: usize) -> Option<String> {
    let text = fs::read_to_string(format!("/proc/{id}/stat")).ok()?;
    text.rsplit_once(')')?.1.split_whitespace().nth(field).map(String::from)
}

fn remove_ended(runs: &Path) {
    for run in fs::read_dir(runs).into_iter().flatten().flatten() {
        let name = run.file_name().to_string_lossy().into_owned();
        if name.split('-').next().and_then(|id| name_of(id.parse().ok()?)) != Some(name) {
            let _ = fs::remove_dir_all(run.path());
        }
    }
}
