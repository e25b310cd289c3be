//! Which kinds have a check of each tag that promises something.

use super::kinds::is_of_second_edition;
use crate::edition;
use crate::estimator::Estimator;

/// As [`PROMISES`], for the tags of edition 2.
const SECOND_PROMISES: [(&[&str], &[&str]); 4] = [
    (&["regressor"], &["coefficients"]),
    (&["classifier"], &["labels_from_zero"]),
    (&["classifier", "regressor", "transformer"], &["weighted", "incremental"]),
    (&["forecaster"], &["needs_period", "keeps_parameters", "simulated_intervals"]),
];

/// The tags that promise something, after the kinds that have a check of it.
const PROMISES: [(&[&str], &[&str]); 4] = [
    (&["transformer"], &["centres", "unit_variance", "decorrelates", "explains_variance"]),
    (&["regressor", "forecaster"], &["follows_target_shift", "follows_target_scale", "averages"]),
    (&["forecaster"], &["seasonal", "exogenous"]),
    (
        &["classifier", "regressor", "transformer", "clusterer"],
        &["shift_invariant", "scale_invariant", "importances"],
    ),
];

/// Fails if `tag` is a promise that nothing would test on this kind.
pub(crate) fn validate_promise(estimator: &Estimator, tag: &str) -> Result<(), String> {
    let second = SECOND_PROMISES.iter().filter(|_| edition::is_second());
    // The later kinds take rows, and so can make the promises about rows.
    let takes_rows = |kinds: &[&str]| is_of_second_edition(&estimator.kind) && kinds.contains(&"clusterer");
    match PROMISES.iter().chain(second).find(|(_, tags)| tags.contains(&tag)) {
        Some((kinds, _)) if !kinds.contains(&estimator.kind()) && !takes_rows(kinds) => {
            Err(format!("the tag `{tag}` is for a {}, not a {}", kinds.join(" or "), estimator.kind()))
        }
        _ => Ok(()),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_promise_that_nothing_would_test_is_refused() {
        let regressor = Estimator::regressor("R").into();
        assert_eq!(validate_promise(&regressor, "averages"), Ok(()));
        let error = validate_promise(&regressor, "centres").unwrap_err();
        assert_eq!(error, "the tag `centres` is for a transformer, not a regressor");
    }
}
