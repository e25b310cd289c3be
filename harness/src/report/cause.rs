//! Which failures count as having one cause. Every report that groups failures asks here.

use crate::event::{CaseResult, Place, Verdict};
use crate::text::plain;

/// The same for failures that are probably one fault.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) struct CauseKey {
    place: Option<Place>,
    headline: String,
}

/// Where the case first failed, and the start of that message without its digits, in which such cases differ.
pub(super) fn cause_of(result: &CaseResult) -> Option<CauseKey> {
    let Verdict::Failed(causes) = &result.verdict else { return None };
    let cause = causes.first()?;
    let line = plain(cause.message.lines().next().unwrap_or_default());
    let headline = line.chars().filter(|letter| !letter.is_ascii_digit()).take(1000).collect();
    Some(CauseKey { place: cause.place.clone(), headline })
}
