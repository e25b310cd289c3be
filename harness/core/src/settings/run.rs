//! Which run this process belongs to. A run may have many processes: workers, nextest's, and one for each binary.

use std::path::{Path, PathBuf};
use std::sync::OnceLock;
use std::time::Duration;
use std::{fs, io};

use super::scratch::Scratch;
use crate::execute::platform;

pub(crate) struct Run {
    pub(crate) scratch: Scratch,
    /// nextest's id of the run, if it started this process.
    pub(crate) nextest: Option<String>,
    /// Set if a case of this binary started this process.
    pub(crate) child: Option<Child>,
    /// Holds a folder for each run that outlasts a process.
    runs: PathBuf,
    cargo: OnceLock<Option<String>>,
}

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Child {
    /// It runs the very case that started it.
    SameCase,
    OtherTest,
}

impl Run {
    pub(super) fn new(
        scratch: Scratch,
        nextest: Option<String>,
        child: Option<Child>,
        state_dir: &Path,
    ) -> Run {
        Run { scratch, nextest, child, runs: state_dir.join("runs"), cargo: OnceLock::new() }
    }

    /// The same in all binaries that one `cargo test` or nextest starts, and in no later run. Without either, it
    /// names the process that started this one, or this one where the system does not say.
    pub(crate) fn id(&self) -> String {
        let starter = || platform::starter().map(|starter| starter.name);
        self.nextest.clone().or_else(starter).unwrap_or_else(|| self.scratch.key.clone())
    }

    /// A folder that the processes of this binary share, nextest's too. It is made on first use.
    pub(crate) fn binary_dir(&self) -> io::Result<PathBuf> {
        match &self.nextest {
            Some(id) => self.lasting_dir(id),
            None => {
                let dir = self.scratch.create()?.join("run");
                fs::create_dir_all(&dir).map(|()| dir)
            }
        }
    }

    /// A folder that the other binaries of the run share too, where the system shows which those are.
    pub(crate) fn shared_dir(&self) -> io::Result<PathBuf> {
        let cargo = || platform::starter().filter(|starter| starter.cargo.is_some()).map(|cargo| cargo.name);
        match self.nextest.as_ref().or_else(|| self.cargo.get_or_init(cargo).as_ref()) {
            Some(id) => self.lasting_dir(id),
            None => self.binary_dir(),
        }
    }

    fn lasting_dir(&self, id: &str) -> io::Result<PathBuf> {
        let dir = self.runs.join(id);
        if !dir.exists() {
            remove_old_runs(&self.runs);
        }
        fs::create_dir_all(&dir).map(|()| dir)
    }
}

/// No process knows that it is the last of its run, so a later run tidies up.
fn remove_old_runs(runs: &Path) {
    for run in fs::read_dir(runs).into_iter().flatten().flatten() {
        let age = run.metadata().and_then(|run| run.modified()).ok().and_then(|time| time.elapsed().ok());
        if platform::has_ended(&run.file_name().to_string_lossy())
            || age.is_some_and(|age| age > Duration::from_secs(24 * 60 * 60))
        {
            let _ = fs::remove_dir_all(run.path());
        }
    }
}
