//! The temporary folder of one run, which all its workers share.

use std::hash::{BuildHasher, RandomState};
use std::path::{Path, PathBuf};
use std::{env, fs, io, process};

pub(crate) struct Scratch {
    /// Random, and the same in every process of the run.
    pub(crate) key: String,
    path: PathBuf,
}

impl Scratch {
    /// A worker passes the key that its parent made.
    pub(crate) fn new(key: Option<String>) -> Scratch {
        let key = key.unwrap_or_else(|| format!("{:016x}", RandomState::new().hash_one(process::id())));
        let path = env::temp_dir().join(format!("crosscheck-{key}"));
        Scratch { path: std::path::absolute(&path).unwrap_or(path), key }
    }

    /// The folder, made on first use since most runs never need it.
    pub(crate) fn create(&self) -> io::Result<&Path> {
        let mut builder = fs::DirBuilder::new();
        #[cfg(unix)]
        std::os::unix::fs::DirBuilderExt::mode(&mut builder, 0o700);
        builder.recursive(true).create(&self.path).map(|()| self.path.as_path())
    }

    pub(crate) fn remove(&self) {
        let _ = crate::support::folder::remove(&self.path);
    }
}
