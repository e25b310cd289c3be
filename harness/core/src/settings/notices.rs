//! What a run says at its start and end about the variables that narrow it.

use super::filter::Filter;
use super::flags::Flags;

pub(super) fn about(flags: &Flags, filter: &Filter) -> Vec<String> {
    const NARROWS: &str = "narrows this run, so cases may be left out";
    let is_on = |name| flags.switch(name).unwrap_or(false);
    let effects = [
        ("markers", filter.markers.is_some(), NARROWS),
        ("tagged", is_on("tagged"), NARROWS),
        ("istagged", is_on("istagged"), "makes this run list the tagged tests, and run none"),
        ("fixtures", is_on("fixtures"), "makes this run list the fixtures, and run no test"),
        ("layer", filter.layer.is_some(), NARROWS),
        ("targets", filter.targets.is_some(), NARROWS),
        ("no-independent", !filter.independent, NARROWS),
        ("shard", filter.shard.is_some(), NARROWS),
        ("last-failed", filter.last_failed, NARROWS),
    ];
    let in_effect = effects.into_iter().filter(|(_, in_effect, _)| *in_effect);
    in_effect.filter_map(|(name, _, effect)| flags.notice(name, effect)).collect()
}
