//! What a run says at its start and end about the variables that narrow it or make it write. One that was
//! left in a shell or a CI job is easily forgotten.

use super::flags::Flags;
use super::{Settings, Write};

pub(super) fn about(flags: &Flags, settings: &Settings) -> Vec<String> {
    const NARROWS: &str = "narrows this run, so cases may be left out";
    const WRITES: &str = "makes this run rewrite references instead of checking them";
    let filter = &settings.filter;
    let is_on = |name| flags.switch(name).unwrap_or(false);
    let writes_all = settings.write == Write::All && is_on("write-all") && flags.values("write").is_none();
    let effects = [
        ("markers", filter.markers.is_some(), NARROWS),
        ("tagged", is_on("tagged"), NARROWS),
        ("istagged", is_on("istagged"), "makes this run list the tagged tests, and run none"),
        ("layer", filter.layer.is_some(), NARROWS),
        ("targets", filter.targets.is_some(), NARROWS),
        ("no-independent", !filter.independent, NARROWS),
        ("shard", filter.shard.is_some(), NARROWS),
        ("last-failed", filter.last_failed, NARROWS),
        ("write-all", writes_all, WRITES),
        ("write", settings.write != Write::Nothing && !writes_all, WRITES),
    ];
    let in_effect = effects.into_iter().filter(|(_, in_effect, _)| *in_effect);
    in_effect
        .filter_map(|(name, _, effect)| Some(format!("the variable {} {effect}", flags.assignment(name)?)))
        .collect()
}
