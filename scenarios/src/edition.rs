//! Which set of checks, scenarios and tags the suite has asked for.
//!
//! A released edition never gains any of them, since that could turn a green suite red.

use std::sync::LazyLock;

/// A call of `conformance!` that names an edition.
#[derive(Clone)]
pub struct Call {
    /// The edition.
    pub edition: u8,
    /// Its file and line.
    pub place: &'static str,
}

static CALLS: LazyLock<Vec<Call>> = LazyLock::new(crosscheck::registered);

/// Whether the suite has edition 2.
pub(crate) fn is_second() -> bool {
    static SECOND: LazyLock<bool> = LazyLock::new(|| CALLS.iter().any(|call| call.edition == 2));
    *SECOND
}

/// The items if the suite has edition 2, and else none.
pub(crate) fn since_second<T>(items: impl FnOnce() -> Vec<T>) -> Vec<T> {
    if is_second() { items() } else { Vec::new() }
}

/// What to do about a feature that the suite's edition lacks.
pub(crate) const ADVICE: &str = "needs `conformance!(edition = 2)`";

/// Before a run: an error if the calls disagree, or a note if none of them has chosen.
pub fn announce() -> Result<Option<String>, String> {
    let mut named = CALLS.iter().map(|call| (call.edition, call.place));
    let Some((first, here)) = named.next() else {
        return Ok(Some(
            "the kit has a newer set of checks: ask for it with `conformance!(edition = 2)`".into(),
        ));
    };
    match named.find(|(edition, _)| *edition != first) {
        Some((second, there)) => Err(format!(
            "`conformance!` names edition {first} at {here} and edition {second} at {there}\n  \
             help: an edition holds for the whole suite, so name only one"
        )),
        None => Ok(None),
    }
}
