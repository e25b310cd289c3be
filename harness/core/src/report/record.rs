//! Saves a process's events, one JSON value a line, so that `cargo crosscheck` can merge several runs.

use std::fs::File;
use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};

use crosscheck_common::json::ToJson;

use super::output::{prepare, unwritable};
use super::reporter::Reporter;
use crate::protocol::event::Event;
use crate::support::error::Result;

/// Names the folder.
pub(crate) const VARIABLE: &str = "CROSSCHECK_RECORD";

pub(super) struct Record {
    path: PathBuf,
    /// The first failure to write stays until the end.
    file: io::Result<BufWriter<File>>,
}

impl Record {
    /// `key` differs for each process.
    pub(super) fn new(dir: &Path, key: &str) -> Result<Record> {
        let path = dir.join(format!("{key}.jsonl"));
        prepare(&path)?;
        let file = File::create(&path).map_err(|error| unwritable(&path, error))?;
        Ok(Record { path, file: Ok(BufWriter::new(file)) })
    }

    fn attempt(&mut self, write: impl FnOnce(&mut BufWriter<File>) -> io::Result<()>) {
        if let Ok(Err(error)) = self.file.as_mut().map(write) {
            self.file = Err(error);
        }
    }
}

impl Reporter for Record {
    fn tell(&mut self, event: &Event) {
        self.attempt(|file| writeln!(file, "{}", event.to_json()));
    }

    fn flush(&mut self) {
        self.attempt(Write::flush);
    }

    fn close(&mut self) -> Result<()> {
        self.file.as_ref().map(drop).map_err(|error| unwritable(&self.path, error.kind().into()))
    }
}
