//! The tags of the kinds that are fitted. They share one list, so that a rule can ask any of them.

use crate::tag::Tag;
use crate::value::Args;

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
    // Edition 2: what it needs.
    Tag::estimator("labels_from_zero").refuses("odd_labels").second(),
    Tag::estimator("needs_period").adapting(with_period).second(),
    Tag::estimator("single_precision").spared("offset").second(),
    // Its optional methods, and its attribute `coefficients`.
    Tag::estimator("weighted").second(),
    Tag::estimator("incremental").second(),
    Tag::estimator("coefficients").second(),
    // What it may do.
    Tag::estimator("keeps_parameters").second(),
    Tag::estimator("simulated_intervals").second(),
    Tag::estimator("uncalibrated").second(),
    Tag::estimator("ties_by_order").second(),
    Tag::estimator("exponential").spared("far").second(),
    // What a scenario's data is like.
    Tag::scenario("odd_labels").second(),
    Tag::scenario("far").second(),
    Tag::scenario("planted").second(),
];

/// A series without a season also has one of two steps, whose size is 0.
fn with_period(args: &Args) -> Option<Args> {
    let lacks_one =
        args.optional::<usize>("period").is_ok_and(|period| period.is_none_or(|steps| *steps < 2));
    lacks_one.then(|| args.clone().with("period", 2_usize))
}
