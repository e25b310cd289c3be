//! Gives many ignored cases of one test, with one reason, a single line.

use std::collections::BTreeMap;

use crate::protocol::event::CaseResult;

/// This many are folded.
const MANY: usize = 10;

/// By test and reason. The lines wait for the end of the run, since a test's cases may come in any order.
#[derive(Default)]
pub(super) struct Folded(BTreeMap<String, BTreeMap<String, Cases>>);

#[derive(Default)]
struct Cases {
    count: usize,
    /// Until they are many.
    ids: Vec<String>,
}

impl Folded {
    pub(super) fn add(&mut self, result: &CaseResult, reason: String) {
        let cases = self.0.entry(result.test().to_owned()).or_default().entry(reason).or_default();
        cases.count += 1;
        if cases.count < MANY {
            cases.ids.push(result.id.to_string());
        }
    }

    /// For each line, its case or test, and what follows the word "ignored".
    pub(super) fn lines(self) -> Vec<(String, String)> {
        let mut lines = Vec::new();
        for (test, reasons) in self.0 {
            for (reason, Cases { count, ids }) in reasons {
                let reason = if reason.is_empty() { reason } else { format!(", {reason}") };
                if count < MANY {
                    lines.extend(ids.into_iter().map(|id| (id, reason.clone())));
                } else {
                    lines.push((test.clone(), format!("{reason} ({count} cases)")));
                }
            }
        }
        lines
    }
}
