use serde_json::json;

use super::*;

const LISTED: &str = "1 reference that no test used:\n    refdata/old.txt\n";

/// A project in which the case `old` was renamed, and that has these cases too.
fn renamed(mut others: Value) -> Suite {
    others["new"] = json!([string("x", "{case}.txt")]);
    let suite = suite(others);
    suite.write("refdata/new.txt", "x").write("refdata/old.txt", "x");
    suite
}

#[test]
fn the_reference_of_a_renamed_test_is_listed_and_kept() {
    let suite = renamed(
        json!({"more": [step("dir", "out", "tree"), step("text_file", "refdata/input.txt", "new.txt")]}),
    );
    for file in
        ["out/a", "refdata/tree/a", "refdata/input.txt", "refdata/README.md", "refdata/.gitattributes"]
    {
        suite.write(file, "x");
    }
    suite.run(&["--orphans"]).exits(0).says(LISTED);
    suite.run(&[]).never_says("old.txt");
    std::fs::remove_file(suite.path("refdata/old.txt")).unwrap();
    suite.run(&["--orphans"]).exits(0).says("every reference is in use");
}

#[test]
fn a_filtered_run_claims_nothing() {
    let suite = renamed(json!({}));
    for filter in ["new", "--skip=none", "--shard=1/1", "--markers=not long", "--ignored", "--no-independent"]
    {
        suite.run(&["--orphans", filter]).exits(0).says("the run was filtered").never_says("old.txt");
    }
}

#[test]
fn what_an_unfinished_case_may_use_is_not_listed() {
    let later = string("x", "{case}.txt");
    for others in [
        json!({"skipped": [later]}),
        json!({"old": [step("panic", "", ""), later]}),
        json!({"xfail": [step("panic", "", "")]}),
    ] {
        let suite = renamed(others);
        suite.write("refdata/stray.csv", "");
        let run =
            suite.run(&["--orphans"]).says("no test used:\n    refdata/stray.csv\n").never_says("old.txt");
        run.says("cannot tell about 1 file: not every case of `check` ran to its end");
    }
    let suite = renamed(json!({"skipped": [], "fixed": [string("x", "new.txt")]}));
    suite
        .run(&["--orphans"])
        .says("`check::skipped` did not run to its end, and may use any")
        .never_says("old.txt");
}

#[test]
fn another_binarys_references_are_not_listed() {
    let suite = renamed(json!({}));
    suite.write("Cargo.toml", suite.read("Cargo.toml") + "[[test]]\nname = 'other'\nharness = false\n");
    suite.write("tests/other.rs", "fn main() {}");
    suite.run(&["--orphans"]).says(LISTED);
    suite.write("tests/other.rs", "crosscheck::main!();");
    suite.run(&["--orphans"]).says("`other` may use the same folder").never_says("old.txt");
}

#[test]
fn a_folder_that_holds_more_than_references_is_not_searched() {
    let suite = renamed(json!({"here": [with(json!({"location": "."}), string("x", "here.txt"))]}));
    suite.write("here.txt", "x");
    suite.run(&["--orphans"]).exits(0).says(LISTED).says("it holds source code too").never_says("Cargo.toml");
}
