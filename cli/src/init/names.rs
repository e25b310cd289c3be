//! How `init` recognises and lists the names of tests.

use crosscheck_common::count;

/// How the name ends of the built-in test that each of ours leaves, to fail under the default harness.
pub(super) const SENTINEL: &str = "_needs_harness_false";

/// Such as "7 tests: a, b, c, d, e, …".
pub(super) fn some_of(names: &[impl AsRef<str>]) -> String {
    format!("{}: {}", count(names.len(), "test"), first_few(names))
}

pub(super) fn first_few(names: &[impl AsRef<str>]) -> String {
    const SHOWN: usize = 5;
    let shown = names.iter().take(SHOWN).map(AsRef::as_ref).chain((names.len() > SHOWN).then_some("…"));
    shown.collect::<Vec<_>>().join(", ")
}
