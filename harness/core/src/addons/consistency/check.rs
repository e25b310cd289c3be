//! Compares the values that a case hands over on each of its targets, and fails those out of line.

use std::collections::{BTreeMap, HashMap};
use std::fs;
use std::io;

use crosscheck_common::json::{FromJson, ToJson};
use crosscheck_common::json_struct;
use crosscheck_common::system;

use super::uncompared::Uncompared;
use super::value::Handed;
use crate::addons::compare::json::{self, JsonRules};
use crate::addons::compare::number::Tolerance;
use crate::addons::compare::share::share_needed;
use crate::define::margins;
use crate::judge::check::{Check, Entry};
use crate::plan::case::Case;
use crate::plan::salts;
use crate::protocol::event::{Cause, Verdict};
use crate::protocol::margin::{Allowance, Margin};
use crate::protocol::outcome::Outcome;
use crate::protocol::render::{Paint, render};
use crate::settings::rerun::CaseToRerun;
use crate::settings::stages::Settings;

pub(super) struct Comparison {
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
    held: Vec<(Entry, Values)>,
    /// Those that passed, and handed over nothing.
    silent: Vec<&'static str>,
}

/// What one target handed over.
struct Values {
    target: String,
    values: BTreeMap<String, Vec<Handed>>,
    /// Whether it reached the end of the test, and so handed over all that it would.
    complete: bool,
    expects_failure: bool,
}
json_struct!(Values { target, values, complete, expects_failure });

impl Comparison {
    pub(super) fn new(settings: &'static Settings, cases: &'static [Case]) -> Comparison {
        Comparison { settings, cases, open: HashMap::new(), uncompared: Uncompared::default() }
    }
}

impl Check for Comparison {
    fn record(&mut self, (job_id, mut outcome): Entry) -> Vec<Entry> {
        let case = &self.cases[job_id.case];
        let mut values: BTreeMap<String, Vec<Handed>> = BTreeMap::new();
        for handed in outcome.attachments.take::<Handed>() {
            values.entry(handed.name.clone()).or_default().push(handed);
        }
        let Some(target) = case.target else {
            if !values.is_empty() {
                self.uncompared.alone(case.stem());
            }
            return vec![(job_id, outcome)];
        };
        let (complete, expects_failure) = (outcome.verdict == Verdict::Passed, case.expected().is_some());
        let side = Values { target: target.name.clone(), values, complete, expects_failure };
        if self.settings.plan.run.nextest.is_some() && !side.values.is_empty() {
            let salt = salts::salt(self.settings.plan.salts, case, job_id.round);
            match self.exchange(case.stem(), &salt, &side) {
                // The earlier ones have been reported, so only this one can fail.
                Ok(earlier) => {
                    earlier.iter().for_each(|other| measure(&side, other, &mut outcome));
                    let others = earlier.iter().filter(|other| !other.expects_failure);
                    let disagreements =
                        others.filter_map(|other| disagreement(other, &side).and(disagreement(&side, other)));
                    disagreements.take(1).for_each(|cause| outcome.verdict.fail(cause));
                }
                Err(error) => {
                    outcome.verdict.fail(Cause::misuse(format!("cannot compare across targets: {error}")))
                }
            }
            return vec![(job_id, outcome)];
        }
        let key = (case.stem(), job_id.round);
        let open = self.open.entry(key).or_default();
        open.finished += 1;
        let mut ready = Vec::new();
        if side.values.is_empty() {
            open.silent.extend(complete.then_some(target.name.as_str()));
            ready.push((job_id, outcome));
        } else {
            open.held.push(((job_id, outcome), side));
        }
        if open.finished >= usize::from(case.running_targets) {
            let open = self.open.remove(&key).unwrap_or_default();
            self.note_gaps(case.stem(), &open);
            ready.extend(self.judge(open.held));
        }
        ready
    }

    /// Those whose other targets never finished.
    fn close(&mut self) -> Vec<Entry> {
        std::mem::take(&mut self.open).into_values().flat_map(|open| self.judge(open.held)).collect()
    }

    fn remarks(&self) -> Vec<String> {
        self.uncompared.remarks()
    }
}

impl Comparison {
    fn note_gaps(&mut self, stem: &'static str, Open { held, silent, .. }: &Open) {
        if held.len() == 1 && silent.is_empty() {
            return self.uncompared.alone(stem);
        }
        let targets = || held.iter().map(|(_, side)| side);
        for name in targets().flat_map(|side| side.values.keys()) {
            let without = targets().filter(|side| side.complete && !side.values.contains_key(name));
            for target in without.map(|side| side.target.as_str()).chain(silent.iter().copied()) {
                self.uncompared.lacks(target, stem, name);
            }
        }
    }

