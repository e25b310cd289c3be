//! What a run ends with besides its failures: slowest cases, tables by target and layer, and remarks.

use std::cmp::Reverse;
use std::collections::{BTreeMap, BTreeSet, BinaryHeap};
use std::fmt::Write;
use std::time::Duration;

use crate::protocol::attachment::Warning;
use crate::protocol::event::{CaseResult, Event, Tally, Verdict};
use crate::settings::config::INDEPENDENT;

#[derive(Default)]
pub(crate) struct Summary {
    /// How many of the slowest cases to list.
    durations: usize,
    slowest: BinaryHeap<Reverse<(Duration, String)>>,
    targets: Table,
    layers: Table,
    remarks: Vec<String>,
    warnings: BTreeSet<String>,
}

#[derive(Default)]
struct Table {
    named: BTreeMap<String, Tally>,
    /// The cases that have no such name.
    rest: Tally,
}

impl Summary {
    pub(crate) fn new(durations: Option<usize>) -> Summary {
        let durations = durations.map_or(0, |count| if count == 0 { usize::MAX } else { count });
        Summary { durations, ..Summary::default() }
    }

    pub(crate) fn note(&mut self, event: &Event) {
        match event {
            Event::CaseFinished(result) => self.note_result(result),
            Event::Remark(remark) => self.remarks.push(remark.clone()),
            _ => {}
        }
    }

    pub(crate) fn note_result(&mut self, result: &CaseResult) {
        self.targets.add(result.target.as_ref(), &result.verdict);
        self.layers.add(result.layer.as_ref(), &result.verdict);
        if !result.attachments.is_empty() {
            self.warnings.extend(result.attachments.all().map(|Warning { text }| text));
        }
        if self.durations > 0 && !result.duration.is_zero() {
            self.slowest.push(Reverse((result.duration, result.id.to_string())));
            if self.slowest.len() > self.durations {
                self.slowest.pop();
            }
        }
    }

    /// Each part follows an empty line.
    pub(crate) fn text(&mut self) -> String {
        let mut text = String::new();
        if !self.slowest.is_empty() {
            text += "\nslowest cases:\n";
            for Reverse((duration, id)) in std::mem::take(&mut self.slowest).into_sorted_vec() {
                _ = writeln!(text, "{:>10.3}s  {id}", duration.as_secs_f64());
            }
        }
        text += &self.targets.text("target", INDEPENDENT);
        text += &self.layers.text("layer", "(none)");
        self.warnings.iter().for_each(|warning| _ = writeln!(text, "\nwarning: {warning}"));
        self.remarks.iter().for_each(|remark| _ = writeln!(text, "\nnote: {}", remark.trim_end()));
        text
    }
}

impl Table {
    fn add(&mut self, name: Option<&String>, verdict: &Verdict) {
        match name {
            Some(name) => self.named.entry(name.clone()).or_default().add(verdict),
            None => self.rest.add(verdict),
        }
    }

    fn text(&self, heading: &str, rest: &str) -> String {
        if self.named.is_empty() {
            return String::new();
        }
        let rest =
            Some((rest, &self.rest)).filter(|(_, tally)| tally.passed + tally.failed + tally.ignored > 0);
        let rows = self.named.iter().map(|(name, tally)| (name.as_str(), tally)).chain(rest);
        table(heading, rows.map(|(name, tally)| (name, *tally, "")))
    }
}

/// An empty line, then a row for each name, with a last word if it has one. Empty if there is no row.
pub(crate) fn table<'a>(
    heading: &str,
    rows: impl Iterator<Item = (&'a str, Tally, &'a str)> + Clone,
) -> String {
    let Some(width) = rows.clone().map(|(name, ..)| name.chars().count().max(heading.len())).max() else {
        return String::new();
    };
    let mut text = format!("\n{heading:width$}  passed  failed  ignored\n");
    for (name, Tally { passed, failed, ignored }, word) in rows {
        _ = writeln!(
            text,
            "{}",
            format!("{name:width$}  {passed:>6}  {failed:>6}  {ignored:>7}  {word}").trim_end()
        );
    }
    text
}
