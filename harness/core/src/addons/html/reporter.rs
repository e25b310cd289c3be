//! Gathers the events of each binary, and saves them in the page.

use std::mem;
use std::path::{Path, PathBuf};
use std::time::SystemTime;

use crosscheck_common::json::ToJson;

use super::file;
use super::part::Part;
use crate::protocol::event::Event;
use crate::report::output::{prepare, unwritable};
use crate::report::reporter::Reporter;
use crate::settings::run::Run;
use crate::support::error::{Error, Result};

/// It takes the events of one binary, or of several one after another.
pub(crate) struct Html {
    path: PathBuf,
    /// The same in all processes that share the page.
    run: String,
    /// Whether other processes report on the same binary.
    is_share: bool,
    part: Option<Part>,
    failure: Option<Error>,
}

impl Html {
    /// One that shares the page with the other processes of `run`.
    pub(super) fn new(path: &Path, run: &Run) -> Result<Html> {
        Ok(Html { run: run.id(), is_share: run.nextest.is_some(), ..Html::alone(path)? })
    }

    /// The only writer, which keeps nothing of the old file.
    pub(crate) fn alone(path: &Path) -> Result<Html> {
        prepare(path)?;
        let run = format!("{:?}", SystemTime::now());
        Ok(Html { path: path.to_owned(), run, is_share: false, part: None, failure: None })
    }

    fn save(&mut self) {
        let Some(part) = &self.part else { return };
        let save = if self.is_share { file::append } else { file::replace };
        let saved = save(&self.path, &self.run, &part.suite, &part.to_json());
        self.failure = self.failure.take().or(saved.err().map(|error| unwritable(&self.path, error)));
    }
}

impl Reporter for Html {
    fn tell(&mut self, event: &Event) {
        match (event, &mut self.part) {
            (Event::RunStarted(start), _) => {
                self.save();
                self.part = Some(Part::new(start));
                // If this process is killed, the page must not go on showing an earlier run as this one.
                if !self.is_share {
                    self.save();
                }
            }
            (Event::CaseFinished(result), Some(part)) => part.add(result),
            (Event::Remark(remark), Some(part)) => part.remarks.push(remark.clone()),
            (Event::RunFinished(end), Some(part)) => part.finish(end),
            _ => {}
        }
    }

    fn close(&mut self) -> Result<()> {
        self.save();
        self.part = None;
        mem::take(&mut self.failure).map_or(Ok(()), Err)
    }
}
