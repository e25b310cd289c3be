//! Finds names that differ only in letter case, which Windows and macOS would take for one file.

use std::collections::{BTreeMap, HashMap};
use std::sync::{Arc, Mutex};

use super::name::unescape;
use crate::define::context::CaseContext;
use crate::define::params::values::Choice;
use crate::define::registry::{self, Entry};
use crate::support::sync::lock;

/// Whether another test's path differs from this one only in letter case.
pub(super) fn of_test(path: &str) -> bool {
    let wanted = format!("::{}", path.to_lowercase());
    let is_alike = |entry: &&Entry| {
        let Entry::Test(def) = entry else { return false };
        let module = def.module.find("::").map_or("", |at| &def.module[at..]);
        format!("{module}::{}", def.name).to_lowercase() == wanted
    };
    registry::entries().filter(is_alike).nth(1).is_some()
}

/// Whether one of the case's values has such a name among the values that could take its place.
pub(super) fn of_values(context: &CaseContext) -> bool {
    context.chosen.get().into_iter().flatten().any(differs_only_in_case)
}

fn differs_only_in_case(choice: &Choice) -> bool {
    // By the address of the values, which live as long as the process.
    static SPELLINGS: Mutex<BTreeMap<usize, HashMap<String, usize>>> = Mutex::new(BTreeMap::new());
    let folded = |choice: &Choice| unescape(choice.name()).to_uppercase().to_lowercase();
    let mut known = lock(&SPELLINGS);
    let spellings = known.entry(Arc::as_ptr(&choice.values).addr()).or_insert_with(|| {
        let mut spellings = HashMap::new();
        for index in 0..choice.values.len() {
            *spellings.entry(folded(&Choice { index, ..choice.clone() })).or_default() += 1;
        }
        spellings
    });
    spellings[&folded(choice)] > 1
}
