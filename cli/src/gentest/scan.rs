//! Lists the files in the places where a command may write.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::path::{Component, Path, PathBuf};

use anyhow::{Context, Result, ensure};
use crosscheck::__private::gentest::Stamp;

/// What tools keep for themselves. Like any folder with a `CACHEDIR.TAG`, it is tracked only if named.
const SKIPPED: [&str; 7] = [".git", ".hg", ".svn", ".jj", "__pycache__", "node_modules", "Cargo.lock"];

#[derive(Clone, Default)]
pub(super) struct Scan {
    pub(super) files: BTreeMap<PathBuf, Stamp>,
    pub(super) folders: BTreeSet<PathBuf>,
}

impl Scan {
    /// Lists all that is in or below `roots`, without following links to folders.
    pub(super) fn of(roots: Vec<PathBuf>, max_files: usize) -> Result<Scan> {
        let (mut scan, mut pending) = (Scan::default(), roots);
        while let Some(path) = pending.pop() {
            if let Some(stamp) = Stamp::of(&path) {
                scan.files.insert(path, stamp);
                ensure!(
                    scan.files.len() <= max_files,
                    "there are more than {max_files} files to track; raise --maxfiles, or start in a smaller folder"
                );
            } else if let Ok(entries) = fs::read_dir(&path)
                && scan.folders.insert(path)
            {
                for entry in entries.flatten() {
                    let (path, is_folder) = (entry.path(), entry.file_type().is_ok_and(|kind| kind.is_dir()));
                    let is_wanted =
                        if is_folder { !path.join("CACHEDIR.TAG").exists() } else { !path.is_dir() };
                    if is_wanted && !SKIPPED.iter().any(|name| entry.file_name() == *name) {
                        pending.push(path);
                    }
                }
            }
        }
        Ok(scan)
    }
}

/// The paths that a place on the command line means at present.
pub(super) fn expand(place: &str, cwd: &Path) -> Result<Vec<PathBuf>> {
    let plain = cwd.join(place);
    if plain.exists() {
        return Ok(vec![normal(&plain)]);
    }
    let pattern = Path::new(&glob::Pattern::escape(&cwd.to_string_lossy())).join(place);
    let paths =
        glob::glob(&pattern.to_string_lossy()).with_context(|| format!("malformed pattern `{place}`"))?;
    Ok(paths.flatten().map(|path| normal(&path)).collect())
}

/// `path` without `.` and `..`.
pub(super) fn normal(path: &Path) -> PathBuf {
    let mut normal = PathBuf::new();
    for part in path.components() {
        match part {
            Component::ParentDir => drop(normal.pop()),
            part => normal.push(part),
        }
    }
    normal
}
