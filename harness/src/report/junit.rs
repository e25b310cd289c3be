//! `--junit`: one `testsuite` for each binary, written to suit both Ant's schema and Jenkins's.

use std::fmt::Write;
use std::path::{Path, PathBuf};
use std::time::SystemTime;

use crosscheck_data::Timestamp;

use super::{Reporter, account, plain, prepare, update};
use crate::error::Result;
use crate::event::{CaseResult, Event, RunEnd, RunStart, Verdict};

const OPENING: &str = "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<testsuites>\n";
const CLOSING: &str = "</testsuites>\n";
const SUITE: &str = "  <testsuite id=\"";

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
            Verdict::Ignored(reason) => format!("<skipped message=\"{}\"/>", attribute(reason)),
            Verdict::FailedAsExpected(reason) => {
                format!("<skipped message=\"failed as expected: {}\"/>", attribute(reason))
            }
            Verdict::Failed(causes) => {
                let message: String =
                    causes.iter().take(1).flat_map(|cause| cause.message.chars()).take(1000).collect();
                format!(
                    "<failure type=\"failure\" message=\"{}\">{}</failure>",
                    attribute(&message),
                    text(&account(result))
                )
            }
        };
        _ = writeln!(self.cases, ">\n      {inside}\n    </testcase>");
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
            Event::RunStarted(start) => self.start = Some((start.clone(), SystemTime::now())),
            Event::CaseFinished(result) => self.add_case(result),
            Event::RunFinished(end) => self.end_suite(end),
            _ => {}
        }
    }

    fn close(&mut self) -> Result<()> {
        let name = |suite: &str| suite.split('"').nth(1).map(str::to_owned);
        update(&self.path, |old| {
            // Text is escaped, so in a file of ours these tags are only ever tags.
            let old = old.strip_prefix(OPENING).and_then(|old| old.strip_suffix(CLOSING)).unwrap_or_default();
            let old = old.split(SUITE).skip(1).filter_map(|suite| Some(suite.split_once("\" ")?.1));
            let others = old.filter(|suite| {
                self.keeps_others && self.suites.iter().all(|ours| name(ours) != name(suite))
            });
            let all = others.chain(self.suites.iter().map(String::as_str)).enumerate();
            all.fold(OPENING.to_owned(), |file, (id, suite)| file + &format!("{SUITE}{id}\" {suite}"))
                + CLOSING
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
    Timestamp::from_unix(seconds as i64, 0).to_string().replace(' ', "T")
}
