//! Reads what the cases did with references, and says at the end of the run what was written or left unused.

mod coverage;
mod orphans;
mod peers;

use std::collections::{BTreeMap, BTreeSet};
use std::path::PathBuf;

use crosscheck_common::count;

use self::coverage::Tracker;
use super::files::{resolve, shown};
use super::review::{self, Proposal, Record, is_summarised};
use super::settings::{References, Write, flag_word};
use super::usage::{Change, Outcome, Use, WentOn};
use crate::addon::Planned;
use crate::protocol::event::{CaseResult, Event, Verdict};
use crate::report::reporter::Reporter;
use crate::support::error::nearest;

pub(crate) struct Summary {
    settings: &'static References,
    run: Planned,
    tracker: Tracker,
    kinds: BTreeSet<String>,
    /// By reference, then by file.
    written: BTreeMap<PathBuf, BTreeMap<PathBuf, Change>>,
    disputed: BTreeSet<PathBuf>,
    put_back: BTreeSet<PathBuf>,
    /// Filled only for a review.
    record: Record,
}

impl Reporter for Summary {
    fn tell(&mut self, event: &Event) {
        // A failure outside any case has no place, and says nothing about references.
        if let Event::CaseFinished(result) = event
            && !result.place.file.is_empty()
        {
            self.add(result);
        }
    }

    fn remarks(&mut self) -> Vec<String> {
        self.finish()
    }
}

impl Summary {
    /// `None` if this run has nothing to say about references.
    pub(crate) fn new(settings: &'static References, run: Planned) -> Option<Summary> {
        is_summarised(settings).then(|| Summary {
            settings,
            run,
            tracker: Tracker::new(),
            kinds: BTreeSet::new(),
            written: BTreeMap::new(),
            disputed: BTreeSet::new(),
            put_back: BTreeSet::new(),
            record: Record::default(),
        })
    }

    fn add(&mut self, result: &CaseResult) {
        let went_on = result.attachments.all::<WentOn>().count();
        let reached_end = match &result.verdict {
            Verdict::Failed(causes) => causes.len() == went_on,
            verdict => *verdict == Verdict::Passed,
        };
        self.record.only_differed += usize::from(result.verdict.is_failure() && reached_end);
        self.tracker.add(result, reached_end);
        result.attachments.all().for_each(|used| self.add_use(&used, &result.id));
    }

    fn add_use(&mut self, used: &Use, case: &str) {
        let (reference, kind) = (used.path.clone(), used.kind.as_deref().map(flag_word));
        self.kinds.extend(kind.clone());
        match &used.outcome {
            Outcome::Written(file, change) => {
                self.written.entry(reference).or_default().insert(file.clone(), *change);
            }
            Outcome::Disputed => _ = self.disputed.insert(reference),
            Outcome::PutBack(file) => _ = self.put_back.insert(file.clone()),
            Outcome::Matched if review::folder().is_some() => {
                self.record.matched.push((reference, case.into()))
            }
            Outcome::Proposed(edits) => {
                self.record.proposals.push(Proposal {
                    case: case.into(),
                    kind,
                    reference,
                    edits: edits.clone(),
                });
            }
            Outcome::Matched | Outcome::Differed => {}
        }
    }

    /// The remarks for the end of the run.
    fn finish(&mut self) -> Vec<String> {
        let settings = self.settings;
        let mut remarks = Vec::from_iter(self.list_written());
        // Each of nextest's processes sees one case, and knows nothing of the whole.
        if settings.run.nextest.is_some() {
            return remarks;
        }
        remarks.extend(self.unmatched_kinds());
        let coverage = std::mem::replace(&mut self.tracker, Tracker::new())
            .finish(&self.run.settings.plan, self.run.suite);
        if let Ok(coverage) = &coverage {
            peers::publish(settings, coverage);
        }
        if !settings.orphans && review::folder().is_none() {
            return remarks;
        }
        let found =
            coverage.map_or_else(orphans::Found::unknown, |coverage| orphans::find(settings, coverage));
        match review::folder() {
            None => remarks.push(found.describe(settings)),
            Some(folder) => {
                let (package, binary) = (settings.package.dir.clone(), settings.package.binary().into());
                let doubt = Some(found.doubts.join("\n")).filter(|doubt| !doubt.is_empty());
                let record = Record {
                    package,
                    binary,
                    orphans: found.orphans,
                    doubt,
                    ..std::mem::take(&mut self.record)
                };
                let stored = record.store(folder);
                remarks.extend(
                    stored.err().map(|error| format!("cannot write to {}: {error}", folder.display())),
                );
            }
        }
        remarks
    }

    fn list_written(&self) -> Option<String> {
        let kept = self.written.iter().filter(|(reference, _)| !self.disputed.contains(*reference));
        let line = |(file, change): (&PathBuf, &Change)| {
            format!(
                "\n    {} {}",
                format!("{change:?}").to_lowercase(),
                shown(file, &self.settings.package.root)
            )
        };
        let lasted = |(file, change): &(&PathBuf, &Change)| {
            **change != Change::Removed || !self.put_back.contains(&resolve(file))
        };
        let lines: Vec<String> = kept.flat_map(|(_, files)| files).filter(lasted).map(line).collect();
        if lines.is_empty() {
            let is_news = self.settings.write != Write::Nothing
                && self.settings.run.nextest.is_none()
                && !self.tracker.is_empty();
            return is_news.then(|| "no reference was written".into());
        }
        Some(format!("wrote {}:{}", count(lines.len(), "reference file"), lines.concat()))
    }

    fn unmatched_kinds(&self) -> Vec<String> {
        let Write::Kinds(wanted) = &self.settings.write else { return Vec::new() };
        let seen: Vec<&str> = self.kinds.iter().map(String::as_str).collect();
        let remark = |kind: &String| {
            let help = match nearest(kind, &seen) {
                Some(near) => format!("did you mean `{near}`?"),
                None if self.run.suite.tests.iter().any(|test| test.path.contains(kind)) => {
                    "filters go before `--write`".into()
                }
                None if seen.is_empty() => "`refs.kind(…)` gives a reference its kind".into(),
                None => format!("the kinds that ran are `{}`", seen.join("`, `")),
            };
            format!(
                "--write: the kind `{kind}` matched no reference in `{}`; {help}",
                self.settings.package.binary()
            )
        };
        wanted.iter().filter(|kind| !self.kinds.contains(*kind)).map(remark).collect()
    }
}
