//! How a run with failures ends: a line for each cause, with its count, and one command that repeats it.

use std::collections::{BTreeMap, HashMap};
use std::fmt::Write;

use super::cause::{CauseKey, cause_of, headline, subject};
use crate::protocol::difference::clip;
use crate::protocol::event::{CaseResult, Verdict};

/// The most characters of a message on its line.
const HEADLINE: usize = 120;
/// The most subjects that a cause names.
const SUBJECTS: usize = 12;

#[derive(Default)]
pub(super) struct ByCause(HashMap<CauseKey, Line>);

/// All but the counts are of the case with the least id, so that they do not depend on the workers' speed.
#[derive(Default)]
struct Line {
    count: usize,
    /// How many of the cases each subject has.
    subjects: BTreeMap<String, usize>,
    id: String,
    text: String,
    rerun: Option<String>,
}

impl ByCause {
    /// Returns how many cases have failed with this one's cause.
    pub(super) fn add(&mut self, result: &CaseResult) -> usize {
        let (Some(key), Verdict::Failed(causes)) = (cause_of(result), &result.verdict) else { return 0 };
        let line = self.0.entry(key).or_default();
        if line.count == 0 || *result.id < *line.id {
            let place = causes[0].place.as_ref().map(|place| format!("{place}: ")).unwrap_or_default();
            line.text = place + &clip(&headline(&causes[0].message), HEADLINE, 0);
            (line.id, line.rerun) = (result.id.to_string(), result.rerun.clone());
        }
        if let Some(subject) = subject(&causes[0].message) {
            *line.subjects.entry(subject).or_default() += 1;
        }
        line.count += 1;
        line.count
    }

    /// The commonest cause first, after an empty line.
    pub(super) fn text(&self) -> String {
        let mut lines: Vec<&Line> = self.0.values().collect();
        lines.sort_by_key(|line| (std::cmp::Reverse(line.count), &line.id));
        let Some(width) = lines.first().map(|line| line.count.to_string().len()) else {
            return String::new();
        };
        let mut all = "\nfailures by cause:\n".to_owned();
        for Line { count, subjects, text, rerun, .. } in lines {
            _ = writeln!(all, "  {count:>width$} × {text}");
            if !subjects.is_empty() {
                _ = writeln!(all, "  {:width$}   in {}", "", commonest(subjects));
            }
            rerun.iter().for_each(|rerun| _ = writeln!(all, "  {:width$}   {rerun}", ""));
        }
        all
    }
}

fn commonest(subjects: &BTreeMap<String, usize>) -> String {
    let mut all = Vec::from_iter(subjects);
    all.sort_by_key(|(_, count)| std::cmp::Reverse(**count));
    let mut named =
        Vec::from_iter(all.iter().take(SUBJECTS).map(|(name, count)| format!("{name} ({count})")));
    named.extend((all.len() > SUBJECTS).then(|| format!("and {} more", all.len() - SUBJECTS)));
    named.join(", ")
}
