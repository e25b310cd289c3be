//! Goes through the cases of each test, and keeps those that the run holds.

use std::collections::{HashMap, HashSet};

use super::case::{Case, Selection, Special};
use super::error::PlanError;
use super::expand::{self, Found};
use super::expect::{Expectations, Expecting};
use super::filter::{self, Unmade};
use super::last_failed::ToRepeat;
use super::targets::{Place, Targets, id_in};
use crate::define::params::Traits;
use crate::define::params::limit::MOST_CASES;
use crate::define::stop::Stop;
use crate::define::suite::{Suite, is_within, same_id};
use crate::define::test::Test;
use crate::protocol::event::Verdict;
use crate::settings::config::Expected;
use crate::settings::filter::Ignored;
use crate::settings::salts::SaltSource;
use crate::settings::stages::PlanSettings;
use crate::support::error::{At, Result};

/// Whether a value of this test or another could make an id that both have, as the value `b` of `a`
/// and the test `a::b` would.
fn overlaps(suite: &Suite, test: &Test) -> bool {
    let from = |path: &str| suite.tests.get(suite.tests.partition_point(|other| *other.path < *path));
    let has_inner =
        || from(&format!("{}::", test.path)).is_some_and(|inner| is_within(&inner.path, &test.path));
    let mut modules = test.path.match_indices("::").map(|(end, _)| &test.path[..end]);
    (!test.graph().axes.is_empty() && has_inner())
        || modules.any(|module| from(module).is_some_and(|outer| outer.path == module))
}

pub(super) struct Selector {
    settings: &'static PlanSettings,
    suite: &'static Suite,
    targets: Targets,
    expectations: Expectations,
    last_failed: Option<ToRepeat>,
    /// Whether cases that are not in that record run too.
    unrecorded: bool,
    /// The first failed generator that the filters passed over, and the first case in no layer's run.
    passed_over: Option<Box<str>>,
    outside_layers: Option<String>,
    selection: Selection,
    /// The stems of tests that overlap.
    owners: HashMap<String, &'static Test>,
    /// Where the current test's cases differ only in their ids, the place of one to copy.
    model: Option<usize>,
}

impl Selector {
    pub(super) fn new(
        settings: &'static PlanSettings,
        suite: &'static Suite,
        last_failed: Option<ToRepeat>,
    ) -> Result<Selector> {
        Ok(Selector {
            settings,
            suite,
            targets: Targets::new(settings)?,
            expectations: Expectations::new(settings),
            unrecorded: last_failed.is_none(),
            last_failed,
            passed_over: None,
            outside_layers: None,
            selection: Selection { filtered_out: suite.left_out, ..Selection::default() },
            owners: HashMap::new(),
            model: None,
        })
    }

    pub(super) fn with_unrecorded(self) -> Selector {
        Selector { unrecorded: true, ..self }
    }

    /// Also gives the record back, which then knows what was not found.
    pub(super) fn select(mut self) -> Result<(Selection, Option<ToRepeat>)> {
        for test in &self.suite.tests {
            self.add_test(test, overlaps(self.suite, test))?;
        }
        let remarks = &mut self.selection.remarks;
        remarks.extend(self.targets.remark());
        remarks.extend(self.passed_over.map(|id| {
            format!("a generator of `{id}` failed. The filter names other tests, so this run leaves that out")
        }));
        remarks.extend(self.outside_layers);
        if !self.settings.filter.narrows() {
            remarks.extend(self.expectations.review()?);
        }
        Ok((self.selection, self.last_failed))
    }

