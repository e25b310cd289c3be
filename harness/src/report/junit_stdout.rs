//! `--format junit`: the document of `--junit`, as all that the run prints to stdout.

use std::fs::File;
use std::io::{self, BufWriter, Write};
use std::path::PathBuf;

use super::junit::Junit;
use super::summary::Summary;
use super::{Reporter, part_of_suite, unwritable};
use crate::error::{Error, Result};
use crate::event::Event;
use crate::options::Settings;

pub(super) struct JunitStdout {
    out: BufWriter<Box<dyn Write>>,
    /// It writes to `path`, in the run's scratch folder.
    junit: Junit,
    path: PathBuf,
    /// What the document has no place for goes to stderr.
    summary: Summary,
}

impl JunitStdout {
    pub(super) fn new(settings: &Settings, out: BufWriter<Box<dyn Write>>) -> Result<JunitStdout> {
        let scratch = settings.scratch.create();
        let path = scratch
            .map_err(|error| Error::new(format!("cannot make a temporary folder: {error}")))?
            .join("junit.xml");
        let mut summary = Summary::new(settings.style.durations);
        if let Some(seed) = settings.style.shuffle_seed {
            summary.note(&Event::Remark(format!("repeat this order with --shuffle-seed {seed}")));
        }
        Ok(JunitStdout { out, junit: Junit::new(&path, part_of_suite(settings))?, path, summary })
    }
}

impl Reporter for JunitStdout {
    fn tell(&mut self, event: &Event) {
        self.summary.note(event);
        self.junit.tell(event);
    }

    fn close(&mut self) -> Result<()> {
        let _ = io::stderr().write_all(self.summary.text().as_bytes());
        self.junit.close()?;
        let mut document = File::open(&self.path).map_err(|error| unwritable(&self.path, error))?;
        // A closed pipe does not change the run's verdict.
        let _ = io::copy(&mut document, &mut self.out).and_then(|_| self.out.flush());
        Ok(())
    }
}
