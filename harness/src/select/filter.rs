//! The filters: by name, marker, layer and shard.

use super::Case;
use crate::collect::is_within;
use crate::collect::test::Test;
use crate::options::{Settings, Shard};

/// The only stems of this test that the filters can keep, if that is known without expanding it.
pub(super) fn stems_to_expand(settings: &'static Settings, test: &Test) -> Option<Vec<&'static str>> {
    let filter = &settings.filter;
    // A layer's generators may need what only that layer's job has.
    if filter.layer.as_ref().is_some_and(|wanted| test.layer.is_none_or(|layer| layer.name != *wanted)) {
        return Some(Vec::new());
    }
    if !filter.exact || filter.names.is_empty() {
        return None;
    }
    let stems = filter.names.iter().map(|name| name.split_once('@').map_or(&**name, |(stem, _)| stem));
    let mut stems: Vec<&str> = stems.filter(|stem| is_within(stem, &test.path)).collect();
    stems.sort_unstable();
    stems.dedup();
    (!stems.contains(&&*test.path)).then_some(stems)
}

/// A `stand_in` is a case that stands for those of a generator that stopped.
pub(super) fn keeps(settings: &Settings, case: &Case, markers: &[&str], stand_in: bool) -> bool {
    let filter = &settings.filter;
    let names = |name: &String| match (filter.exact, &settings.nextest) {
        (false, _) => case.id.contains(name.as_str()),
        (true, Some(_)) => *case.id == **name,
        (true, None) => *case.id == **name || case.stem() == name || case.test.path == *name,
    };
    // A filter for a case that could not be made must show why, not match nothing.
    let hidden = |name: &String| stand_in && !filter.exact && is_within(name, case.stem());
    let has = |marker: &str| {
        markers.contains(&marker)
            || case.target.is_some_and(|target| target.name == marker)
            || case.test.layer.is_some_and(|layer| layer.name == marker)
    };
    (filter.names.is_empty() || filter.names.iter().any(|name| names(name) || hidden(name)))
        && !filter.skip.iter().any(names)
        && !(filter.exclude_should_panic && case.test.should_panic.is_some())
        && (!filter.tagged || has("tag"))
        && filter.markers.as_ref().is_none_or(|expression| expression.holds(&has))
        && filter.shard.is_none_or(|shard| holds(shard, case.stem()))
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
