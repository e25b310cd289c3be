//! The tags agree with the methods that the adapter implements.

use super::trial::{IN_SAMPLE, INTERVALS, INVERSE, Optional, PROBABILITIES, Trial, UPDATE};
use super::{check, ensure};
use crate::{CallError, Check, Result, Tier};

const OPTIONAL_METHODS: [Optional; 6] =
    [PROBABILITIES, ("serialisable", "save"), INVERSE, INTERVALS, IN_SAMPLE, UPDATE];

pub(super) fn checks() -> Vec<Check> {
    let checks = [
        check("tagged_methods_exist", "each method that a tag promises is implemented", |trial| {
            for (tag, method) in OPTIONAL_METHODS {
                ensure!(
                    !trial.has(tag) || implements(trial, method),
                    "it is tagged `{tag}`, but has no `{method}`"
                );
            }
            Ok(())
        }),
        check(
            "methods_are_tagged",
            "each optional method has its tag, so that it is tested",
            methods_are_tagged,
        ),
    ];
    checks.map(|check| check.of_all().in_tier(Tier::Declaration).once()).into()
}

fn methods_are_tagged(trial: &mut Trial<'_>) -> Result<()> {
    for (tag, method) in OPTIONAL_METHODS {
        ensure!(trial.has(tag) || !implements(trial, method), "it has `{method}`, but not the tag `{tag}`");
    }
    Ok(())
}

fn implements(trial: &mut Trial<'_>, method: &str) -> bool {
    let args = if method == "update" { &trial.fit } else { &trial.query };
    // A misuse here is a method that its kind does not have.
    !matches!(trial.model.call(method, args), Err(CallError::Unimplemented { .. } | CallError::Misuse(_)))
}
