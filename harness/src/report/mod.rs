//! Turns events into text and files. A reporter reads events, and nothing else of the run.

mod backtrace;
mod cause;
mod failures;
mod github;
mod html;
mod json;
mod junit;
mod junit_stdout;
mod list;
mod logfile;
pub(crate) mod record;
#[doc(hidden)]
pub mod replay;
mod spool;
mod summary;
mod terminal;

use std::env;
use std::fs::{self, File};
use std::hash::{DefaultHasher, Hash, Hasher};
use std::io::{self, BufWriter, Write};
use std::path::Path;

use crosscheck_data::__private::atomic::AtomicFile;

pub(crate) use self::list::list;
pub(crate) use self::logfile::log_listing;
use crate::error::{Error, Result};
use crate::event::{CaseResult, Event, Verdict};
use crate::options::{Format, Settings};
use crate::text::plain;

pub(crate) trait Reporter {
    fn tell(&mut self, event: &Event);

    /// The run is about to wait, so what was told should be seen.
    fn flush(&mut self) {}

    /// Writes its file, after the last event.
    fn close(&mut self) -> Result<()> {
        Ok(())
    }
}

pub(crate) struct Reporters(pub(crate) Vec<Box<dyn Reporter>>);

impl Reporters {
    pub(crate) fn tell(&mut self, event: &Event) {
        if matches!(event, Event::RunFinished(_)) {
            self.flush();
        }
        for reporter in &mut self.0 {
            reporter.tell(event);
        }
    }

    pub(crate) fn flush(&mut self) {
        self.0.iter_mut().for_each(|reporter| reporter.flush());
    }

    /// One that fails does not keep the others from writing.
    pub(crate) fn close(&mut self) -> Result<()> {
        self.flush();
        let closed: Vec<Result<()>> = self.0.iter_mut().map(|reporter| reporter.close()).collect();
        closed.into_iter().collect()
    }
}

/// Those that the settings ask for. `stdout` is given where the usual one has been redirected.
pub(crate) fn reporters(settings: &Settings, stdout: Option<File>) -> Result<Reporters> {
    let mut all: Vec<Box<dyn Reporter>> = Vec::new();
    if env::var("GITHUB_ACTIONS").is_ok_and(|value| value == "true") && settings.child.is_none() {
        all.push(Box::new(github::Annotations::new(&settings.package.root)));
    }
    all.push(match settings.style.format {
        Format::Json => Box::new(json::Json::new(buffered(stdout), settings.style)),
        Format::Junit => Box::new(junit_stdout::JunitStdout::new(settings, buffered(stdout))?),
        Format::Pretty | Format::Terse => {
            Box::new(terminal::Terminal::new(settings.style, settings.capture && !settings.in_process))
        }
    });
    if let Some(path) = &settings.logfile {
        all.push(Box::new(logfile::Logfile::new(path, settings.style)?));
    }
    if let Some(path) = &settings.junit {
        all.push(Box::new(junit::Junit::new(path, part_of_suite(settings))?));
    }
    if let Some(path) = &settings.html {
        all.push(Box::new(html::Html::new(path, settings.nextest.as_deref())?));
    }
    if let Some(dir) = env::var_os(record::VARIABLE).filter(|dir| !dir.is_empty() && settings.child.is_none())
    {
        all.push(Box::new(record::Record::new(Path::new(&dir), &settings.scratch.key)?));
    }
    Ok(Reporters(all))
}

/// Where several processes each run a part of one binary, what tells this one from the others.
fn part_of_suite(settings: &Settings) -> Option<String> {
    let shard = settings.filter.shard.map(|shard| format!("shard {}/{}", shard.number, shard.count));
    settings.nextest.as_ref().map(|_| settings.filter.names.join(" ")).or(shard)
}

fn buffered(stdout: Option<File>) -> BufWriter<Box<dyn Write>> {
    BufWriter::new(stdout.map_or_else(|| Box::new(io::stdout()) as Box<dyn Write>, |file| Box::new(file)))
}

/// Makes the folder of a report, so that a wrong path shows before the run and not after it.
fn prepare(path: &Path) -> Result<()> {
    if path.is_dir() {
        return Err(unwritable(path, io::ErrorKind::IsADirectory.into()));
    }
    path.parent().map_or(Ok(()), fs::create_dir_all).map_err(|error| unwritable(path, error))
}

/// Replaces a report by what `merge` writes, given the old one, while no other process does.
fn update(path: &Path, merge: impl FnOnce(&str, &mut dyn Write) -> io::Result<()>) -> Result<()> {
    // The file itself is replaced, so a lock on it would not last.
    let _lock = path.parent().and_then(|dir| File::open(dir).ok()).inspect(|dir| drop(dir.lock()));
    let old = if path.is_file() { fs::read_to_string(path).unwrap_or_default() } else { String::new() };
    let written =
        AtomicFile::create(path).and_then(|mut file| merge(&old, &mut file).and_then(|()| file.commit()));
    written.map_err(|error| unwritable(path, error))
}

fn unwritable(path: &Path, error: io::Error) -> Error {
    Error::new(format!("cannot write the report: {error}")).at(path.display())
}

/// All that there is to say of a case: its output, each cause that the output lacks, and how to rerun it.
fn account(result: &CaseResult) -> String {
    let mut text = result.output.clone();
    if !text.is_empty() && !text.ends_with('\n') {
        text.push('\n');
    }
    let Verdict::Failed(causes) = &result.verdict else { return text };
    for cause in causes {
        match &cause.place {
            Some(place)
                if result.output.contains(&format!("panicked at {place}:"))
                    && result.output.contains(&cause.message) => {}
            Some(place) => text += &format!("error at {place}: {}\n", cause.message),
            None if cause.message.starts_with("Error: ") => text += &format!("{}\n", cause.message),
            None => text += &format!("error: {}\n", cause.message),
        }
    }
    result.rerun.iter().fold(text, |text, rerun| format!("{text}rerun: {rerun}\n"))
}

/// The first failure to write to stdout. A reader such as `head` may close the pipe, which is none.
#[derive(Default)]
struct StdoutError(Option<io::Error>);

impl StdoutError {
    fn note(&mut self, written: io::Result<()>) {
        if let (Err(error), None) = (written, &self.0) {
            self.0 = Some(error).filter(|error| error.kind() != io::ErrorKind::BrokenPipe);
        }
    }

    fn take(&mut self) -> Result<()> {
        self.0.take().map_or(Ok(()), |error| Err(unwritable(Path::new("stdout"), error)))
    }
}

/// The same in all binaries of one build.
fn fingerprint(value: impl Hash) -> u64 {
    let mut hasher = DefaultHasher::new();
    value.hash(&mut hasher);
    hasher.finish()
}
