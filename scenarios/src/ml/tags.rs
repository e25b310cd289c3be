//! The tags of the kinds that are fitted. They share one list, so that a rule can ask any of them.

use crate::{Estimator, Tag, edition};

pub(super) const TAGS: &[Tag] = &[
    // What it can take.
    Tag::ability("multiclass"),
    Tag::ability("negative_labels"),
    Tag::ability("missing_values"),
    Tag::ability("exogenous"),
    // What it cannot.
    Tag::estimator("positive_only").needs("positive"),
    Tag::estimator("non_negative_only").refuses("negative"),
    Tag::estimator("positive_target_only").refuses("negative_target"),
    Tag::estimator("integers_only").needs("integers"),
    Tag::estimator("proportions_only").needs("proportions"),
    Tag::estimator("one_feature_only").needs("one_feature"),
    Tag::estimator("several_features_only").refuses("one_feature"),
    Tag::estimator("tall_only").refuses("wide"),
    Tag::estimator("many_rows_only").refuses("few_rows"),
    Tag::estimator("varying_only").refuses("constant"),
    Tag::estimator("full_rank_only").refuses("rank_deficient"),
    Tag::estimator("horizon_at_fit").refuses("horizon_late"),
    Tag::estimator("transductive"),
    // Its optional methods.
    Tag::estimator("probabilities"),
    Tag::estimator("serialisable"),
    Tag::estimator("inverse"),
    Tag::estimator("intervals"),
    Tag::estimator("in_sample"),
    Tag::estimator("updatable"),
    // Its attributes `feature_importances` and `explained_variance`.
    Tag::estimator("importances"),
    Tag::estimator("explains_variance"),
    // What it may do.
    Tag::estimator("randomised"),
    Tag::estimator("order_dependent"),
    Tag::estimator("feature_order_dependent"),
    Tag::estimator("row_context"),
    Tag::estimator("arbitrary_signs"),
    Tag::estimator("noise"),
    Tag::estimator("lossy"),
    Tag::estimator("poor_score"),
    // What it promises.
    Tag::estimator("supervised"),
    Tag::estimator("shift_invariant"),
    Tag::estimator("scale_invariant"),
    Tag::estimator("follows_target_shift"),
    Tag::estimator("follows_target_scale"),
    Tag::estimator("averages"),
    Tag::estimator("centres"),
    Tag::estimator("unit_variance"),
    Tag::estimator("decorrelates"),
    Tag::estimator("seasonal"),
    // What a scenario's data is like.
    Tag::scenario("easy"),
    Tag::scenario("real"),
    Tag::scenario("positive"),
    Tag::scenario("negative"),
    Tag::scenario("negative_target"),
    Tag::scenario("integers"),
    Tag::scenario("proportions"),
    Tag::scenario("one_feature"),
    Tag::scenario("wide"),
    Tag::scenario("few_rows"),
    Tag::scenario("constant"),
    Tag::scenario("constant_target"),
    Tag::scenario("rank_deficient"),
    Tag::scenario("ties"),
    Tag::scenario("offset"),
    Tag::scenario("rescaled"),
    Tag::scenario("periodic"),
    Tag::scenario("horizon_late"),
];

pub(super) const SECOND_TAGS: &[Tag] = &[
    // What it needs.
    Tag::estimator("labels_from_zero").refuses("odd_labels"),
    Tag::estimator("needs_period"),
    Tag::estimator("single_precision").spared("offset"),
    // Its optional methods, and its attribute `coefficients`.
    Tag::estimator("weighted"),
    Tag::estimator("incremental"),
    Tag::estimator("coefficients"),
    // What it may do.
    Tag::estimator("keeps_parameters"),
    Tag::estimator("simulated_intervals"),
    Tag::estimator("uncalibrated"),
    Tag::estimator("ties_by_order"),
    Tag::estimator("exponential").spared("far"),
    // What a scenario's data is like.
    Tag::scenario("odd_labels"),
    Tag::scenario("far"),
    Tag::scenario("planted"),
];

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
    let takes_rows =
        |kinds: &[&str]| super::is_of_second_edition(&estimator.kind) && kinds.contains(&"clusterer");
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
