//! Each check that edition 2 adds catches wrong models under every seed, and passes right ones.
//!
//! The variable `SEEDS` says how many seeds to try.

use std::collections::BTreeSet;
use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};

use crosscheck_scenarios::{Check, Estimator, Violation, checks, scenarios};

/// A check, the estimator and fault that it must catch, and words of its evidence.
const WRONG: &[(&str, &str, &str, &str)] = &[
    ("other_fits_are_tagged", "Ridge", "untagged", "it has `fit_weighted`, but not the tag `weighted`"),
    ("recovers_slopes", "Ridge", "tenth", "feature 0 has the slope 2 in the targets, but 0."),
    ("recovers_slopes", "Ridge", "half", "feature 0"),
    ("recovers_slopes", "Ridge", "steep", "feature 0"),
    ("recovers_slopes", "Ridge", "unsigned", "feature 1"),
    ("recovers_slopes", "Ridge", "last feature", "feature 2"),
    ("recovers_slopes", "Neighbours", "half", "slope"),
    ("recovers_level", "Ridge", "raised", "the targets have the mean"),
    ("recovers_each_target", "Lines", "first target", "in output 1, feature 1"),
    ("coefficients_are_slopes", "Ridge", "rotated attributes", "`coefficients[0]` is -1."),
    ("importances_find_feature", "Ridge", "rotated attributes", "only feature 1 matters"),
    ("follows_huge_target_shift", "Ridge", "coarse targets", "with 1e8 added to the targets"),
    ("recovers_every_class", "Gaussian", "two classes", "only 0 of the 20 rows of class 2"),
    ("recovers_every_class", "Gaussian", "three classes", "class 3"),
    ("recovers_groups", "Poles", "strays", "in a cluster of the other group"),
    ("keeps_groups_apart", "First", "folded", "nearest to one of their own group"),
    ("recovers_outliers", "FromCentre", "usual is greater", "in only 0 of 120 pairs"),
    ("probabilities_are_informative", "Gaussian", "even", "the true class gets 0.500"),
    ("probabilities_are_calibrated", "Gaussian", "timid", "the likelier class gets 0.6"),
    ("probabilities_are_calibrated", "Gaussian", "bold", "the likelier class gets 0."),
    ("probabilities_follow_shares", "Gaussian", "no priors", "the rarer class"),
    ("recovers_trend", "Line", "late", "1.0 steps late"),
    ("recovers_trend", "Drift", "early", "steps early"),
    ("recovers_trend", "Drift", "tenth", "but the forecast by 0.200"),
    ("recovers_season", "Line", "late", "the forecast misses"),
    ("recovers_season", "Winters", "new season", "the forecast misses"),
    ("uses_last_value", "Naive", "stale", "the forecast is the same"),
    ("in_sample_follows_trend", "Mean", "fitted zeros", "the fitted values miss"),
    ("in_sample_follows_trend", "Line", "fitted late", "1.0 steps late"),
    ("in_sample_follows_trend", "Naive", "fitted copy", "the series itself"),
    ("in_sample_follows_season", "SeasonalNaive", "fitted late", "the fitted values miss"),
    ("intervals_cover_level", "Line", "narrow", "the 80% interval of step 1"),
    ("intervals_cover_level", "Mean", "one-sided", "the 80% interval of step 1"),
    ("intervals_are_tight", "Line", "wide", "where its errors need"),
    ("intervals_are_tight", "Naive", "variance", "where its errors need"),
    ("intervals_grow_with_horizon", "Naive", "level bounds", "of step 8"),
    ("handles_one_row", "Ridge", "one row", "given one row, `fit` panicked"),
    ("handles_two_rows", "Gaussian", "two rows", "given two rows"),
    ("handles_one_class", "Gaussian", "one class", "given one class"),
    ("handles_one_weighted_class", "Heaviest", "one class", "given weights of 0"),
    ("handles_constant_features", "Lines", "equal rows", "given equal rows"),
    ("handles_rank_one", "Ridge", "rank one", "given equal features"),
    ("handles_zeros", "Ridge", "zeros", "given features of 0"),
    ("handles_short_series", "Naive", "one value", "given the series ["),
    ("handles_short_season", "Line", "one season", "with the period 4"),
    ("has_asked_columns", "First", "one more", "1 columns were asked for, but there are 2"),
    ("has_asked_clusters", "Poles", "one more", "the training rows have 3"),
    ("one_column_per_target", "Lines", "three targets", "4 targets gave 3 columns"),
    ("same_for_target_order", "Lines", "first target", "with the targets swapped"),
    ("same_in_large_query", "Ridge", "blocks", "but gives 0.0 at the end of a query of 259 rows"),
    ("same_for_reversed_rows", "Gaussian", "first seen", "with the training rows reversed"),
    ("same_for_unit_weights", "Ridge", "other fit", "with the weights [1]"),
    ("same_for_weights_as_copies", "Ridge", "squared weights", "with the weights [1, 4, 2]"),
    ("same_for_zero_weights", "Ridge", "no zero weights", "with the weights [1, 1, 0]"),
    ("refuses_bad_weights", "Ridge", "any weights", "given a weight too few"),
    ("same_in_batches", "Ridge", "last batch", "three calls of `partial_fit`"),
    ("learns_from_each_batch", "Ridge", "last batch", "only the last batch counts"),
    ("refuses_wide_batch", "Ridge", "any batch", "there was no error"),
    ("same_for_split_update", "Holt", "short update", "by two calls of `update`"),
    ("update_moves_forecast", "Line", "no update", "before the update"),
    ("finite_measure", "Error", "infinite", "it gives inf"),
    ("same_both_ways", "Euclidean", "lopsided", "with its arguments swapped"),
    ("same_for_shifted_values", "Error", "lopsided", "with 16 added"),
    ("same_for_scaled_values", "Euclidean", "squared", "times 1024"),
    ("handles_one_value", "Error", "by spread", "the answer inf"),
    ("handles_equal_values", "Error", "by spread", "the answer NaN"),
    ("refuses_unequal_lengths", "Euclidean", "any lengths", "given a shorter second list"),
    ("prefers_better_answers", "Error", "negated", "the truth scores"),
    ("same_for_pair_order", "Error", "last feature", "with the pairs reversed"),
    ("zero_only_to_itself", "Euclidean", "raised", "is at 1.0 from itself"),
    ("obeys_triangle", "Euclidean", "squared", "by way of"),
    ("uses_every_feature", "Euclidean", "last feature", "feature 4"),
];

