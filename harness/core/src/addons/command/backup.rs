//! Moves files out of a command's way, and back. It deletes a file only if the same content stays in its place.

use std::io::{self, ErrorKind};
use std::path::{Component, Path, PathBuf};
use std::time::{SystemTime, UNIX_EPOCH};
use std::{fs, process};

use crate::support::bytes::find_all;

/// Which version of a file gets its place, where they differ. The others stay aside.
#[derive(Clone, Copy, PartialEq)]
pub enum Prefer {
    /// The first that was moved.
    Earliest,
    /// The one that is there, or else the last that was moved. But an earlier one with more lines may be a
    /// log that the command appends to, and wins.
    Latest,
}

/// Files that are out of the way. Dropping it puts them back.
pub struct Backup {
    folder: PathBuf,
    base: PathBuf,
    /// Each file's own path and its present one, in the order in which they were moved.
    held: Vec<(PathBuf, PathBuf)>,
    emptied: Vec<PathBuf>,
}

impl Backup {
    /// Holds files in a folder of its own below `state_dir`, under their paths from `base`.
    pub fn new(state_dir: &Path, base: &Path) -> Backup {
        let now = SystemTime::now().duration_since(UNIX_EPOCH).unwrap_or_default().as_micros();
        let folder = state_dir.join("set-aside").join(format!("{now}-{}", process::id()));
        Backup { folder, base: base.to_owned(), held: Vec::new(), emptied: Vec::new() }
    }

    /// Where the files are held.
    pub fn folder(&self) -> &Path {
        &self.folder
    }

    /// Moves a file or link away until `put_back`, if it exists.
    pub fn take(&mut self, path: &Path) -> io::Result<()> {
        match path.symlink_metadata() {
            Ok(found) if found.is_dir() => Err(io::Error::other(format!("{} is a folder", path.display()))),
            Ok(_) => self.store(path).map(|stored| self.held.push((path.to_owned(), stored))),
            Err(_) => Ok(()),
        }
    }

    /// Like `take`, but leaves a copy in its place.
    pub fn take_original(&mut self, path: &Path) -> io::Result<()> {
        let stored = self.store(path)?;
        self.held.push((path.to_owned(), stored.clone()));
        copy(&stored, path)
    }

    /// Removes a folder until `put_back`, if it is empty.
    pub fn take_folder(&mut self, path: &Path) {
        if fs::remove_dir(path).is_ok() {
            self.emptied.push(path.to_owned());
        }
    }

    /// Moves a file away for good, and says where to.
    pub fn store(&self, path: &Path) -> io::Result<PathBuf> {
        let parts = path.strip_prefix(&self.base).unwrap_or(path).components();
        let name: PathBuf = parts.filter(|part| matches!(part, Component::Normal(_))).collect();
        let mut versions = (1..).map(|version: u32| self.folder.join(version.to_string()).join(&name));
        let stored =
            versions.find(|path| path.symlink_metadata().is_err()).expect("there is no end of numbers");
        match relocate(path, &stored) {
            Ok(()) => Ok(stored),
            Err(error) => Err(io::Error::other(format!("cannot move {} aside: {error}", path.display()))),
        }
    }

    /// Returns the paths of which a version stays aside.
    pub fn put_back(&mut self, prefer: Prefer) -> Vec<PathBuf> {
        let mut left = Vec::new();
        while let Some((path, stored)) = self.held.pop() {
            let is_free = if path.symlink_metadata().is_err() || same_content(&path, &stored) {
                true
            } else if !path.is_dir() && (prefer == Prefer::Earliest || lines(&stored) > lines(&path)) {
                self.store(&path).map(|_| left.push(path.clone())).is_ok()
            } else {
                // Had the command overwritten a private file, that would have stayed private.
                if let (Ok(old), Ok(new)) = (stored.symlink_metadata(), path.symlink_metadata())
                    && old.is_file()
                    && new.is_file()
                {
                    let _ = fs::set_permissions(&path, old.permissions());
                }
                false
            };
            if is_free && relocate(&stored, &path).is_ok() {
                let folders =
                    stored.ancestors().skip(1).take_while(|folder| folder.starts_with(&self.folder));
                folders.for_each(|folder| drop(fs::remove_dir(folder)));
            } else {
                left.push(path);
            }
        }
        self.emptied.drain(..).for_each(|folder| drop(fs::create_dir_all(folder)));
        left
    }
}

impl Drop for Backup {
    fn drop(&mut self) {
        self.put_back(Prefer::Latest);
    }
}

/// The number of lines in a text file, and 0 for anything else.
fn lines(path: &Path) -> usize {
    let text = path.is_file().then(|| fs::read(path).ok()).flatten().filter(|bytes| !bytes.contains(&0));
    text.map_or(0, |bytes| find_all(&bytes, b"\n").count())
}

fn same_content(one: &Path, other: &Path) -> bool {
    if one.is_symlink() || other.is_symlink() {
        return matches!((one.read_link(), other.read_link()), (Ok(one), Ok(other)) if one == other);
    }
    one.is_file() && matches!((fs::read(one), fs::read(other)), (Ok(one), Ok(other)) if one == other)
}

/// Renames a file or link, also to another file system.
fn relocate(from: &Path, to: &Path) -> io::Result<()> {
    fs::create_dir_all(to.parent().unwrap_or(to))?;
    match fs::rename(from, to) {
        Err(error) if error.kind() == ErrorKind::CrossesDevices => {
            copy(from, to).and_then(|()| fs::remove_file(from))
        }
        other => other,
    }
}

fn copy(from: &Path, to: &Path) -> io::Result<()> {
    let _ = fs::remove_file(to);
    #[cfg(unix)]
    if let Ok(target) = from.read_link() {
        return std::os::unix::fs::symlink(target, to);
    }
    fs::copy(from, to)?;
    let _ = from.metadata().and_then(|old| fs::File::open(to)?.set_modified(old.modified()?));
    Ok(())
}
