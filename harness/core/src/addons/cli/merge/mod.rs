//! Merges the results of binaries, of nextest's processes and of shards, and tells them to the reporters again.

mod records;
mod saved;
mod suite;

use std::fmt::Write;
use std::io::{self};
use std::path::Path;

use crosscheck_common::count;

use crate::addons::html::reporter::Html;
use crate::protocol::event::Tally;
use crate::report::junit::Junit;
use crate::report::record;
use crate::report::reporter::{Reporter, Reporters};
use crate::report::summary::{Summary, table};

pub use self::records::Records;
pub use self::suite::{Label, Suite};
pub use crate::protocol::libtest::{Ending, Plain};

/// Names the folder in which each process records its events.
pub const VARIABLE: &str = record::VARIABLE;

/// How many failures the summary names.
const MOST_FAILURES: usize = 30;

/// The results of any number of targets, in the order in which they ran.
#[derive(Default)]
pub struct Results {
    suites: Vec<Suite>,
}

impl Results {
    /// A case that is there already counts once, by its worst verdict.
    pub fn add(&mut self, suite: Suite) {
        match self.suites.iter_mut().find(|known| known.label == suite.label) {
            Some(known) => known.merge(suite),
            None => self.suites.push(suite),
        }
    }

    /// Adds the results of a layer's run. Cases that know of no layer get this one.
    pub fn add_layer(&mut self, layer: &str, results: Results) {
        for mut suite in results.suites {
            for case in &mut suite.cases {
                case.layer.get_or_insert_with(|| layer.to_owned());
            }
            self.add(suite);
        }
    }

    pub fn failed(&self) -> usize {
        self.tally().failed
    }

    /// Whether a case's id starts so.
    pub fn has(&self, start: &str) -> bool {
        self.suites.iter().flat_map(|suite| &suite.cases).any(|case| case.id.starts_with(start))
    }

    pub fn packages(&self) -> impl Iterator<Item = &str> {
        self.suites.iter().map(|suite| suite.label.package.as_str())
    }

    /// The failures, tables by target and layer, and a row for each binary that ran a test.
    pub fn summary(&self, durations: Option<usize>) -> String {
        let mut summary = Summary::new(durations);
        self.suites.iter().flat_map(|suite| &suite.cases).for_each(|case| summary.note_result(case));
        let rows: Vec<_> = self
            .suites
            .iter()
            .filter(|suite| !suite.cases.is_empty())
            .map(|suite| (suite.label.to_string(), suite.tally()))
            .collect();
        let binaries = table("binary", rows.iter().map(|(name, tally)| (name.as_str(), *tally, "")));
        self.failures() + &summary.text() + &binaries + &self.closing_line()
    }

    /// The failures, and a row for each layer with its verdict.
    pub fn summary_by_layer(&self, verdicts: &[(&str, &str)]) -> String {
        let rows = verdicts.iter().map(|(layer, verdict)| {
            let cases = self
                .suites
                .iter()
                .flat_map(|suite| &suite.cases)
                .filter(|case| case.layer.as_deref() == Some(layer));
            (*layer, suite::tally(cases), *verdict)
        });
        self.failures() + &table("layer", rows) + &self.closing_line()
    }

    /// Each report replaces the old file whole, so that no earlier result is left in it.
    pub fn write_reports(&self, junit: Option<&Path>, html: Option<&Path>) -> io::Result<()> {
        let write = || {
            let mut reporters: Vec<Box<dyn Reporter>> = Vec::new();
            if let Some(path) = junit {
                reporters.push(Box::new(Junit::new(path, None)?.alone()));
            }
            if let Some(path) = html {
                reporters.push(Box::new(Html::alone(path)?));
            }
            let mut reporters = Reporters(reporters);
            if !reporters.0.is_empty() {
                self.suites.iter().flat_map(Suite::events).for_each(|event| reporters.tell(&event));
            }
            reporters.close()
        };
        write().map_err(io::Error::from)
    }

    fn tally(&self) -> Tally {
        suite::tally(self.suites.iter().flat_map(|suite| &suite.cases))
    }

    fn failures(&self) -> String {
        let all =
            self.suites.iter().flat_map(|suite| suite.cases.iter().map(move |case| (&suite.label, case)));
        let mut text = String::new();
        for (label, case) in all.filter(|(_, case)| case.verdict.is_failure()).take(MOST_FAILURES) {
            _ = writeln!(text, "    {label}: {}", case.id);
            case.rerun.iter().for_each(|rerun| _ = writeln!(text, "        {rerun}"));
        }
        if let Some(more) = self.failed().checked_sub(MOST_FAILURES).filter(|more| *more > 0) {
            _ = writeln!(text, "    and {}", count(more, "other"));
        }
        if text.is_empty() { text } else { format!("\nall failures:\n{text}") }
    }

    /// Not libtest's wording, which tools would add to the binaries' own lines.
    fn closing_line(&self) -> String {
        let Tally { passed, failed, ignored } = self.tally();
        let verdict = if failed == 0 { "ok" } else { "FAILED" };
        let none = if passed + failed + ignored == 0 { "; no test was selected" } else { "" };
        format!("\nsummary: {verdict}. {passed} passed; {failed} failed; {ignored} ignored{none}\n")
    }
}
