//! `--format junit`: the document of `--junit`, as all that the run prints to stdout.

use std::fs::File;
use std::io::{self, BufWriter, Write};
use std::path::PathBuf;

use super::junit::Junit;
use super::output::unwritable;
use super::reporter::Reporter;
use super::summary::Summary;
use crate::protocol::event::Event;
use crate::settings::stages::ReportSettings;
use crate::support::error::Result;

pub(super) struct JunitStdout {
    out: BufWriter<Box<dyn Write>>,
    /// It writes to `path`, in the run's scratch folder.
    junit: Junit,
    path: PathBuf,
    /// What the document has no place for goes to stderr.
    summary: Summary,
}

impl JunitStdout {
    pub(super) fn new(settings: &ReportSettings, out: BufWriter<Box<dyn Write>>) -> Result<JunitStdout> {
        let scratch = settings
            .run
            .scratch
            .create()
            .map_err(|error| unwritable(&crosscheck_common::system::temp_dir(), error))?;
        let path = scratch.join("junit.xml");
        let mut summary = Summary::new(settings.style.durations);
        if let Some(seed) = settings.style.shuffle_seed {
            summary.note(&Event::Remark(format!("repeat this order with --shuffle-seed {seed}")));
        }
        Ok(JunitStdout { out, junit: Junit::new(&path, settings.part.clone())?, path, summary })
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
