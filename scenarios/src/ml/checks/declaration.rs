//! The tags agree with the methods that the adapter implements.

use super::define::check;
use super::trial::{BATCHES, IN_SAMPLE, INTERVALS, INVERSE, Optional, PROBABILITIES, Trial, UPDATE, WEIGHTS};
use crate::check::{Check, Tier};
use crate::error::{CallError, Result};
use crate::evidence::ensure;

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

pub(super) fn second_checks() -> Vec<Check> {
    let property = "`fit_weighted` and `partial_fit` are implemented exactly if their tags say so";
    let check = check("other_fits_are_tagged", property, |trial| {
        let fit = trial.fit.clone().with("weights", vec![1.0; trial.x()?.rows()]);
        for (tag, method) in [WEIGHTS, BATCHES] {
            let exists =
                !matches!(trial.model.fresh().call(method, &fit), Err(CallError::Unimplemented { .. }));
            ensure!(exists || !trial.has(tag), "it is tagged `{tag}`, but has no `{method}`");
            ensure!(!exists || trial.has(tag), "it has `{method}`, but not the tag `{tag}`");
        }
        Ok(())
    });
    vec![check.of_targets().in_tier(Tier::Declaration).once()]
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
