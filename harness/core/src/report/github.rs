//! Under GitHub Actions, annotates failures at their file and line, within what GitHub shows.

use std::collections::HashSet;
use std::env;
use std::fs::File;
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use crosscheck_common::system::with_slashes;

use super::cause::{cause_of, fingerprint};
use super::reporter::Reporter;
use crate::protocol::event::{CaseResult, Event, Verdict};
use crate::support::text::{plain, shorten};

/// GitHub drops a step's further errors, and the rest of a longer one.
const MOST: usize = 10;
const LONGEST: usize = 4096;
const LONGEST_TITLE: usize = 255;

/// The fingerprint of a cause, and the line that makes the annotation.
type Annotation = (u64, String);

pub(super) struct Annotations {
    /// The workspace, to which the compiler's paths are relative, as seen from the repository.
    base: PathBuf,
    causes: HashSet<u64>,
    /// The first failure of each cause. Twice what can be shown, as other binaries may have shown some.
    firsts: Vec<Annotation>,
    repeats: Vec<Annotation>,
}

impl Annotations {
    pub(super) fn new(workspace: &Path) -> Annotations {
        let base =
            env::var_os("GITHUB_WORKSPACE").and_then(|repository| workspace.strip_prefix(repository).ok());
        let base = base.map(Path::to_owned).unwrap_or_default();
        Annotations { base, causes: HashSet::new(), firsts: Vec::new(), repeats: Vec::new() }
    }

    fn add(&mut self, result: &CaseResult) {
        let Some(cause) = cause_of(result).map(fingerprint) else { return };
        let list = if self.causes.insert(cause) { &mut self.firsts } else { &mut self.repeats };
        if list.len() < 2 * MOST {
            list.push((cause, line(&self.base, result)));
        }
    }

    fn print(&mut self) {
        let mut record = step_record();
        let earlier = record.as_mut().and_then(|file| io::read_to_string(file).ok()).unwrap_or_default();
        let earlier: Vec<u64> = earlier.lines().filter_map(|line| line.parse().ok()).collect();
        let (mut chosen, mut repeats): (Vec<_>, Vec<_>) =
            self.firsts.drain(..).partition(|(cause, _)| !earlier.contains(cause));
        repeats.append(&mut self.repeats);
        chosen.truncate(MOST.saturating_sub(earlier.len()));
        // Where binaries can share the step's annotations, repeats leave half of them for the causes of later ones.
        let room = if record.is_some() { MOST / 2 } else { MOST };
        repeats.truncate(room.saturating_sub(earlier.len() + chosen.len()));
        let mut text = String::from("\n");
        for (cause, line) in chosen.iter().chain(&repeats) {
            record.iter_mut().for_each(|file| drop(writeln!(file, "{cause}")));
            text += &format!("{line}\n");
        }
        let _ = io::stdout().write_all(text.as_bytes());
    }
}

/// A locked file with the cause of each annotation that this step of the workflow has had.
fn step_record() -> Option<File> {
    // GitHub gives each step its own output file.
    let name = format!("crosscheck-annotations-{:016x}", fingerprint(env::var_os("GITHUB_OUTPUT")?));
    let path = PathBuf::from(env::var_os("RUNNER_TEMP")?).join(name);
    let file = File::options().read(true).append(true).create(true).open(path).ok()?;
    file.lock().ok().map(|()| file)
}

fn line(base: &Path, result: &CaseResult) -> String {
    let causes = if let Verdict::Failed(causes) = &result.verdict { &causes[..] } else { &[] };
    // A panic inside a dependency has no line in the repository.
    let own = causes
        .iter()
        .filter_map(|cause| cause.place.as_ref())
        .find(|place| Path::new(&*place.file).is_relative());
    let place = own.unwrap_or(&result.place);
    let file = property(&with_slashes(base.join(&*place.file)));
    let title = property(&result.id[..result.id.floor_char_boundary(LONGEST_TITLE)]);
    let messages = causes.iter().map(|cause| plain(&cause.message)).chain(result.rerun.clone());
    let (message, mut limit) = (messages.collect::<Vec<_>>().join("\n"), LONGEST);
    loop {
        let line = format!(
            "::error file={file},line={},title={title}::{}",
            place.line,
            data(&shorten(&message, limit))
        );
        if line.len() < LONGEST || limit == 0 {
            return line;
        }
        limit = limit * 7 / 8;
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
            Event::CaseFinished(result) => self.add(result),
            Event::RunFinished(_) if !self.firsts.is_empty() => self.print(),
            _ => {}
        }
    }
}
