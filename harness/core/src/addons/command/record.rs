//! Runs a command in the first case that asks, and keeps the result where every process of the run finds it.

use std::collections::BTreeMap;
use std::fs::{self, File};
use std::hash::{BuildHasher, BuildHasherDefault, DefaultHasher};
use std::path::{Path, PathBuf};
use std::{env, io};

use crosscheck_common::json::{FromJson, ToJson};
use crosscheck_common::json_struct;
use crosscheck_common::system::Canonical;

use super::execute::{NESTED, execute};
use super::mask::Masks;
use super::outputs::Outputs;
use crate::settings::package::Package;

pub(super) const STDOUT: &str = "stdout";
pub(super) const STDERR: &str = "stderr";

/// A command, and all that bears on its result.
#[derive(Default, Hash)]
pub(super) struct Job {
    pub(super) command: String,
    pub(super) dir: PathBuf,
    pub(super) outputs: Outputs,
    pub(super) mask_user: bool,
    pub(super) mask_host: bool,
}

#[derive(Debug)]
pub(super) struct Record {
    pub(super) dir: PathBuf,
    pub(super) status: i32,
    /// The copies of the files, by the name or pattern that found them.
    pub(super) files: BTreeMap<String, Vec<PathBuf>>,
}
json_struct!(Record { dir, status, files });

impl Job {
    pub(super) fn once(&self, run_dir: &Path, package: &Package) -> io::Result<Record> {
        let key = BuildHasherDefault::<DefaultHasher>::new().hash_one((self, package.binary()));
        let dir = run_dir.join(format!("command-{key:016x}"));
        let _first = lock(&dir.with_extension("lock"))?;
        let saved = dir.join("record.json");
        if !dir.exists() {
            // Other test binaries may run beside this one, with commands that write the same files.
            let shares_files = !self.outputs.is_empty() && env::var_os(NESTED).is_none();
            fs::create_dir_all(&package.state_dir)?;
            let _alone = shares_files.then(|| lock(&package.state_dir.join("command.lock"))).transpose()?;
            fs::create_dir(&dir)?;
            let result = self.record(&dir, &package.state_dir).map_err(|error| error.to_string());
            fs::write(&saved, result.to_json())?;
        }
        let stopped = |_| io::Error::other("the case that ran it was stopped before it ended");
        let result: Result<Record, String> = FromJson::from_json_bytes(&fs::read(saved).map_err(stopped)?)?;
        result.map_err(io::Error::other)
    }

    fn record(&self, dir: &Path, state_dir: &Path) -> io::Result<Record> {
        let (cwd, tmp) = (self.dir.canonical()?, dir.join("tmp"));
        fs::create_dir(&tmp)?;
        let mut watch = self.outputs.watch(&cwd, &tmp, state_dir)?;
        let mut finished = execute(&self.command, &cwd, &tmp)?;
        if watch.clear_doubtful()? {
            crate::support::folder::remove(&tmp).and_then(|()| fs::create_dir(&tmp))?;
            finished = execute(&self.command, &cwd, &tmp)?;
        }

        let masks = Masks::new(&cwd, &tmp);
        let masks = if self.mask_user { masks.user() } else { masks };
        let masks = if self.mask_host { masks.host() } else { masks };
        fs::write(dir.join(STDOUT), masks.apply(&finished.stdout))?;
        fs::write(dir.join(STDERR), masks.apply(&finished.stderr))?;
        let mut files = BTreeMap::new();
        for (name, paths) in watch.written()? {
            let read = |path: PathBuf| Ok((masks.apply(&fs::read(&path)?), path));
            let mut contents = paths.into_iter().map(read).collect::<io::Result<Vec<_>>>()?;
            contents.sort();
            let mut copies = Vec::new();
            for (content, path) in contents {
                let folder = dir.join(format!("{}-{}", files.len(), copies.len()));
                let copy = folder.join(path.file_name().unwrap_or_default());
                fs::create_dir(folder).and_then(|()| fs::write(&copy, content))?;
                watch.tidy(name, &path);
                copies.push(copy);
            }
            files.insert(name.to_owned(), copies);
        }
        drop(watch);
        let _ = crate::support::folder::remove(&tmp);
        Ok(Record { dir: dir.to_owned(), status: finished.status, files })
    }
}

/// Waits for a lock that lasts until the file is dropped or its process ends.
fn lock(path: &Path) -> io::Result<File> {
    let file = crosscheck_common::system::lock_file(path)?;
    file.lock().map(|()| file)
}
