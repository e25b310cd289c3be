//! The temporary folder of one run, which all its workers share.

use std::hash::{BuildHasher, RandomState};
use std::path::{Path, PathBuf};
use std::{fs, io};

use crosscheck_common::system;

use crate::support::folder;

const PREFIX: &str = "crosscheck-";
/// The extension of an empty file that stands beside each kept folder. Any process of the run may do the removing.
const KEPT: &str = "kept";

pub(crate) struct Scratch {
    /// Random, and the same in every process of the run.
    pub(crate) key: String,
    path: PathBuf,
}

impl Scratch {
    /// A worker passes the key that its parent made.
    pub(crate) fn new(key: Option<String>) -> Scratch {
        let key =
            key.unwrap_or_else(|| format!("{:016x}", RandomState::new().hash_one(system::process_id())));
        let path = system::temp_dir().join(format!("{PREFIX}{key}"));
        Scratch { path: std::path::absolute(&path).unwrap_or(path), key }
    }

    /// The folder, made on first use since most runs never need it.
    pub(crate) fn create(&self) -> io::Result<&Path> {
        let mut builder = fs::DirBuilder::new();
        #[cfg(unix)]
        std::os::unix::fs::DirBuilderExt::mode(&mut builder, 0o700);
        builder.recursive(true).create(&self.path).map(|()| self.path.as_path())
    }

    /// The folder of the run's first process. That of a child lies inside it.
    pub(crate) fn of_parent(&self) -> &Path {
        self.path.ancestors().nth(self.key.matches('/').count()).unwrap_or(&self.path)
    }

    /// Has the folder of this name outlast the run, and gives its path. `None` if there is none.
    pub(crate) fn keep(&self, name: &str) -> Option<PathBuf> {
        let path = self.path.join(name);
        (path.is_dir() && fs::write(path.with_extension(KEPT), "").is_ok()).then_some(path)
    }

    /// Removes all but what is kept.
    pub(crate) fn remove(&self) {
        let entries: Vec<PathBuf> =
            fs::read_dir(&self.path).into_iter().flatten().flatten().map(|it| it.path()).collect();
        let (kept, others): (Vec<PathBuf>, Vec<PathBuf>) =
            entries.into_iter().partition(|path| is_kept(path));
        if kept.is_empty() {
            return drop(folder::remove(&self.path));
        }
        for path in others {
            let _ = fs::remove_file(&path).or_else(|_| folder::remove(&path));
        }
    }
}

/// Removes a folder that an earlier run kept, and with its last one that run's own. Any other path is left alone.
pub(crate) fn remove_kept(path: &Path) {
    let is_ours =
        |run: &&Path| run.file_name().is_some_and(|name| name.to_string_lossy().starts_with(PREFIX));
    if let Some(run) = path.parent().filter(is_ours).filter(|_| is_kept(path)) {
        let _ = folder::remove(path);
        let _ = fs::remove_file(path.with_extension(KEPT));
        let _ = fs::remove_dir(run);
    }
}

/// It holds for the file that marks a folder, too.
fn is_kept(path: &Path) -> bool {
    path.with_extension(KEPT).is_file()
}
