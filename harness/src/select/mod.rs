//! Decides which cases a run holds, where each runs, and which are settled without running.

mod checks;
mod expect;
mod filter;
pub(crate) mod last_failed;
mod targets;
mod unlisted;

use std::collections::HashMap;

use self::expect::Expectations;
pub(crate) use self::expect::Expecting;
use self::last_failed::LastFailed;
use self::targets::Targets;
use crate::SeededRng;
use crate::collect::expand::{self, Found};
use crate::collect::test::Test;
use crate::collect::{Suite, is_within, same_id};
use crate::error::{Error, Result};
use crate::event::Verdict;
use crate::options::config::{Expected, TargetConfig};
use crate::options::{Ignored, SaltSource, Settings};
use crate::params::Traits;
use crate::stop::Stop;

/// The most cases that one binary may expand to.
const MOST_CASES: usize = 10_000_000;

/// Kept small, since a run may hold millions.
pub(crate) struct Case {
    pub(crate) id: Box<str>,
    pub(crate) test: &'static Test,
    pub(crate) target: Option<&'static TargetConfig>,
    pub(crate) long: bool,
    pub(crate) multiple_runs: bool,
    /// On how many of its targets it runs.
    pub(crate) running_targets: u16,
    special: Option<Box<Special>>,
}

struct Special {
    settled: Option<Verdict>,
    expected: Option<Expecting>,
    salt: Option<String>,
}

impl Case {
    /// The id without its target.
    pub(crate) fn stem(&self) -> &str {
        &self.id[..self.id.len() - self.target.map_or(0, |target| 1 + target.name.len())]
    }

    /// The verdict of a case that does not run.
    pub(crate) fn settled(&self) -> Option<&Verdict> {
        self.special.as_ref()?.settled.as_ref()
    }

    /// How it is expected to fail, and why.
    pub(crate) fn expected(&self) -> Option<&Expecting> {
        self.special.as_ref()?.expected.as_ref()
    }

    /// The salt that it uses in place of the run's.
    pub(crate) fn own_salt(&self) -> Option<&str> {
        self.test.salt.or_else(|| self.special.as_ref()?.salt.as_deref())
    }
}

#[derive(Default)]
pub(crate) struct Selection {
    pub(crate) cases: Vec<Case>,
    pub(crate) filtered_out: usize,
    pub(crate) remarks: Vec<String>,
}

pub(crate) fn select(settings: &'static Settings, suite: &'static Suite) -> Result<Selection> {
    checks::configuration(settings)?;
    let mut selector = Selector {
        settings,
        targets: Targets::new(settings)?,
        expectations: Expectations::new(settings),
        last_failed: settings.filter.last_failed.then(|| LastFailed::to_repeat(settings)).flatten(),
        selection: Selection { filtered_out: suite.left_out, ..Selection::default() },
        owners: HashMap::new(),
        model: None,
    };
    if settings.filter.last_failed && selector.last_failed.is_none() {
        selector.selection.remarks.push("no failure is recorded, so --last-failed ran every case".to_owned());
    }
    for test in &suite.tests {
        selector.add_test(test, overlaps(suite, test))?;
    }
    let Selector { mut selection, expectations, targets, .. } = selector;
    selection.remarks.extend(targets.remark());
    selection.remarks.extend(unlisted::remark(settings));
    if !settings.filter.narrows() {
        selection.remarks.extend(expectations.review()?);
    } else if selection.cases.is_empty() && !settings.list {
        if settings.nextest.is_some() {
            let message = format!("no case is named `{}`", settings.filter.names.join("`, `"));
            return Err(
                Error::new(message).help("a generator must give the same names each time that it runs")
            );
        }
        selection.remarks.push("no case matches the filters".to_owned());
    }
    if settings.shuffle {
        SeededRng::new(crate::seed::derive("shuffle", &settings.salt, "")).shuffle(&mut selection.cases);
    }
    Ok(selection)
}

/// Whether a value of this test or another could make an id that both have, as the value `b` of `a`
/// and the test `a::b` would.
fn overlaps(suite: &Suite, test: &Test) -> bool {
    let from = |path: &str| suite.tests.get(suite.tests.partition_point(|other| *other.path < *path));
    let has_inner =
        || from(&format!("{}::", test.path)).is_some_and(|inner| is_within(&inner.path, &test.path));
    let mut modules = test.path.match_indices("::").map(|(end, _)| &test.path[..end]);
    (!test.plan().axes.is_empty() && has_inner())
        || modules.any(|module| from(module).is_some_and(|outer| outer.path == module))
}

struct Selector {
    settings: &'static Settings,
    targets: Targets,
    expectations: Expectations,
    last_failed: Option<LastFailed>,
    selection: Selection,
    /// The stems of tests that overlap.
    owners: HashMap<String, &'static Test>,
    /// Where the current test's cases differ only in their ids, the place of one to copy.
    model: Option<usize>,
}

