//! A folder that lasts as long as its case.

use std::borrow::Borrow;
use std::ops::Deref;
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicU64, Ordering};
use std::{fs, process};

use crate::settings::run::Run;

/// An empty folder for one case, and the type of the `tmp_dir` fixture. It derefs to [`Path`].
///
/// The folder is removed when this is dropped, or at the end of the run if the case crashed.
#[derive(Debug)]
pub struct TmpDir(PathBuf);

impl TmpDir {
    pub(crate) fn new(run: &Run) -> TmpDir {
        static MADE: AtomicU64 = AtomicU64::new(0);
        let name = format!("{}-{}", process::id(), MADE.fetch_add(1, Ordering::Relaxed));
        let path = run.scratch.create().map(|scratch| scratch.join(name));
        let made = path.and_then(|path| fs::create_dir(&path).map(|()| path));
        TmpDir(made.unwrap_or_else(|error| panic!("cannot make a temporary folder: {error}")))
    }
}

impl Deref for TmpDir {
    type Target = Path;

    fn deref(&self) -> &Path {
        &self.0
    }
}

impl AsRef<Path> for TmpDir {
    fn as_ref(&self) -> &Path {
        self
    }
}

impl Borrow<Path> for TmpDir {
    fn borrow(&self) -> &Path {
        self
    }
}

impl Drop for TmpDir {
    fn drop(&mut self) {
        // The test may have removed it already.
        let _ = crate::support::folder::remove(&self.0);
    }
}
