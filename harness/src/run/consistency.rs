//! Compares the values that a case hands over on each of its targets, and fails those out of line.

use std::collections::{BTreeMap, HashMap};
use std::fs::{self, File};
use std::io;

use serde::{Deserialize, Serialize};

use super::ledger::Entry;
use super::uncompared::Uncompared;
use crate::compare::json::{self, JsonRules};
use crate::compare::number::Tolerance;
use crate::event::{Cause, Handed, Note, Verdict};
use crate::mismatch::render::{Paint, render};
use crate::options::Settings;
use crate::options::rerun::Rerun;
use crate::select::Case;

pub(super) struct Consistency {
    settings: &'static Settings,
    cases: &'static [Case],
    /// By stem and round.
    open: HashMap<(&'static str, usize), Open>,
    uncompared: Uncompared,
}

/// The targets of one case that have finished.
#[derive(Default)]
struct Open {
    finished: usize,
    /// Those that handed something over.
    held: Vec<(Entry, Witness)>,
    /// Those that passed, and handed over nothing.
    silent: Vec<&'static str>,
}

/// What one target says.
#[derive(Serialize, Deserialize)]
struct Witness {
    target: String,
    values: BTreeMap<String, Vec<Handed>>,
    /// Whether it reached the end of the test, and so handed over all that it would.
    complete: bool,
    expects_failure: bool,
}

impl Consistency {
    pub(super) fn new(settings: &'static Settings, cases: &'static [Case]) -> Consistency {
        Consistency { settings, cases, open: HashMap::new(), uncompared: Uncompared::default() }
    }

    /// Returns the outcomes that no other target can change any more.
    pub(super) fn record(&mut self, (ticket, mut outcome): Entry) -> Vec<Entry> {
        let case = &self.cases[ticket.case];
        let mut values: BTreeMap<String, Vec<Handed>> = BTreeMap::new();
        for note in outcome.notes.extract_if(.., |note| matches!(note, Note::Handed(_))) {
            if let Note::Handed(handed) = note {
                values.entry(handed.name.clone()).or_default().push(handed);
            }
        }
        let Some(target) = case.target else {
            if !values.is_empty() {
                self.uncompared.alone(case.stem());
            }
            return vec![(ticket, outcome)];
        };
        let (complete, expects_failure) = (outcome.verdict == Verdict::Passed, case.expected().is_some());
        let witness = Witness { target: target.name.clone(), values, complete, expects_failure };
        if self.settings.nextest.is_some() && !witness.values.is_empty() {
            let salt = super::salts::salt(self.settings, case, ticket.round);
            match self.exchange(case.stem(), &salt, &witness) {
                // The earlier ones have been reported, so only this one can fail.
                Ok(earlier) => {
                    let others = earlier.iter().filter(|other| !other.expects_failure);
                    let objections =
                        others.filter_map(|other| objection(other, &witness).and(objection(&witness, other)));
                    objections.take(1).for_each(|cause| outcome.verdict.fail(cause));
                }
                Err(error) => {
                    outcome.verdict.fail(Cause::misuse(format!("cannot compare across targets: {error}")))
                }
            }
            return vec![(ticket, outcome)];
        }
        let key = (case.stem(), ticket.round);
        let open = self.open.entry(key).or_default();
        open.finished += 1;
        let mut ready = Vec::new();
        if witness.values.is_empty() {
            open.silent.extend(complete.then_some(target.name.as_str()));
            ready.push((ticket, outcome));
        } else {
            open.held.push(((ticket, outcome), witness));
        }
        if open.finished >= usize::from(case.running_targets) {
            let open = self.open.remove(&key).unwrap_or_default();
            self.note_gaps(case.stem(), &open);
            ready.extend(self.judge(open.held));
        }
        ready
    }

    /// What was handed over and not compared, for the end of the run.
    pub(super) fn remarks(&self) -> Vec<String> {
        self.uncompared.remarks()
    }

    fn note_gaps(&mut self, stem: &'static str, Open { held, silent, .. }: &Open) {
        if held.len() == 1 && silent.is_empty() {
            return self.uncompared.alone(stem);
        }
        let witnesses = || held.iter().map(|(_, witness)| witness);
        for name in witnesses().flat_map(|witness| witness.values.keys()) {
            let without =
                witnesses().filter(|witness| witness.complete && !witness.values.contains_key(name));
            for target in without.map(|witness| witness.target.as_str()).chain(silent.iter().copied()) {
                self.uncompared.lacks(target, stem, name);
            }
        }
    }

    /// Those whose other targets never finished.
    pub(super) fn close(&mut self) -> Vec<Entry> {
        std::mem::take(&mut self.open).into_values().flat_map(|open| self.judge(open.held)).collect()
    }

