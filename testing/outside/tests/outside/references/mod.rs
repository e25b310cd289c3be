//! References, through the public verbs. `suites/references.rs` calls them as each test scripts it.

mod data;
mod failures;
mod keeping;
mod orphans;
mod verbs;
mod writing;

use serde_json::{Value, json};
use test_support::{Run, Suite};

/// A project whose test `check` has these cases, each a list of steps.
fn suite(cases: Value) -> Suite {
    let suite = Suite::with("references", &[], "serde_json = \"1\"");
    script(&suite, cases);
    suite
}

fn script(suite: &Suite, cases: Value) {
    suite.write("cases.json", cases.to_string());
}

/// A project with the one case `check::one`.
fn one(step: Value) -> Suite {
    suite(json!({"one": [step]}))
}

fn step(verb: &str, actual: impl Into<Value>, name: &str) -> Value {
    json!({"verb": verb, "actual": actual.into(), "name": name})
}

fn string(actual: &str, name: &str) -> Value {
    step("string", actual, name)
}

fn with(options: Value, mut step: Value) -> Value {
    step["options"] = options;
    step
}

/// Runs with `--write-all`, and checks that a plain run then passes.
#[track_caller]
fn write_all(suite: &Suite) -> Run {
    let run = suite.run(&["--write-all"]).exits(0);
    suite.run(&[]).exits(0);
    run
}

/// The files below a folder of the project, sorted.
fn files(suite: &Suite, folder: &str) -> Vec<String> {
    let mut found = Vec::new();
    for entry in std::fs::read_dir(suite.path(folder)).into_iter().flatten().map(Result::unwrap) {
        let name = entry.file_name().into_string().unwrap();
        match entry.path().is_dir() {
            true => found.extend(
                files(suite, &format!("{folder}/{name}")).iter().map(|file| format!("{name}/{file}")),
            ),
            false => found.push(name),
        }
    }
    found.sort();
    found
}
