//! Edits that are taken back unless they are kept: after an error, a panic or Ctrl-C.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::{fs, io};

use anyhow::{Context, Result, ensure};
use crosscheck_common::atomic;
use signal_hook::consts::TERM_SIGNALS;

/// The new text of each file that changes.
pub(super) type Changes = BTreeMap<PathBuf, String>;

pub(super) struct Journal {
    /// `None` for a file that did not exist.
    originals: BTreeMap<PathBuf, Option<Vec<u8>>>,
    /// Those that a new file needed.
    new_folders: Vec<PathBuf>,
    lock_file: PathBuf,
    interrupted: Arc<AtomicBool>,
}

impl Journal {
    /// `lock_file` is cargo's to write, and ours to put back.
    pub(super) fn open(lock_file: &Path) -> Result<Journal> {
        let mut journal = Journal {
            originals: BTreeMap::new(),
            new_folders: Vec::new(),
            lock_file: lock_file.to_owned(),
            interrupted: Arc::default(),
        };
        for signal in TERM_SIGNALS {
            signal_hook::flag::register(*signal, Arc::clone(&journal.interrupted))?;
        }
        #[cfg(unix)]
        signal_hook::flag::register(signal_hook::consts::SIGHUP, Arc::clone(&journal.interrupted))?;
        journal.remember(lock_file)?;
        Ok(journal)
    }

    /// Makes these the only changes, besides cargo's.
    pub(super) fn apply(&mut self, changes: &Changes) -> Result<()> {
        for (path, original) in
            self.originals.iter().filter(|(path, _)| !changes.contains_key(*path) && **path != self.lock_file)
        {
            put(path, original.as_deref())?;
        }
        for (path, text) in changes {
            if let Some(folder) = path.parent().filter(|folder| !folder.exists()) {
                fs::create_dir(folder).with_context(|| format!("cannot make {}", folder.display()))?;
                self.new_folders.push(folder.to_owned());
            }
            self.remember(path)?;
            put(path, Some(text.as_bytes()))?;
        }
        Ok(())
    }

    pub(super) fn stop_if_interrupted(&self) -> Result<()> {
        ensure!(!self.interrupted.load(Ordering::Relaxed), "interrupted");
        Ok(())
    }

    pub(super) fn keep(mut self) {
        self.originals.clear();
    }

    fn remember(&mut self, path: &Path) -> Result<()> {
        if !self.originals.contains_key(path) {
            self.originals.insert(path.to_owned(), content(path)?);
        }
        Ok(())
    }
}

impl Drop for Journal {
    fn drop(&mut self) {
        for (path, original) in &self.originals {
            if let Err(error) = put(path, original.as_deref()) {
                note!("error: a change could not be taken back: {error:#}");
            }
        }
        // This fails for one that holds a file that was kept.
        self.new_folders.iter().for_each(|folder| drop(fs::remove_dir(folder)));
    }
}

fn content(path: &Path) -> Result<Option<Vec<u8>>> {
    match fs::read(path) {
        Err(error) if error.kind() == io::ErrorKind::NotFound => Ok(None),
        read => read.map(Some).with_context(|| format!("cannot read {}", path.display())),
    }
}

/// A file that is already right is left untouched, so that cargo does not build it again.
fn put(path: &Path, wanted: Option<&[u8]>) -> Result<()> {
    if content(path)?.as_deref() == wanted {
        return Ok(());
    }
    let written = match wanted {
        Some(bytes) => atomic::write(path, bytes),
        None => fs::remove_file(path),
    };
    written.with_context(|| format!("cannot write {}", path.display()))
}