/// These need a whole suite, and so `tests/kit/editions.rs` proves them.
const IN_A_SUITE: [&str; 3] = ["same_as_peer", "handles_parameter", "refuses_parameter"];

fn seeds() -> std::ops::Range<u64> {
    0..std::env::var("SEEDS").map_or(1, |count| count.parse().expect("a number of seeds"))
}

fn models(fault: &'static str) -> Vec<Estimator> {
    [crate::rows::all(fault), crate::series::all(fault), crate::measures::all(fault)].concat()
}

/// The checks from the first that edition 2 adds for the kinds that the kit ships.
fn added() -> impl Iterator<Item = &'static Check> {
    checks().iter().skip_while(|check| check.name() != WRONG[0].0)
}

/// The verdict on each instance and scenario that the check does not skip.
fn verdicts(check: &Check, model: &Estimator, seed: u64) -> impl Iterator<Item = Result<(), Violation>> {
    model.instances(seed).into_iter().flat_map(move |instance| {
        check.scenarios(instance.estimator()).into_iter().filter_map(move |recipe| {
            match catch_unwind(AssertUnwindSafe(|| check.run(&mut instance.fresh(), &recipe.build(!seed)))) {
                Err(panic) if panic.is::<String>() || panic.is::<&str>() => resume_unwind(panic),
                verdict => verdict.ok(),
            }
        })
    })
}

#[test]
fn wrong_models_are_caught() {
    let mut missed = Vec::new();
    for (name, estimator, fault, words) in WRONG {
        let check = added().find(|check| check.name() == *name).expect(name);
        let model = models(fault).into_iter().find(|model| model.name() == *estimator).expect(estimator);
        for seed in seeds() {
            let first = verdicts(check, &model, seed).find_map(Result::err);
            if !first.as_ref().is_some_and(|violation| violation.evidence().contains(words)) {
                missed.push(format!("{name} on {estimator} with `{fault}`, seed {seed}: {first:?}"));
            }
        }
    }
    assert!(missed.is_empty(), "{}", missed.join("\n"));
}

#[test]
fn right_models_meet_and_pass_every_check() {
    let (models, mut wrong) = (models(""), Vec::new());
    for check in added() {
        let each = |seed| models.iter().flat_map(move |model| verdicts(check, model, seed));
        let verdicts = Vec::from_iter(seeds().flat_map(each));
        assert!(!verdicts.is_empty(), "`{}` applies to no right model", check.name());
        wrong.extend(verdicts.into_iter().filter_map(Result::err));
    }
    assert!(wrong.is_empty(), "{wrong:#?}");
}

#[test]
fn every_added_check_has_a_wrong_model() {
    let unproved = added().map(Check::name).filter(|name| WRONG.iter().all(|wrong| wrong.0 != *name));
    assert_eq!(Vec::from_iter(unproved), [""; 0]);
    assert!(IN_A_SUITE.iter().all(|name| checks().iter().any(|check| check.name() == *name)));
}

#[test]
fn the_manual_names_every_check_and_scenario() {
    let page =
        |name| std::fs::read_to_string(test_support::checkout().join("docs/kit").join(name)).expect(name);
    let manual = page("estimators.md") + &page("checks.md");
    let names: BTreeSet<&str> =
        checks().iter().map(Check::name).chain(scenarios().iter().map(|s| s.name())).collect();
    assert_eq!(
        Vec::from_iter(names.into_iter().filter(|name| !manual.contains(&format!("`{name}`")))),
        [""; 0]
    );
}
