//! `--junit`: one `testsuite` for each binary, written to suit both Ant's schema and Jenkins's.

use std::fmt::Write;
use std::path::{Path, PathBuf};
use std::time::SystemTime;

use crosscheck_common::calendar;

use super::account::account;
use super::output::{prepare, update};
use super::reporter::Reporter;
use crate::protocol::event::{CaseResult, Event, RunEnd, RunStart, Tally, Verdict};
use crate::support::error::Result;
use crate::support::text::{plain, shorten};

const OPENING: &str = "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<testsuites>\n";
const CLOSING: &str = "</testsuites>\n";
const SUITE: &str = "  <testsuite id=\"";

/// The most bytes of one failure's text, before it is escaped. libxml2 refuses a text of 10 MB, and Jenkins
/// holds a whole report in memory.
const TEXT_LIMIT: usize = 64 << 10;
/// The same once a suite's cases take [`BUDGET`] bytes, and the limit of a reason for skipping.
const SHORT_TEXT_LIMIT: usize = 2 << 10;
const BUDGET: usize = 8 << 20;

pub(crate) struct Junit {
    path: PathBuf,
    part: Option<String>,
    start: Option<(RunStart, SystemTime)>,
    cases: String,
    /// Each from its name on, since ids depend on the other suites of the file.
    suites: Vec<String>,
    keeps_others: bool,
}

impl Junit {
    /// The suites of other binaries, or of other `part`s of this one, stay in the file.
    pub(crate) fn new(path: &Path, part: Option<String>) -> Result<Junit> {
        prepare(path)?;
        Ok(Junit {
            path: path.to_owned(),
            part,
            start: None,
            cases: String::new(),
            suites: Vec::new(),
            keeps_others: true,
        })
    }

    /// Keeps nothing of the old file.
    pub(crate) fn alone(self) -> Junit {
        Junit { keeps_others: false, ..self }
    }

    fn add_case(&mut self, result: &CaseResult) {
        let class = attribute(self.start.as_ref().map_or("", |(start, _)| &start.suite));
        let (name, time) = (attribute(&result.id), result.duration.as_secs_f64());
        _ = write!(self.cases, "    <testcase name=\"{name}\" classname=\"{class}\" time=\"{time:.6}\"");
        let inside = match &result.verdict {
            Verdict::Passed => return self.cases.push_str("/>\n"),
            Verdict::Ignored(reason) => {
                format!("<skipped message=\"{}\"/>", attribute(&shorten(reason, SHORT_TEXT_LIMIT)))
            }
            Verdict::FailedAsExpected(reason) => {
                format!(
                    "<skipped message=\"failed as expected: {}\"/>",
                    attribute(&shorten(reason, SHORT_TEXT_LIMIT))
                )
            }
            Verdict::Failed(causes) => {
                let message: String =
                    causes.iter().take(1).flat_map(|cause| cause.message.chars()).take(1000).collect();
                let limit = if self.cases.len() < BUDGET { TEXT_LIMIT } else { SHORT_TEXT_LIMIT };
                format!(
                    "<failure type=\"failure\" message=\"{}\">{}</failure>",
                    attribute(&message),
                    text(&shorten(&account(result), limit))
                )
            }
        };
        _ = writeln!(self.cases, ">\n      {inside}\n    </testcase>");
    }

    /// Until the run ends, the file holds a failure. If the process is killed, it then shows neither an earlier
    /// run's passes nor a suite that lacks the case which hung.
    fn mark_unfinished(&mut self, start: &RunStart) {
        const ID: &str = "(unfinished)";
        self.start = Some((start.clone(), SystemTime::now()));
        let verdict = Verdict::failed("the run was killed, crashed, or is still going");
        self.add_case(&CaseResult { id: ID.into(), verdict, ..CaseResult::default() });
        self.end_suite(&RunEnd { tally: Tally { failed: 1, ..Tally::default() }, ..RunEnd::default() });
        // The last write reports its own failure.
        let _ = self.close();
        self.suites.clear();
    }

    fn end_suite(&mut self, RunEnd { tally, duration, .. }: &RunEnd) {
        let Some((start, when)) = self.start.take() else { return };
        let name = self.part.iter().fold(start.suite, |suite, part| format!("{suite} ({part})"));
        let (name, package, salt) = (attribute(&name), attribute(&start.package), attribute(&start.salt));
        self.suites.push(format!(
            "name=\"{name}\" package=\"{package}\" hostname=\"localhost\" timestamp=\"{}\" tests=\"{}\" failures=\"{}\" \
             errors=\"0\" skipped=\"{}\" time=\"{:.3}\">\n    \
             <properties><property name=\"salt\" value=\"{salt}\"/></properties>\n{}    \
             <system-out/>\n    <system-err/>\n  </testsuite>\n",
            timestamp(when),
            tally.passed + tally.failed + tally.ignored,
            tally.failed,
            tally.ignored,
            duration.as_secs_f64(),
            std::mem::take(&mut self.cases),
        ));
    }
}

impl Reporter for Junit {
    fn tell(&mut self, event: &Event) {
        match event {
            Event::RunStarted(start) => {
                // A pipe or a device would keep both versions.
                if self.keeps_others && (self.path.is_file() || !self.path.exists()) {
                    self.mark_unfinished(start);
                }
                self.start = Some((start.clone(), SystemTime::now()));
            }
            Event::CaseFinished(result) => self.add_case(result),
            Event::RunFinished(end) => self.end_suite(end),
            _ => {}
        }
    }

    fn close(&mut self) -> Result<()> {
        let name = |suite: &str| suite.split('"').nth(1).map(str::to_owned);
        update(&self.path, |old, file| {
            // Text is escaped, so in a file of ours these tags are only ever tags.
            let old = old.strip_prefix(OPENING).and_then(|old| old.strip_suffix(CLOSING)).unwrap_or_default();
            let old = old.split(SUITE).skip(1).filter_map(|suite| Some(suite.split_once("\" ")?.1));
            let others = old.filter(|suite| {
                self.keeps_others && self.suites.iter().all(|ours| name(ours) != name(suite))
            });
            file.write_all(OPENING.as_bytes())?;
            for (id, suite) in others.chain(self.suites.iter().map(String::as_str)).enumerate() {
                write!(file, "{SUITE}{id}\" {suite}")?;
            }
            file.write_all(CLOSING.as_bytes())
        })
    }
}

/// What XML cannot hold at all is written as Rust would escape it.
fn text(raw: &str) -> String {
    let mut escaped = String::with_capacity(raw.len());
    for letter in plain(raw).chars() {
        match letter {
            '&' => escaped.push_str("&amp;"),
            '<' => escaped.push_str("&lt;"),
            '>' => escaped.push_str("&gt;"),
            '\r' => escaped.push_str("&#13;"),
            '\t' | '\n' | ' '..='\u{fffd}' | '\u{10000}'.. => escaped.push(letter),
            _ => escaped.extend(letter.escape_unicode()),
        }
    }
    escaped
}

fn attribute(raw: &str) -> String {
    text(raw).replace('"', "&quot;").replace('\n', "&#10;").replace('\t', "&#9;")
}

/// In UTC, without the zone, which Ant's schema forbids.
fn timestamp(when: SystemTime) -> String {
    let seconds = when.duration_since(SystemTime::UNIX_EPOCH).unwrap_or_default().as_secs();
    let (year, month, day) = calendar::date_of((seconds / 86_400) as i64);
    let (hour, minute, second) = (seconds / 3600 % 24, seconds / 60 % 60, seconds % 60);
    format!("{year:04}-{month:02}-{day:02}T{hour:02}:{minute:02}:{second:02}")
}
