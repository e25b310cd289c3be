//! Keeps the `tmp_dir` of a failed case, until that case next runs.
//!
//! The folder stays where it is, so that the paths in the case's messages still lead to it. A file in the target
//! folder says where that is.

use std::collections::HashSet;
use std::ffi::OsString;
use std::fs;
use std::path::PathBuf;

use crosscheck_common::atomic;
use crosscheck_common::json::{FromJson, ToJson};

use crate::define::fixture::builtin::TMP_DIR;
use crate::define::{seed, tmp_dir};
use crate::plan::case::Case;
use crate::protocol::evidence::KeptDir;
use crate::settings::run::Run;
use crate::settings::scratch;
use crate::settings::stages::CaseSettings;

/// A case has more than one folder only if it runs several times under one salt.
const MOST_TRIED: usize = 256;

pub(super) struct KeptDirs {
    run: &'static Run,
    records: PathBuf,
    /// The names of those that earlier runs wrote.
    earlier: HashSet<OsString>,
}

impl KeptDirs {
    pub(super) fn read(CaseSettings { package, run, .. }: &CaseSettings) -> KeptDirs {
        let records = package.state_dir.join("kept").join(name(&package.suite()));
        // A child's case is its parent's, which is not over.
        let earlier = fs::read_dir(&records).into_iter().flatten().flatten().filter(|_| run.child.is_none());
        KeptDirs { run, earlier: earlier.map(|record| record.file_name()).collect(), records }
    }

    /// Removes what the case's last run left.
    pub(super) fn remove_earlier(&mut self, case: &Case) {
        if !self.earlier.is_empty() && self.earlier.remove(&OsString::from(name(&case.id))) {
            let record = self.records.join(name(&case.id));
            if let Some(kept) = fs::read(&record).ok().and_then(|json| KeptDir::from_json_bytes(&json).ok()) {
                scratch::remove_kept(&kept.path);
            }
            let _ = fs::remove_file(record);
        }
    }

    /// For a case that failed under this salt. `None` if it left no folder.
    pub(super) fn keep(&self, case: &Case, salt: &str) -> Option<KeptDir> {
        if self.run.child.is_some() || !case.test.graph().nodes.iter().any(|node| node.is(&TMP_DIR)) {
            return None;
        }
        let path =
            tmp_dir::names(&case.id, salt).take(MOST_TRIED).find_map(|name| self.run.scratch.keep(&name))?;
        let kept = KeptDir { path };
        // Without the record, the folder is still of use, and the system clears it in time.
        let _ = fs::create_dir_all(&self.records)
            .and_then(|()| atomic::write(self.records.join(name(&case.id)), kept.to_json().as_bytes()));
        Some(kept)
    }
}

/// A file name for any text.
fn name(text: &str) -> String {
    format!("{:016x}", seed::derive("kept", "", text))
}
