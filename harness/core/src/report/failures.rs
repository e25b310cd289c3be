//! The `failures:` part of a log's end, in which many failures with one cause are told once.

use std::collections::HashMap;
use std::fmt::Write;

use super::account::{Telling, coloured};
use super::cause::{cause_of, fingerprint};
use super::spool::{Spool, Stored};
use crate::protocol::event::{CaseResult, Verdict};
use crate::support::text::plain;

/// This many alike make a group.
const MANY: usize = 10;
/// How many of a group's other cases get a line.
const LINES: usize = 50;

pub(super) struct Failures {
    telling: Telling,
    groups: Vec<Group>,
    by_cause: HashMap<u64, usize>,
    spool: Spool,
    ids: Vec<String>,
}

#[derive(Default)]
struct Group {
    count: usize,
    /// The id and account of each, until they are many.
    first: Vec<(String, Stored)>,
    /// The id and message of some, each with a message of its own.
    variants: Vec<(String, String)>,
}

impl Failures {
    pub(super) fn new(telling: Telling) -> Failures {
        Failures {
            telling,
            groups: Vec::new(),
            by_cause: HashMap::new(),
            spool: Spool::default(),
            ids: Vec::new(),
        }
    }

    pub(super) fn add(&mut self, result: &CaseResult) {
        let Verdict::Failed(causes) = &result.verdict else { return };
        let (cause, others) = causes.split_first().expect("a failure has a cause");
        // A log is all that its reader has, so what a case itself printed is never left out.
        let printed = result.output.split("\nthread '").next();
        let key = if !self.telling.in_full {
            let others: Vec<_> = others.iter().map(|other| (&other.place, &other.message)).collect();
            fingerprint((cause_of(result), others, printed))
        } else {
            self.groups.len() as u64
        };
        let place = *self.by_cause.entry(key).or_insert(self.groups.len());
        if place == self.groups.len() {
            self.groups.push(Group::default());
        }
        let group = &mut self.groups[place];
        group.count += 1;
        if group.count < MANY {
            group.first.push((result.id.to_string(), self.spool.store(coloured(result, self.telling))));
        }
        if group.variants.len() <= LINES {
            let words = plain(&cause.message).split_whitespace().collect::<Vec<_>>().join(" ");
            let message: String = words.chars().take(200).collect();
            if group.variants.iter().all(|(_, known)| *known != message) {
                group.variants.push((result.id.to_string(), message));
            }
        }
        self.ids.push(result.id.to_string());
    }

    /// Passes the text to `print` in pieces, since the whole may be larger than memory.
    pub(super) fn print(mut self, mut print: impl FnMut(&str)) {
        if self.ids.is_empty() {
            return;
        }
        let mut sections: Vec<(String, Stored, String)> = Vec::new();
        for Group { count, mut first, variants } in self.groups {
            let mut others = String::new();
            if count >= MANY {
                first.truncate(1);
                others = format!(
                    "\n{} more cases failed with the same cause; --show-output shows each\n",
                    count - 1
                );
                variants[1..].iter().for_each(|(id, message)| _ = writeln!(others, "    {id}: {message}"));
            }
            sections.extend(first.into_iter().map(|(id, account)| (id, account, others.clone())));
        }
        sections.sort_by(|(one, ..), (other, ..)| one.cmp(other));
        print("\nfailures:\n\n");
        for (id, account, others) in sections {
            print(&format!("---- {id} stdout ----\n{}{others}\n", self.spool.load(account)));
        }
        let mut text = "\nfailures:\n".to_owned();
        self.ids.sort();
        self.ids.iter().for_each(|id| _ = writeln!(text, "    {id}"));
        print(&text);
    }
}