impl Selector {
    fn add_test(&mut self, test: &'static Test, overlaps: bool) -> Result<()> {
        let settings = self.settings;
        let stems = filter::stems_to_expand(settings, test);
        self.model = None;
        let filter = &settings.filter;
        let by_id = !filter.names.is_empty()
            || !filter.skip.is_empty()
            || filter.shard.is_some()
            || filter.last_failed;
        let uniform = !by_id && self.expectations.is_empty() && self.targets.covering().is_empty();
        if stems.as_ref().is_some_and(Vec::is_empty) {
            self.selection.filtered_out += 1;
        }
        let mut visit = |found: Found<'_>| {
            if overlaps && let Some(other) = self.owners.insert(found.stem.to_owned(), test) {
                return Err(same_id(found.stem, other, test));
            }
            self.add_or_copy(test, &found, uniform).map_err(|error| error.at(test.label()))
        };
        match stems {
            Some(stems) => stems.iter().try_for_each(|stem| expand::one(settings, test, stem, &mut visit)),
            None => expand::all(settings, test, &mut visit),
        }
    }

    /// `uniform` says that no setting looks at a case's id.
    fn add_or_copy(&mut self, test: &'static Test, found: &Found<'_>, uniform: bool) -> Result<()> {
        let count = self.selection.cases.len();
        if count + self.selection.filtered_out >= MOST_CASES {
            return Err(Error::new(format!(
                "the suite expands to more than the limit of {MOST_CASES} cases"
            )));
        }
        let ordinary =
            uniform && found.stop.is_none() && !found.chosen.iter().any(|choice| choice.values.has_traits);
        if let (true, Some(model)) = (ordinary, self.model) {
            let case = Case { id: found.stem.into(), special: None, ..self.selection.cases[model] };
            self.selection.cases.push(case);
            return Ok(());
        }
        self.add(test, found)?;
        if ordinary && self.selection.cases.get(count).is_some_and(|case| case.special.is_none()) {
            self.model = Some(count);
        }
        Ok(())
    }

    fn add(&mut self, test: &'static Test, found: &Found<'_>) -> Result<()> {
        let settings = self.settings;
        let traits: Vec<&Traits> = found.chosen.iter().filter_map(|choice| choice.traits()).collect();
        let mut markers: Vec<&str> = test.markers.clone();
        for marker in traits.iter().flat_map(|traits| &traits.markers) {
            settings.config.check_marker(marker)?;
            markers.push(marker);
        }
        let (long, multiple_runs) = (markers.contains(&"long"), markers.contains(&"multiple_runs"));
        let places = self.targets.places(&markers, found.stem)?;
        self.selection.filtered_out += usize::from(places.is_empty());
        let stem_expectation = self.expectations.find(found.stem);
        let first = self.selection.cases.len();
        for target in places {
            let id = target
                .map_or_else(|| found.stem.into(), |target| format!("{}@{}", found.stem, target.name).into());
            let mut case = Case { id, test, target, long, multiple_runs, running_targets: 1, special: None };
            let expectation = target.and_then(|_| self.expectations.find(&case.id)).or(stem_expectation);
            let expectation = expectation.map(|found| self.expectations.apply(found));
            let recorded = self.last_failed.as_ref().map(|failed| failed.salt_of(&case.id));
            if !filter::keeps(settings, &case, &markers, found.stop.is_some()) || recorded == Some(None) {
                self.selection.filtered_out += 1;
                continue;
            }
            let mut expected = Expecting::of(expectation, &traits, test)?;
            let skip = expected.take_if(|it| it.outcome == Expected::Skip).map(|it| it.reason);
            let skip = skip.or_else(|| traits.iter().find_map(|traits| traits.skip.clone()));
            let resting = rests(settings, &case);
            let settled = settle(settings, &case, found.stop.as_ref(), skip, resting);
            if settings.filter.ignored == Ignored::Only
                && resting.is_none()
                && !matches!(settled, Some(Verdict::Ignored(_)))
            {
                self.selection.filtered_out += 1;
                continue;
            }
            let salt =
                recorded.flatten().filter(|_| settings.salt_source == SaltSource::Default).map(str::to_owned);
            case.special = (settled.is_some() || expected.is_some() || salt.is_some())
                .then(|| Box::new(Special { settled, expected, salt }));
            self.selection.cases.push(case);
        }
        if let added @ [_, _, ..] = &mut self.selection.cases[first..] {
            let running = added.iter().filter(|case| case.settled().is_none()).count() as u16;
            added.iter_mut().for_each(|case| case.running_targets = running);
        }
        // An entry for a target that this run leaves out is neither stale nor shadowed.
        if !self.targets.covering().is_empty() && self.expectations.any_in_doubt() {
            for target in self.targets.covering() {
                let own = self.expectations.find(&format!("{}@{}", found.stem, target.name));
                if let Some(entry) = own.or(stem_expectation) {
                    self.expectations.apply(entry);
                }
            }
        }
        Ok(())
    }
}

/// Why the case runs only when it is asked for, if that is so.
fn rests(settings: &Settings, case: &Case) -> Option<&'static str> {
    case.test.ignore.or((case.long && !settings.long).then_some("long; run it with --long"))
}

fn settle(
    settings: &Settings,
    case: &Case,
    stop: Option<&Stop>,
    skip: Option<String>,
    resting: Option<&str>,
) -> Option<Verdict> {
    let config = &settings.config;
    let resting =
        resting.filter(|_| settings.filter.ignored == Ignored::Leave).or(settings.bench.then_some(""));
    let unmet = || {
        let of_layer = || config.unmet(&case.test.layer?.requires);
        config.unmet(&case.test.requires).or_else(of_layer).or_else(|| config.unmet(&case.target?.requires))
    };
    match (resting.or_else(unmet).map(str::to_owned).or(skip), stop) {
        (Some(reason), _) => Some(Verdict::Ignored(reason)),
        (None, Some(Stop::Skipped(reason))) => Some(Verdict::Ignored(reason.clone())),
        (None, Some(Stop::Failed(cause))) => Some(Verdict::Failed(vec![cause.clone()])),
        (None, None) => None,
    }
}
