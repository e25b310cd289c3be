//! Paths and files, as references need them.

use std::fs::{self, File};
use std::io::{self, Read};
use std::path::{Component, Path, PathBuf};

use crosscheck_common::system::Canonical;
use crosscheck_common::{atomic, system};

use super::error::ReferenceError;
use super::name::fingerprint;
use crate::support::error::Result;

/// The deepest that folders may nest.
const MAX_DEPTH: usize = 100;

/// The content of a file, or `None` if there is none.
pub(super) fn read(path: &Path) -> io::Result<Option<Vec<u8>>> {
    match fs::read(path) {
        Err(error) if error.kind() == io::ErrorKind::NotFound => Ok(None),
        other => other.map(Some),
    }
}

/// Gives a file this content, atomically. `None` removes it, and the folders below `within` that this empties.
pub(super) fn put(path: &Path, content: Option<&[u8]>, within: &Path) -> io::Result<()> {
    let Some(content) = content else {
        fs::remove_file(path)?;
        let folders =
            path.ancestors().skip(1).take_while(|folder| *folder != within && folder.starts_with(within));
        let _ = folders.into_iter().try_for_each(fs::remove_dir);
        return Ok(());
    };
    path.parent().map_or(Ok(()), fs::create_dir_all)?;
    atomic::write(path, content)
}

/// Where an absolute path leads once links are followed. It need not exist.
pub(super) fn resolve(path: &Path) -> PathBuf {
    fn follow(path: &Path, links_left: usize) -> PathBuf {
        if let Ok(real) = path.canonical() {
            return real;
        }
        let Some((parent, last)) = path.parent().zip(path.components().next_back()) else {
            return path.into();
        };
        let mut parent = follow(parent, links_left);
        match (fs::read_link(path), last) {
            (Ok(target), _) if links_left > 0 => return follow(&parent.join(target), links_left - 1),
            (_, Component::ParentDir) => drop(parent.pop()),
            _ => parent.push(last),
        }
        parent
    }
    follow(path, 8)
}

/// A short name that stands for the place to which `path` leads.
pub(super) fn key(path: &Path) -> String {
    fingerprint(resolve(path).as_os_str().as_encoded_bytes())
}

/// Opens or creates a file, waits to be its only user, and reads it.
pub(super) fn lock(path: &Path) -> io::Result<(File, Vec<u8>)> {
    let mut file = system::lock_file(path)?;
    let mut content = Vec::new();
    system::lock(&file)?;
    file.read_to_end(&mut content)?;
    Ok((file, content))
}

/// Fails if both paths lead to the same file.
pub(super) fn refuse_one(actual: &Path, reference: &Path) -> Result<()> {
    if actual.canonical().is_ok_and(|actual| reference.canonical().is_ok_and(|it| it == actual)) {
        return Err(ReferenceError::OwnReference { actual: actual.to_owned() }.into());
    }
    Ok(())
}

/// `path` from `root` if it lies below it, as the compiler shows its own.
pub(super) fn shown(path: &Path, root: &Path) -> String {
    let below = path.strip_prefix(root).or_else(|_| path.strip_prefix(resolve(root)));
    below.map_or_else(|_| path.display().to_string(), system::with_slashes)
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Links {
    Follow,
    Skip,
}

/// The files in and below `folder`, relative to it.
pub(super) fn below(folder: &Path, links: Links) -> io::Result<Vec<PathBuf>> {
    let (mut files, mut pending) = (Vec::new(), vec![PathBuf::new()]);
    while let Some(inner) = pending.pop() {
        let refuse = |path: &Path, cause: &str| Err(io::Error::other(format!("{} {cause}", path.display())));
        if inner.components().count() > MAX_DEPTH {
            return refuse(&inner, &format!("is more than {MAX_DEPTH} folders deep"));
        }
        for entry in fs::read_dir(folder.join(&inner))? {
            let entry = entry?;
            let (path, mut kind) = (inner.join(entry.file_name()), entry.file_type()?);
            if kind.is_symlink() && links == Links::Follow {
                let Ok(target) = entry.path().canonical() else {
                    return refuse(&path, "is a broken link");
                };
                if inner.ancestors().any(|above| resolve(&folder.join(above)).starts_with(&target)) {
                    return refuse(&path, "is a link to a folder that holds it");
                }
                kind = target.metadata()?.file_type();
            }
            if kind.is_dir() {
                pending.push(path);
            } else if kind.is_file() {
                files.push(path);
            } else if links == Links::Follow {
                return refuse(&path, "is neither a file nor a folder");
            }
        }
    }
    Ok(files)
}
