//! The filters: by name, marker, layer and shard.

use super::case::Case;
use super::expand::Found;
use crate::define::params::values::Choice;
use crate::define::suite::{Suite, is_within};
use crate::define::test::Test;
use crate::settings::filter::Shard;
use crate::settings::stages::PlanSettings;
use crate::support::bytes::find;

/// The only stems of this test that the filters can keep, if that is known without expanding it.
pub(super) fn stems_to_expand(settings: &'static PlanSettings, test: &Test) -> Option<Vec<&'static str>> {
    let filter = &settings.filter;
    // A layer's generators may need what only that layer's job has.
    if filter.layer.as_ref().is_some_and(|wanted| test.layer.is_none_or(|layer| layer.name != *wanted)) {
        return Some(Vec::new());
    }
    if !filter.exact || filter.names.is_empty() {
        return None;
    }
    // The path of a doc test or a trial may hold an `@`.
    if filter.names.contains(&test.path) || test.hides_cases {
        return None;
    }
    let stems = filter.names.iter().map(|name| name.split_once('@').map_or(&**name, |(stem, _)| stem));
    let mut stems: Vec<&str> = stems.filter(|stem| is_within(stem, &test.path)).collect();
    stems.sort_unstable();
    stems.dedup();
    (!stems.contains(&&*test.path)).then_some(stems)
}

/// Whether a name or `--tagged` rules out a case that has no target. It is much quicker than making the case.
pub(super) fn rules_out(settings: &PlanSettings, test: &Test, found: &Found<'_>) -> bool {
    let filter = &settings.filter;
    if found.stop.is_some() || test.hides_cases || filter.last_failed {
        return false;
    }
    let is_in_id = |name: &String| name.is_empty() || find(found.stem.as_bytes(), name.as_bytes()).is_some();
    let gives_tag =
        |choice: &Choice| choice.traits().is_some_and(|it| it.markers.iter().any(|it| it == "tag"));
    (!filter.names.is_empty() && !filter.names.iter().any(is_in_id))
        || (filter.tagged && !test.markers.contains(&"tag") && !found.chosen.iter().any(gives_tag))
}

/// A `stand_in` is a case that stands for those of a generator that stopped.
pub(super) fn keeps(settings: &PlanSettings, case: &Case, markers: &[&str], stand_in: bool) -> bool {
    let filter = &settings.filter;
    // A filter for a case that could not be made must show why, not match nothing.
    let hidden = |name: &String| case.test.hides_cases || (stand_in && is_within(name, case.stem()));
    let has = |marker: &str| has_marker(case, markers, marker);
    (filter.names.is_empty() || filter.names.iter().any(|name| names(settings, case, name) || hidden(name)))
        && !is_excluded(settings, case)
        && (!filter.tagged || has("tag"))
        && filter.markers.as_ref().is_none_or(|expression| expression.holds(&has))
}

/// What the filters would have done with the cases of a generator that failed.
#[derive(PartialEq)]
pub(super) enum Unmade {
    MightKeep,
    /// Only a value with the name of another test or module could have matched.
    MeantForOthers,
    RuledOut,
}

/// The values of such a generator might have had any names and markers.
pub(super) fn judge_unmade(
    settings: &PlanSettings,
    suite: &Suite,
    stand_in: &Case,
    markers: &[&str],
) -> Unmade {
    let (filter, has) = (&settings.filter, |marker: &str| has_marker(stand_in, markers, marker));
    let by_markers = filter.markers.as_ref().and_then(|expression| expression.holds_with_more(&has));
    if by_markers == Some(false) || is_excluded(settings, stand_in) {
        return Unmade::RuledOut;
    }
    let start = format!("{}::", stand_in.stem());
    let might_name = |name: &String| {
        if filter.exact {
            return names(settings, stand_in, name) || name.starts_with(&start);
        }
        let runs_on = |(at, _)| name.starts_with(&start[at..]);
        let first = name.trim_start_matches(':').split(':').next().unwrap_or_default();
        start.contains(&**name)
            || stand_in.stem().char_indices().any(runs_on)
            || !suite.tests.iter().any(|test| test.path.split("::").any(|part| part == first))
    };
    match filter.names.is_empty() || filter.names.iter().any(might_name) {
        true => Unmade::MightKeep,
        false if filter.exact => Unmade::RuledOut,
        false => Unmade::MeantForOthers,
    }
}

fn names(settings: &PlanSettings, case: &Case, name: &str) -> bool {
    match (settings.filter.exact, &settings.run.nextest) {
        (false, _) => case.id.contains(name),
        (true, Some(_)) => *case.id == *name,
        (true, None) => *case.id == *name || case.stem() == name || case.test.path == name,
    }
}

fn is_excluded(settings: &PlanSettings, case: &Case) -> bool {
    let filter = &settings.filter;
    filter.skip.iter().any(|name| names(settings, case, name))
        || (filter.exclude_should_panic && case.test.should_panic_of(&case.id).is_some())
        || filter.shard.is_some_and(|shard| !holds(shard, case.stem()))
}

fn has_marker(case: &Case, markers: &[&str], marker: &str) -> bool {
    markers.contains(&marker)
        || case.target.is_some_and(|target| target.name == marker)
        || case.test.layer.is_some_and(|layer| layer.name == marker)
}

/// A case's targets share a shard, so that they can be compared. Machines of one CI matrix may run
/// different releases, so the hash must never change.
fn holds(shard: Shard, stem: &str) -> bool {
    let fnv = stem
        .bytes()
        .fold(0xcbf2_9ce4_8422_2325_u64, |hash, byte| (hash ^ u64::from(byte)).wrapping_mul(0x100_0000_01b3));
    // FNV's low bits depend only on the low bits of each byte.
    let mixed = (fnv ^ (fnv >> 32)).wrapping_mul(0x9e37_79b9_7f4a_7c15);
    ((u128::from(mixed) * u128::from(shard.count)) >> 64) as u64 + 1 == shard.number
}
