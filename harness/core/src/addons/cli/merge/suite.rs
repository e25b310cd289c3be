//! The results of one target, from our own records or from another harness.

use std::collections::HashMap;
use std::fmt;
use std::time::Duration;

use crosscheck_common::json_struct;

use crate::protocol::event::{CaseResult, Event, RunEnd, RunStart, Tally, Verdict};
use crate::protocol::libtest::{Ending, Plain};
use crate::support::shell::quote;
use crate::support::text::shorten;

/// No merged report shows more of one case's output.
const LONGEST_OUTPUT: usize = 64 << 10;

/// Names a target within its workspace.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Label {
    pub(super) package: String,
    /// `lib`, `bin`, `test`, `example`, `bench` or `doc`; empty for cargo itself.
    kind: String,
    name: String,
}

#[derive(Default)]
pub struct Suite {
    pub(super) label: Label,
    pub(super) cases: Vec<CaseResult>,
    /// `None` unless the harness is ours.
    salt: Option<String>,
    remarks: Vec<String>,
    duration: Duration,
    /// The place of each id among the cases.
    places: HashMap<String, usize>,
}

json_struct!(Label { package, kind, name });
json_struct!(Suite { label, cases, salt, remarks, duration }..Suite::default());

impl Label {
    pub fn new(package: &str, kind: &str, name: &str) -> Label {
        Label { package: package.to_owned(), kind: kind.to_owned(), name: name.to_owned() }
    }

    /// From within, an example looks like a binary, and a benchmark like a test.
    pub(super) fn recorded_as(&self) -> String {
        Label { kind: self.kind.replace("example", "bin").replace("bench", "test"), ..self.clone() }
            .to_string()
    }

    fn rerun(&self, test: &str) -> Option<String> {
        let Label { package, kind, name } = self;
        let selector = match kind.as_str() {
            "" => return None,
            "lib" | "doc" => format!("--{kind}"),
            _ => format!("--{kind} {name}"),
        };
        // rustdoc splits a filter at its spaces, so the item's name is as near as one gets.
        let filter = match test.split_once(" - ").filter(|_| kind == "doc") {
            _ if test.starts_with('(') => String::new(),
            Some((file, item)) => format!(
                " -- {}",
                quote(item.split(' ').next().filter(|item| !item.starts_with('(')).unwrap_or(file))
            ),
            None => format!(" -- --exact {} --include-ignored", quote(test)),
        };
        Some(format!("cargo test -p {package} {selector}{filter}"))
    }
}

impl fmt::Display for Label {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Label { package, kind, name } = self;
        match kind.as_str() {
            "" | "lib" => write!(f, "{package}"),
            "test" => write!(f, "{package}::{name}"),
            _ => write!(f, "{package}::{kind}/{name}"),
        }
    }
}

impl Suite {
    pub fn new(label: Label) -> Suite {
        Suite { label, ..Suite::default() }
    }

    pub(super) fn recorded(start: RunStart) -> Suite {
        Suite { salt: Some(start.salt), ..Suite::default() }
    }

    pub(super) fn labelled(self, label: &Label) -> Suite {
        Suite { label: label.clone(), ..self }
    }

    pub fn is_recorded(&self) -> bool {
        self.salt.is_some()
    }

    pub fn failed(&self) -> usize {
        self.tally().failed
    }

    /// The runner has the last word on whether a case failed: it sees kills, and may try a case again.
    pub fn add(&mut self, Plain { name, ending, output, duration }: Plain) {
        if let Some(known) = self.places.get(&name).map(|place| &mut self.cases[*place]) {
            if ending == Ending::Passed && known.verdict.is_failure() {
                (known.verdict, known.rerun) = (Verdict::Passed, None);
            }
            if ending != Ending::Failed || known.verdict.is_failure() {
                return;
            }
        }
        let verdict = match ending {
            Ending::Passed => Verdict::Passed,
            Ending::Failed => Verdict::failed(panic_message(&output).unwrap_or("the test failed")),
            Ending::Ignored(reason) => Verdict::Ignored(reason),
        };
        self.duration += duration;
        self.put(self.case(name, verdict, output, duration));
    }

    /// Adds a failure that belongs to no test.
    pub fn fail(&mut self, name: &str, message: &str, output: &str) {
        self.put(self.case(name.to_owned(), Verdict::failed(message), output.to_owned(), Duration::ZERO));
    }

    pub(super) fn tell(&mut self, event: Event) {
        match event {
            Event::CaseFinished(result) => self.put(result),
            Event::Remark(remark) if !self.remarks.contains(&remark) => self.remarks.push(remark),
            Event::RunFinished(end) => self.duration += end.duration,
            _ => {}
        }
    }

    pub(super) fn merge(&mut self, other: Suite) {
        // The places are not saved.
        self.places =
            self.cases.iter().enumerate().map(|(place, case)| (case.id.to_string(), place)).collect();
        self.salt = self.salt.take().or(other.salt);
        self.duration += other.duration;
        other.cases.into_iter().for_each(|case| self.put(case));
        other.remarks.into_iter().for_each(|remark| self.tell(Event::Remark(remark)));
    }

    pub(super) fn tally(&self) -> Tally {
        tally(self.cases.iter())
    }

    /// The events of one process that ran all these cases.
    pub(super) fn events(&self) -> impl Iterator<Item = Event> {
        let start = RunStart {
            package: self.label.package.clone(),
            binary: self.label.name.clone(),
            suite: self.label.to_string(),
            cases: self.cases.len(),
            salt: self.salt.clone().unwrap_or_default(),
            sender: None,
        };
        let end = RunEnd { tally: self.tally(), duration: self.duration, ..RunEnd::default() };
        let results = self.cases.iter().cloned().map(Event::CaseFinished);
        let remarks = self.remarks.iter().cloned().map(Event::Remark);
        [Event::RunStarted(start)].into_iter().chain(results).chain(remarks).chain([Event::RunFinished(end)])
    }

    fn case(&self, id: String, verdict: Verdict, output: String, duration: Duration) -> CaseResult {
        let rerun = self.label.rerun(&id).filter(|_| verdict.is_failure());
        CaseResult {
            test_len: id.len(),
            id: id.into(),
            verdict,
            duration,
            output,
            rerun,
            ..CaseResult::default()
        }
    }

    fn put(&mut self, mut result: CaseResult) {
        if result.output.len() > LONGEST_OUTPUT {
            result.output = shorten(&result.output, LONGEST_OUTPUT).into_owned();
        }
        let weight =
            |case: &CaseResult| (case.verdict.is_failure(), !matches!(case.verdict, Verdict::Ignored(_)));
        match self.places.get(&*result.id) {
            Some(&place) if weight(&result) > weight(&self.cases[place]) => self.cases[place] = result,
            Some(_) => {}
            None => {
                self.places.insert(result.id.to_string(), self.cases.len());
                self.cases.push(result);
            }
        }
    }
}

pub(super) fn tally<'a>(cases: impl Iterator<Item = &'a CaseResult>) -> Tally {
    let mut tally = Tally::default();
    cases.for_each(|case| tally.add(&case.verdict));
    tally
}

fn panic_message(output: &str) -> Option<&str> {
    output.lines().skip_while(|line| !line.contains(" panicked at ")).nth(1)
}
