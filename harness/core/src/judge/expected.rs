//! The verdict of a case that `xfail` or an `[[expect]]` entry expects to fail.

use crate::plan::expect::Expecting;
use crate::protocol::event::{Cause, Setup, Verdict};
use crate::settings::config::Expected;

pub(super) fn judge(verdict: Verdict, expecting: &Expecting) -> Verdict {
    let reason = &expecting.reason;
    match verdict {
        Verdict::Failed(mut causes) if causes.iter().all(|cause| !cause.misuse) => {
            let Some(objection) = causes.iter().find_map(|cause| objection(cause, expecting)) else {
                return Verdict::FailedAsExpected(reason.clone());
            };
            causes.push(Cause::new(format!("the case is expected to fail ({reason}), but {objection}")));
            Verdict::Failed(causes)
        }
        Verdict::Passed if expecting.outcome == Expected::Fail => Verdict::failed(format!(
            "the case passed, but is expected to fail: {reason}\nhelp: if that is mended, remove its `xfail` or [[expect]] entry"
        )),
        other => other,
    }
}

/// For a case that crashed or timed out while its fixtures were built or dropped.
pub(super) fn blame_fixtures(verdict: &mut Verdict) {
    if let Verdict::Failed(causes) = verdict {
        causes.iter_mut().for_each(|cause| cause.setup = Some(Setup::Fixture));
    }
}

/// Why this is not the failure that is expected, if it is not.
fn objection(cause: &Cause, expecting: &Expecting) -> Option<String> {
    let (what, mend) = match (&expecting.fails_with, cause.setup) {
        (Some(text), _) if cause.message.contains(text) => return None,
        (Some(text), _) => {
            return Some(format!("this failure's message lacks the text of `fails_with`: {text:?}"));
        }
        (None, None) => return None,
        (None, Some(Setup::Fixture)) => ("a fixture's failure", "mend the fixture"),
        (None, Some(Setup::MissingReference)) => {
            ("a missing reference", "create the reference, with the right value")
        }
    };
    Some(format!(
        "{what} is expected only where `fails_with` matches it\nhelp: {mend}, or give a part of its message as `fails_with`"
    ))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_mistake_in_the_suite_is_never_the_expected_failure() {
        let expecting =
            Expecting { outcome: Expected::Fail, reason: "known".into(), fails_with: None, entry: None };
        let is_failure = |causes| judge(Verdict::Failed(causes), &expecting).is_failure();
        assert!(!is_failure(vec![Cause::new("wrong")]));
        assert!(is_failure(vec![Cause::new("wrong"), Cause::misuse("no worker")]));
    }
}
