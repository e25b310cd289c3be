//! What every estimator must do, whichever library it comes from.

mod faults;
mod references;

use crosscheck_scenarios::prelude::*;

conformance!(edition = 2, valid_input, invalid_input);

const FAULTS: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/estimators/contract/faults.jsonl");

/// The checks of valid input that are quick enough, and find enough, to run on every scenario by default.
const ON_EVERY_SCENARIO: [&str; 4] =
    ["scenario_runs", "finite_output", "sensible_output", "probabilities_in_range"];

/// The scenarios on which every test runs by default.
const FOR_EVERY_TEST: [&str; 7] = [
    "two_groups",
    "one_feature",
    "constant_column",
    "constant_target",
    "trend",
    "seasonal",
    "constant_series",
];

register_rule!(Rule::mark("long", |case| {
    let (test, scenario) = (case.test.rsplit("::").next().unwrap_or_default(), case.scenario.name());
    let about_ties = ["ties", "mixed_classes"].contains(&scenario)
        && ["same_when_repeated", "same_for_equal_rows", "same_for_reversed_rows"].contains(&test);
    let crossed = case.test.contains("::valid_input::");
    // A check that runs once, or on a planted truth, has no plainer scenario.
    let is_its_only = test.starts_with("handles_") || case.scenario.name().starts_with("planted_");
    let is_measure = ["metric", "distance"].contains(&case.estimator.kind());
    crossed
        && !(about_ties
            || is_its_only
            || is_measure
            || ON_EVERY_SCENARIO.contains(&test)
            || FOR_EVERY_TEST.contains(&scenario))
}));
