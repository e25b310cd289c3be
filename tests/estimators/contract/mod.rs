//! What every estimator must do, whichever library it comes from.

mod faults;
mod references;

use crosscheck_scenarios::prelude::*;

conformance!(valid_input, invalid_input);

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
        && ["same_when_repeated", "same_for_equal_rows"].contains(&test);
    let crossed = case.test.contains("::valid_input::");
    crossed && !(about_ties || ON_EVERY_SCENARIO.contains(&test) || FOR_EVERY_TEST.contains(&scenario))
}));
