//! The values for `assert_consistent` that nothing was compared with, so that a pass is not taken for agreement.

use std::collections::{BTreeMap, BTreeSet};

use crosscheck_common::count;

/// How many cases a remark names.
const NAMED: usize = 5;

#[derive(Default)]
pub(super) struct Uncompared {
    /// By target, each case and name for which other targets handed over a value.
    lacking: BTreeMap<String, BTreeSet<(&'static str, String)>>,
    /// The cases that handed over values where no other target did.
    alone: BTreeSet<&'static str>,
}

impl Uncompared {
    pub(super) fn lacks(&mut self, target: &str, case: &'static str, name: &str) {
        self.lacking.entry(target.into()).or_default().insert((case, name.into()));
    }

    pub(super) fn alone(&mut self, case: &'static str) {
        self.alone.insert(case);
    }

    pub(super) fn remarks(&self) -> Vec<String> {
        let of_target = |(target, values): (&String, &BTreeSet<(&str, String)>)| {
            let values = listed(values.iter().map(|(case, name)| format!("`{name}` in `{case}`")));
            format!(
                "the target `{target}` handed over no value where others did, so it was not compared: {values}"
            )
        };
        let alone = (!self.alone.is_empty()).then(|| {
            let (total, cases) =
                (count(self.alone.len(), "case"), self.alone.iter().map(|case| format!("`{case}`")));
            format!("{total} handed over values that no second target was compared with: {}", listed(cases))
        });
        self.lacking.iter().map(of_target).chain(alone).collect()
    }
}

fn listed(items: impl ExactSizeIterator<Item = String>) -> String {
    let more = items.len().saturating_sub(NAMED);
    let text = Vec::from_iter(items.take(NAMED)).join(", ");
    if more > 0 { format!("{text} and {more} more") } else { text }
}
