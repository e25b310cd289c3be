//! `--html`: one page with the results as data, and a script that shows them.

mod file;
mod part;

use std::mem;
use std::path::{Path, PathBuf};
use std::time::SystemTime;

use self::part::Part;
use super::{Reporter, prepare, unwritable};
use crate::error::{Error, Result};
use crate::event::Event;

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
    /// `nextest` is the id of nextest's run, if that started this process.
    pub(crate) fn new(path: &Path, nextest: Option<&str>) -> Result<Html> {
        prepare(path)?;
        let run = nextest.map_or_else(file::cargo_run, str::to_owned);
        Ok(Html { path: path.to_owned(), run, is_share: nextest.is_some(), part: None, failure: None })
    }

    /// Makes this the only writer, so that nothing of the old file is kept.
    pub(crate) fn alone(self) -> Html {
        Html { run: format!("{:?}", SystemTime::now()), ..self }
    }

    fn save(&mut self) {
        let Some(part) = &self.part else { return };
        let save = if self.is_share { file::append } else { file::replace };
        let saved = serde_json::to_string(part)
            .map_err(Into::into)
            .and_then(|json| save(&self.path, &self.run, &part.suite, &json));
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