    /// Of two that differ, the one that fewer others agree with fails; both do if that is a tie.
    fn judge(&self, mut held: Vec<(Entry, Witness)>) -> Vec<Entry> {
        held.sort_by_key(|((ticket, _), _)| &self.cases[ticket.case].id);
        let (mut entries, witnesses): (Vec<Entry>, Vec<Witness>) = held.into_iter().unzip();
        let mut objections = vec![Vec::new(); witnesses.len()];
        for (a, b) in (0..witnesses.len()).flat_map(|a| (0..a).map(move |b| (a, b))) {
            let (of_a, of_b) =
                (objection(&witnesses[a], &witnesses[b]), objection(&witnesses[b], &witnesses[a]));
            // A relative tolerance is not symmetric, and the order of targets must not matter.
            if let (Some(of_a), Some(of_b)) = (of_a, of_b) {
                objections[a].push((b, of_a));
                objections[b].push((a, of_b));
            }
        }
        let suspicion = |place: usize| (witnesses[place].expects_failure, objections[place].len());
        for (place, (ticket, outcome)) in entries.iter_mut().enumerate() {
            let Some((_, cause)) =
                objections[place].iter().find(|(other, _)| suspicion(place) >= suspicion(*other))
            else {
                continue;
            };
            let against: Vec<&str> =
                objections[place].iter().map(|(other, _)| &*witnesses[*other].target).collect();
            let (target, against) = (&witnesses[place].target, against.join("`, `"));
            let message = format!("the target `{target}` is out of line with `{against}`: {}", cause.message);
            outcome.verdict.fail(Cause { message, ..cause.clone() });
            outcome.rerun = Some(self.rerun(*ticket));
        }
        entries
    }

    /// One target alone would have nothing to differ from.
    fn rerun(&self, ticket: crate::worker::Ticket) -> String {
        let case = &self.cases[ticket.case];
        let salt = super::salts::salt(self.settings, case, ticket.round);
        Rerun { id: case.stem(), salt: &salt, target: case.target, long: case.long }
            .command(self.settings, "")
    }

    /// Under nextest each target has its own process: leaves this one's word, and returns the others'.
    fn exchange(&self, stem: &str, salt: &str, witness: &Witness) -> io::Result<Vec<Witness>> {
        let dir = self
            .settings
            .run_dir()?
            .join(format!("consistent-{:016x}", crate::seed::derive("consistent", salt, stem)));
        fs::create_dir_all(&dir)?;
        let lock = File::create(dir.with_extension("lock"))?;
        lock.lock()?;
        let own = dir.join(&witness.target);
        let mut earlier = Vec::new();
        for file in fs::read_dir(&dir)? {
            let path = file?.path();
            if path != own {
                earlier.push(serde_json::from_slice(&fs::read(path)?)?);
            }
        }
        fs::write(own, serde_json::to_vec(witness)?).map(|()| earlier)
    }
}

/// The first value in which `ours` differs from `theirs`. A name that only one hands over is not compared.
fn objection(ours: &Witness, theirs: &Witness) -> Option<Cause> {
    ours.values.iter().find_map(|(name, own)| {
        let other = theirs.values.get(name)?;
        let (here, there) = (&ours.target, &theirs.target);
        let differing = own.iter().zip(other).find_map(|(own, other)| {
            let how = difference(own, other)?;
            Some((
                own,
                format!(
                    "`{name}` on `{here}` (actual) differs from that on `{there}` (expected)\n{}",
                    how.trim_end()
                ),
            ))
        });
        let uneven = (own.len() != other.len() && ours.complete && theirs.complete).then(|| {
            (
                &own[0],
                format!(
                    "`{name}` was handed over {} time(s) on `{here}`, but {} on `{there}`",
                    own.len(),
                    other.len()
                ),
            )
        });
        differing
            .or(uneven)
            .map(|(handed, message)| Cause { place: Some(handed.place.clone()), ..Cause::new(message) })
    })
}

fn difference(ours: &Handed, theirs: &Handed) -> Option<String> {
    if ours.json == theirs.json {
        return None;
    }
    // A test may allow one target more than the others.
    let (own, other) = (ours.tolerance, theirs.tolerance);
    let tolerance = Tolerance { abs: own.abs.max(other.abs), rel: own.rel.max(other.rel) };
    let rules = JsonRules {
        tolerance: Some(tolerance).filter(|some| *some != Tolerance::default()),
        is_symmetric: true,
        ..JsonRules::default()
    };
    match (json::parse(&ours.json), json::parse(&theirs.json)) {
        (Ok(ours), Ok(theirs)) => {
            json::compare(&ours, &theirs, rules).map(|found| render(&found, Paint::Plain))
        }
        (Err(why), _) | (_, Err(why)) => Some(format!("the value cannot be compared: {why}")),
    }
}