    fn add_test(&mut self, test: &'static Test, overlaps: bool) -> Result<()> {
        let settings = self.settings;
        let stems = filter::stems_to_expand(settings, test);
        self.model = None;
        let filter = &settings.filter;
        let by_id = !filter.names.is_empty()
            || !filter.skip.is_empty()
            || filter.shard.is_some()
            || filter.last_failed;
        let uniform = !by_id
            && !test.rows_differ()
            && self.expectations.is_empty()
            && self.targets.covering().is_empty();
        if stems.as_ref().is_some_and(Vec::is_empty) {
            self.selection.filtered_out += 1;
        }
        let (is_whole, mut stand_ins) = (stems.is_none(), HashSet::new());
        let mut visit = |found: Found<'_>| {
            // Several names may lead to one generator that stopped.
            if !is_whole && found.stop.is_some() && !stand_ins.insert(found.stem.to_owned()) {
                return Ok(());
            }
            if is_whole && self.model.is_none() {
                check_size(test, &found)?;
            }
            if overlaps && let Some(other) = self.owners.insert(found.stem.to_owned(), test) {
                return Err(same_id(found.stem, other, test));
            }
            self.add_or_copy(test, &found, uniform).map_err(|error| error.at(test.location()))
        };
        match stems {
            Some(stems) => {
                stems.iter().try_for_each(|stem| expand::one(settings.package, test, stem, &mut visit))
            }
            None => expand::all(settings.package, test, &mut visit),
        }
    }

    /// `uniform` says that no setting looks at a case's id.
    fn add_or_copy(&mut self, test: &'static Test, found: &Found<'_>, uniform: bool) -> Result<()> {
        let count = self.selection.cases.len();
        if count + self.selection.filtered_out >= MOST_CASES {
            return Err(PlanError::TooManyCases.into());
        }
        if self.targets.covering().is_empty() && filter::rules_out(self.settings, test, found) {
            self.selection.filtered_out += 1;
            return Ok(());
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

    fn places(&mut self, found: &Found<'_>, hides_cases: bool, markers: &[&str]) -> Result<Vec<Place>> {
        let mut places = self.targets.places(markers, found.stem)?;
        if let Some(failed) = &mut self.last_failed {
            failed.add_places(self.settings, found.stem, self.targets.possible(markers), &mut places);
        }
        // The markers of its values might have suited this run's targets.
        if places.is_empty() && hides_cases && !markers.contains(&"codegen_independent") {
            places.push(None);
        }
        Ok(places)
    }

    fn add(&mut self, test: &'static Test, found: &Found<'_>) -> Result<()> {
        let settings = self.settings;
        let traits: Vec<&Traits> = found.chosen.iter().filter_map(|choice| choice.traits()).collect();
        let mut markers: Vec<&str> = test.markers.clone();
        for marker in traits.iter().flat_map(|traits| &traits.markers) {
            settings.config.check_marker(marker)?;
            markers.push(marker);
            if test.layer.is_none() && settings.config.layers.iter().any(|layer| layer.name == *marker) {
                self.outside_layers.get_or_insert_with(|| {
                    format!("a value gives `{}` the marker `{marker}`, but only a whole test can be in a layer, so `--layer {marker}` leaves it out", found.stem)
                });
            }
        }
        let (long, multiple_runs) = (markers.contains(&"long"), markers.contains(&"multiple_runs"));
        let hides_cases = found.hides_cases(test);
        let places = self.places(found, hides_cases, &markers)?;
        let failed_below = found.stop.is_some()
            && self.last_failed.as_mut().is_some_and(|it| it.has_failure_below(found.stem));
        self.selection.filtered_out += usize::from(places.is_empty());
        let stem_expectation = self.expectations.find(found.stem);
        let first = self.selection.cases.len();
        for target in places {
            let id = id_in(found.stem, target);
            let mut case = Case { id, test, target, long, multiple_runs, running_targets: 1, special: None };
            let expectation = target.and_then(|_| self.expectations.find(&case.id)).or(stem_expectation);
            let expectation = expectation.map(|found| self.expectations.apply(found));
            let recorded = self.last_failed.as_ref().and_then(|failed| failed.salt_of(&case.id));
            let has_failed = recorded.is_some() || failed_below;
            let kept = if hides_cases {
                let unmade = filter::judge_unmade(settings, self.suite, &case, &markers);
                if unmade == Unmade::MeantForOthers {
                    self.passed_over.get_or_insert_with(|| case.id.clone());
                }
                unmade == Unmade::MightKeep
            } else {
                filter::keeps(settings, &case, &markers, found.stop.is_some())
            };
            if !kept || !(self.unrecorded || has_failed) {
                self.selection.filtered_out += 1;
                continue;
            }
            let mut expected = Expecting::of(expectation, &traits, test)?;
            let skip = expected.take_if(|it| it.outcome == Expected::Skip).map(|it| it.reason);
            // The case that started a child is the one that is expected to fail. Lost cases never are.
            let expected = expected.filter(|_| settings.run.child.is_none() && !test.hides_cases);
            let skip = skip.or_else(|| traits.iter().find_map(|traits| traits.skip.clone()));
            let ignored = why_ignored(settings, &case);
            let settled = settle(settings, &case, found.stop.as_ref(), skip, ignored.filter(|_| !has_failed));
            // nextest skips what is listed as ignored, and would so miss a generator's failure.
            if settings.filter.ignored == Ignored::Only
                && ignored.is_none()
                && (!hides_cases || settings.list)
                && !matches!(settled, Some(Verdict::Ignored(_)))
            {
                self.selection.filtered_out += 1;
                continue;
            }
            let salt = recorded.filter(|_| settings.salts.source == SaltSource::Default).map(str::to_owned);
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

/// Refuses a test that is too large at its first case, where its axes are independent.
fn check_size(test: &Test, found: &Found<'_>) -> Result<()> {
    let graph = test.graph();
    let is_first = found.stop.is_none() && found.chosen.iter().all(|choice| choice.index == 0);
    let is_product = || {
        graph.axes.iter().all(|&node| graph.nodes[node].inputs.is_empty())
            && !found.chosen.iter().any(|choice| choice.values.has_traits)
    };
    let size = || found.chosen.iter().fold(1_usize, |size, choice| size.saturating_mul(choice.values.len()));
    if is_first && is_product() && size() > MOST_CASES {
        Err(PlanError::TooManyCases.at(test.location()))
    } else {
        Ok(())
    }
}

/// Why the case runs only when it is asked for, if that is so.
fn why_ignored(settings: &PlanSettings, case: &Case) -> Option<&'static str> {
    case.test.ignore_of(&case.id).or((case.long && !settings.long).then_some("long; run it with --long"))
}

fn settle(
    settings: &PlanSettings,
    case: &Case,
    stop: Option<&Stop>,
    skip: Option<String>,
    ignored: Option<&str>,
) -> Option<Verdict> {
    let config = &settings.config;
    let ignored =
        ignored.filter(|_| settings.filter.ignored == Ignored::Leave).or(settings.bench.then_some(""));
    let unmet = || {
        let of_layer = || config.unmet(&case.test.layer?.requires);
        config.unmet(&case.test.requires).or_else(of_layer).or_else(|| config.unmet(&case.target?.requires))
    };
    match (ignored.or_else(unmet).map(str::to_owned).or(skip), stop) {
        (Some(reason), _) => Some(Verdict::Ignored(reason)),
        (None, Some(Stop::Skipped(reason))) => Some(Verdict::Ignored(reason.clone())),
        (None, Some(Stop::Failed(cause))) => Some(Verdict::Failed(vec![cause.clone()])),
        (None, None) => None,
    }
}