    /// Of two that differ, the one that fewer others agree with fails; both do if that is a tie.
    fn judge(&self, mut held: Vec<(Entry, Values)>) -> Vec<Entry> {
        held.sort_by_key(|((job_id, _), _)| &self.cases[job_id.case].id);
        let (mut entries, targets): (Vec<Entry>, Vec<Values>) = held.into_iter().unzip();
        let mut disagreements = vec![Vec::new(); targets.len()];
        for (a, b) in (0..targets.len()).flat_map(|a| (0..a).map(move |b| (a, b))) {
            let (of_a, of_b) =
                (disagreement(&targets[a], &targets[b]), disagreement(&targets[b], &targets[a]));
            // A relative tolerance is not symmetric, and the order of targets must not matter.
            if let (Some(of_a), Some(of_b)) = (of_a, of_b) {
                disagreements[a].push((b, of_a));
                disagreements[b].push((a, of_b));
            }
        }
        for ((_, outcome), ours) in entries.iter_mut().zip(&targets) {
            targets
                .iter()
                .take_while(|other| other.target != ours.target)
                .for_each(|other| measure(ours, other, outcome));
        }
        let suspicion = |place: usize| (targets[place].expects_failure, disagreements[place].len());
        for (place, (job_id, outcome)) in entries.iter_mut().enumerate() {
            let Some((_, cause)) =
                disagreements[place].iter().find(|(other, _)| suspicion(place) >= suspicion(*other))
            else {
                continue;
            };
            let against: Vec<&str> =
                disagreements[place].iter().map(|(other, _)| &*targets[*other].target).collect();
            let (target, against) = (&targets[place].target, against.join("`, `"));
            let message = format!("the target `{target}` is out of line with `{against}`: {}", cause.message);
            outcome.verdict.fail(Cause { message, ..cause.clone() });
            outcome.rerun = Some(self.rerun(*job_id));
        }
        entries
    }

    /// One target alone would have nothing to differ from.
    fn rerun(&self, job_id: crate::execute::job::JobId) -> String {
        let case = &self.cases[job_id.case];
        let salt = salts::salt(self.settings.plan.salts, case, job_id.round);
        self.settings
            .execute
            .case
            .rerun
            .command(&CaseToRerun { id: case.stem(), salt: &salt, target: case.target, long: case.long }, "")
    }

    /// Under nextest each target has its own process: stores this one's values, and returns the others'.
    fn exchange(&self, stem: &str, salt: &str, side: &Values) -> io::Result<Vec<Values>> {
        let dir = self
            .settings
            .plan
            .run
            .binary_dir()?
            .join(format!("consistent-{:016x}", crate::define::seed::derive("consistent", salt, stem)));
        fs::create_dir_all(&dir)?;
        let lock = system::lock_file(&dir.with_extension("lock"))?;
        system::lock(&lock)?;
        let own = dir.join(&side.target);
        let mut earlier = Vec::new();
        for file in fs::read_dir(&dir)? {
            let path = file?.path();
            if path != own {
                earlier.push(Values::from_json_bytes(&fs::read(path)?)?);
            }
        }
        fs::write(own, side.to_json()).map(|()| earlier)
    }
}

/// The first value in which `ours` differs from `theirs`. A name that only one hands over is not compared.
fn disagreement(ours: &Values, theirs: &Values) -> Option<Cause> {
    ours.values.iter().find_map(|(name, own)| {
        let other = theirs.values.get(name)?;
        let (here, there) = (&ours.target, &theirs.target);
        let differing = own.iter().zip(other).find_map(|(own, other)| {
            let how = difference(own, other, tolerance(own, other))?;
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

/// Attaches the share of its tolerance that each value needs, for `--margins`.
fn measure(ours: &Values, theirs: &Values, outcome: &mut Outcome) {
    if !margins::is_on() || theirs.expects_failure {
        return;
    }
    let pairs = ours
        .values
        .iter()
        .flat_map(|(name, own)| own.iter().zip(theirs.values.get(name).into_iter().flatten()));
    for (own, other) in pairs {
        let tolerance @ Tolerance { abs, rel } = tolerance(own, other);
        if tolerance != Tolerance::default() {
            let share = share_needed(tolerance, |tolerance| difference(own, other, tolerance).is_none());
            outcome.attachments.add(&Margin {
                place: own.place.clone(),
                allowance: Allowance::Tolerance { abs, rel },
                share,
            });
        }
    }
}

/// A test may allow one target more than the others.
fn tolerance(ours: &Handed, theirs: &Handed) -> Tolerance {
    let (own, other) = (ours.tolerance, theirs.tolerance);
    Tolerance { abs: own.abs.max(other.abs), rel: own.rel.max(other.rel) }
}

fn difference(ours: &Handed, theirs: &Handed, tolerance: Tolerance) -> Option<String> {
    if ours.json == theirs.json {
        return None;
    }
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
