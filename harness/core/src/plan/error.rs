//! Mistakes that show when tests are turned into cases.

use crate::define::params::limit::MOST_CASES;
use crate::support::error::{Position, error_type};

/// A pattern of an `[[expect]]` entry that matches no case.
#[derive(Debug)]
pub(super) struct StalePattern {
    pub(super) place: Position,
    pub(super) pattern: &'static str,
    pub(super) binary: &'static str,
}

error_type! {
    pub(super) enum PlanError {
        TooManyCases => ("the suite expands to more than the limit of {MOST_CASES} cases"),
        /// With the generator's own failure.
        EndlessGenerator { failure: String } => ("{failure}"),
        BadReplacement { objection: String } => ("{objection}"),
        SameName { source: &'static str, name: String } => (
            "two values of `{source}` are named `{name}`, so their cases would have the same id\n  \
             help: give each value its own name"
        ),
        NoSuchCase { names: Vec<String> } => (
            "no case is named `{}`\n  help: a generator must give the same names each time that it runs",
            names.join("`, `")
        ),
        ChildHasNoCase { names: Vec<String> } => (
            "a test started this process to run `{}`, but no such case can run", names.join("`, `")
        ),
        FailsWithAlone => ("a value has `fails_with`, but no `xfail`\n  help: add `.xfail(reason)`"),
        EmptyFailsWith => ("a value's `fails_with` is empty\n  help: give a part of the failure's message"),
        StaleEntries { patterns: Vec<StalePattern> } => (
            "{}\n  help: correct or remove it; `--list` prints the case ids", list(patterns)
        ),
        TargetUnavailable { target: &'static str, why: &'static str } => ("the target `{target}` was asked for, but {why}"),
        ContradictoryMarkers { first: &'static str, second: &'static str, why: &'static str } => (
            "the markers `{first}` and `{second}` contradict each other: {why}\n  help: remove one"
        ),
        MultipleRunsOnNoDevice => (
            "the marker `multiple_runs` says how a test runs on a device, but this one runs on none\n  \
             help: add `standalone_compatible`, or remove `multiple_runs`"
        ),
        DeviceNotNamed => (
            "the marker `standalone_only` does not say on which device the test runs\n  \
             help: add the device's name as a marker"
        ),
    }
}

fn list(patterns: &[StalePattern]) -> String {
    let line = |StalePattern { place, pattern, binary }: &StalePattern| {
        format!("{place}: the [[expect]] entry for `{pattern}` matches no case of `{binary}`")
    };
    Vec::from_iter(patterns.iter().map(line)).join("\n  ")
}
