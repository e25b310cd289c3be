//! Which failures `xfail` and `[[expect]]` accept.

use test_support::{Run, Suite};

fn suite() -> Suite {
    let suite = Suite::named("expected");
    suite.write("refdata/present.txt", "b");
    suite
}

fn entry(cases: &str, rest: &str) -> String {
    format!("[[expect]]\nbinary = \"expected\"\ncases = \"{cases}\"\nreason = \"known\"\n{rest}\n")
}

const FAIL: &str = "outcome = \"fail\"";

#[test]
fn a_failure_that_holds_the_text_is_expected() {
    let run = suite().run(&["met::"]).exits(0);
    assert_eq!(run.stdout.matches("ignored, failed as expected: known").count(), 8, "{run}");
}

#[test]
fn another_failure_is_not_expected_in_any_form() {
    let suite =
        suite().configured(&entry("by_entry::*", "outcome = \"fail-sometimes\"\nfails_with = \"one\""));
    let run = suite.run(&["other::", "by_value", "by_entry"]).exits(101);
    assert_eq!(run.failed(), ["by_entry::two", "by_value::two", "other::panic", "other::teardown_too"]);
    assert_eq!(run.ignored(), ["by_entry::one", "by_value::one"]);
    run.says("off by two").says(
        "the case is expected to fail (known), but this failure's message lacks the text of `fails_with`: \"by one\"",
    );
}

#[test]
fn a_failure_of_a_fixture_is_not_the_tests_own() {
    let run = suite().run(&["setup::"]).exits(101);
    assert_eq!(run.failed().len(), 7, "{run}");
    for id in run.failed() {
        assert!(
            run.section(id).contains("a fixture's failure is expected only where `fails_with` matches"),
            "{run}"
        );
    }
}

#[test]
fn a_missing_reference_is_not_the_tests_own_failure() {
    for flag in ["--in-process", "--write-all"] {
        let suite = suite();
        suite.run(&["no_reference", flag]).exits(101).says("a missing reference is expected only where");
        assert!(!suite.path("refdata/absent.txt").exists());
    }
}

#[test]
fn a_text_that_could_narrow_nothing_is_refused() {
    let mistakes = [
        ("outcome = \"fail\"\nfails_with = \" \"", "crosscheck.toml:6:14: `fails_with` is empty"),
        ("outcome = \"skip\"\nfails_with = \"one\"", "cannot go with the outcome `skip`"),
    ];
    for (rest, words) in mistakes {
        suite().configured(&entry("*", rest)).run(&[]).exits(2).says(words);
    }
    Run::of(suite().prepare(&[]).env("FAILS_WITH", "one"))
        .exits(2)
        .says("test `lacks_xfail`: a value has `fails_with`, but no `xfail`");
}

#[test]
fn an_entry_that_never_applies_is_named_and_fails_nothing() {
    let all = entry("*", "outcome = \"skip\"");
    let run = suite().configured(&(all.clone() + &entry("by_entry::one", FAIL))).run(&[]).exits(0);
    run.says("crosscheck.toml:6:1: the [[expect]] entry for `by_entry::one` never applies")
        .says("crosscheck.toml:1:1\n");

    let partly = entry("by_entry::one", FAIL) + &entry("by_entry::*", FAIL) + &all;
    suite().configured(&partly).run(&[]).exits(0).never_says("never applies");
    let left_out = entry("by_entry::*@b", FAIL) + &all + "[targets.a]\n[targets.b]";
    suite().configured(&left_out).run(&["--targets=a"]).exits(0).never_says("never applies");
}

#[test]
fn no_entry_excuses_a_mistake_in_the_suite() {
    let config = "[[expect]]\nbinary = 'trials'\ncases = '*'\nreason = 'known'\noutcome = 'fail-sometimes'";
    let suite = Suite::with("trials", &[], "libtest-mimic = \"0.8\"").configured(config);
    Run::of(suite.prepare(&[]).env("TRIALS", "panic")).exits(101).says("no list");
}
