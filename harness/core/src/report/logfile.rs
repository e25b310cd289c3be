//! `--logfile`: a line for each case, as libtest words it.

use std::fs::File;
use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};

use super::output::{prepare, unwritable};
use super::reporter::Reporter;
use crate::plan::case::Case;
use crate::protocol::event::{Event, Verdict};
use crate::settings::stages::ReportSettings;
use crate::settings::style::Style;
use crate::support::error::Result;

/// It grows as the run goes, so that it can be followed, and is of use after a run that was killed.
pub(super) struct Logfile {
    path: PathBuf,
    timed: bool,
    /// The first failure to write stays until the end.
    file: io::Result<BufWriter<File>>,
}

impl Logfile {
    pub(super) fn new(path: &Path, style: Style) -> Result<Logfile> {
        prepare(path)?;
        let file = File::create(path).map_err(|error| unwritable(path, error))?;
        Ok(Logfile { path: path.to_owned(), timed: style.report_time, file: Ok(BufWriter::new(file)) })
    }

    fn attempt(&mut self, write: impl FnOnce(&mut BufWriter<File>) -> io::Result<()>) {
        if let Ok(Err(error)) = self.file.as_mut().map(write) {
            self.file = Err(error);
        }
    }
}

impl Reporter for Logfile {
    fn tell(&mut self, event: &Event) {
        let Event::CaseFinished(result) = event else { return };
        let (word, ran) = match &result.verdict {
            Verdict::Passed => ("ok".to_owned(), true),
            Verdict::Failed(_) => ("failed".to_owned(), true),
            Verdict::Ignored(reason) if reason.is_empty() => ("ignored".to_owned(), false),
            Verdict::Ignored(reason) => (format!("ignored: {reason}"), false),
            Verdict::FailedAsExpected(reason) => (format!("ignored: failed as expected: {reason}"), false),
        };
        let time = if ran && self.timed {
            format!(" <{:.3}s>", result.duration.as_secs_f64())
        } else {
            String::new()
        };
        self.attempt(|file| writeln!(file, "{} {}{time}", word.replace(['\n', '\r'], " "), result.id));
    }

    fn flush(&mut self) {
        self.attempt(Write::flush);
    }

    fn close(&mut self) -> Result<()> {
        self.flush();
        self.file.as_ref().map(drop).map_err(|error| unwritable(&self.path, error.kind().into()))
    }
}

/// What `--list` writes to the log, if there is one.
pub(crate) fn log_listing(settings: &ReportSettings, cases: &[Case]) -> Result<()> {
    let Some(path) = &settings.logfile else { return Ok(()) };
    let mut log = Logfile::new(path, settings.style)?;
    log.attempt(|file| cases.iter().try_for_each(|case| writeln!(file, "test {}", case.id)));
    log.close()
}
