//! How each case ended in each of its rounds, kept so that `[[expect]]` entries can be drafted from it.

use std::collections::BTreeMap;
use std::fs;

use crosscheck_common::json::ToJson;

use crate::plan::case::Case;
use crate::protocol::event::Verdict;
use crate::protocol::last_run::{Failure, LastRun};
use crate::settings::stages::PlanSettings;

/// How many characters of a message are kept.
const LONGEST: usize = 1000;

pub(crate) struct History {
    cases: &'static [Case],
    rounds: Vec<Rounds>,
    /// By case, and then by the message without its numbers.
    messages: BTreeMap<usize, BTreeMap<String, String>>,
}

#[derive(Clone, Copy, Default)]
struct Rounds {
    any_passed: bool,
    any_skipped: bool,
    any_misuse: bool,
}

impl History {
    pub(super) fn new(cases: &'static [Case]) -> History {
        History { cases, rounds: vec![Rounds::default(); cases.len()], messages: BTreeMap::new() }
    }

    pub(super) fn note(&mut self, case: usize, verdict: &Verdict) {
        match verdict {
            Verdict::Passed => self.rounds[case].any_passed = true,
            Verdict::Ignored(_) => self.rounds[case].any_skipped = true,
            Verdict::FailedAsExpected(_) => {}
            Verdict::Failed(causes) => {
                for cause in causes {
                    self.rounds[case].any_misuse |= cause.misuse;
                    let message: String = cause.message.chars().take(LONGEST).collect();
                    let words =
                        message.replace(|letter: char| letter.is_ascii_digit() || ".-".contains(letter), "");
                    self.messages.entry(case).or_default().entry(words).or_insert(message);
                }
            }
        }
    }

    /// Replaces the binary's record. `failed` tells the cases whose verdict is a failure.
    pub(crate) fn save(&self, settings: &PlanSettings, filtered_out: usize, failed: impl Fn(usize) -> bool) {
        // nextest's processes would overwrite each other's record, and a child its parent's.
        if settings.run.nextest.is_some() || settings.run.child.is_some() {
            return;
        }
        let package = settings.package;
        let folder = LastRun::folder(&package.state_dir, package.name);
        let path = folder.join(format!("{}.json", package.suite().replace([':', '/'], ".")));
        // The run's verdict does not depend on the record.
        _ = fs::remove_file(&path);
        if (0..self.cases.len()).any(&failed) {
            let only_with = (filtered_out > 0).then(|| settings.filter.sufficient_names().to_vec());
            let record =
                LastRun { binary: package.binary().to_owned(), only_with, ..self.sort_cases(failed) };
            _ = fs::create_dir_all(folder);
            _ = crosscheck_common::atomic::write(&path, record.to_json());
        }
    }

    fn sort_cases(&self, failed: impl Fn(usize) -> bool) -> LastRun {
        let mut record = LastRun::default();
        for (at, (case, rounds)) in self.cases.iter().zip(&self.rounds).enumerate() {
            let id = case.id.to_string();
            let messages = self.messages.get(&at).filter(|_| case.expected().is_none() && !rounds.any_misuse);
            match messages {
                Some(messages) if failed(at) => record.failures.push(Failure {
                    id,
                    sometimes: rounds.any_passed,
                    messages: messages.values().cloned().collect(),
                }),
                _ if failed(at) => record.unexpectable.push(id),
                // An earlier entry comes first, and a case that skips itself does so under any entry.
                _ if case.expected().is_some_and(|expecting| expecting.entry.is_some()) => {}
                _ if rounds.any_skipped && !rounds.any_passed => {}
                _ => record.others.push(id),
            }
        }
        record
    }
}
