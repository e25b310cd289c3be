//! Under GitHub Actions, annotates each failure at its file and line.

use std::env;
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use super::{Reporter, plain};
use crate::event::{CaseResult, Event, Verdict};

/// GitHub shows no more for one job.
const MOST: usize = 50;

pub(super) struct Annotations {
    /// The workspace, to which the compiler's paths are relative, as seen from the repository.
    base: PathBuf,
    lines: Vec<String>,
}

impl Annotations {
    pub(super) fn new(workspace: &Path) -> Annotations {
        let base =
            env::var_os("GITHUB_WORKSPACE").and_then(|repository| workspace.strip_prefix(repository).ok());
        Annotations { base: base.map(Path::to_owned).unwrap_or_default(), lines: Vec::new() }
    }

    fn annotate(&mut self, result: &CaseResult) {
        let Verdict::Failed(causes) = &result.verdict else { return };
        // A panic inside a dependency has no line in the repository.
        let own = causes
            .iter()
            .filter_map(|cause| cause.place.as_ref())
            .find(|place| Path::new(&*place.file).is_relative());
        let place = own.unwrap_or(&result.place);
        let messages = causes.iter().map(|cause| plain(&cause.message)).chain(result.rerun.clone());
        let message = data(&messages.collect::<Vec<_>>().join("\n"));
        let (file, title) = (property(&self.base.join(&*place.file).to_string_lossy()), property(&result.id));
        self.lines.push(format!("::error file={file},line={},title={title}::{message}", place.line));
    }
}

fn data(text: &str) -> String {
    text.replace('%', "%25").replace('\r', "%0D").replace('\n', "%0A")
}

fn property(text: &str) -> String {
    data(text).replace(':', "%3A").replace(',', "%2C")
}

impl Reporter for Annotations {
    fn tell(&mut self, event: &Event) {
        match event {
            Event::CaseFinished(result) if self.lines.len() < MOST => self.annotate(result),
            Event::RunFinished(_) if !self.lines.is_empty() => {
                drop(writeln!(io::stdout(), "\n{}", self.lines.join("\n")))
            }
            _ => {}
        }
    }
}
