//! `may_fail` and `--repeat`.

use std::collections::BTreeSet;

use test_support::Suite;

use crate::seeds::rerun_flags;

fn suite() -> Suite {
    Suite::named("chance")
}

#[test]
fn only_too_many_failures_fail_a_statistical_test() {
    let suite = suite();
    let run = suite.run(&["sound", "biased", "always", "--salts", "100"]).exits(101);
    assert_eq!((run.passed(), run.failed()), (vec!["sound"], vec!["always", "biased"]));
    assert!(run.section("biased").contains("`may_fail = \"5%\"` allows at most 13 of 100"), "{run}");
    suite.run(&rerun_flags(&run, "biased")).exits(101);
    run.says(" of 100 salts fail, and `may_fail = \"5%\"` allows 13\n");
}

#[test]
fn under_one_salt_it_is_an_ordinary_test() {
    for flags in [&["always"][..], &["always", "--salts", "1"], &["always", "--repeat", "2"]] {
        suite().run(flags).exits(101).never_says("may_fail");
    }
}

#[test]
fn too_few_salts_to_tell_are_pointed_out() {
    suite().run(&["always", "--salts", "2"]).exits(0).says("so it cannot fail: that takes --salts 3 or more");
    suite().run(&["always", "--salts", "3"]).exits(101);
}

#[test]
fn a_skipped_salt_is_no_evidence() {
    suite().run(&["mostly_skipped", "--salts", "200"]).exits(101);
}

#[test]
fn a_crash_or_a_fixture_is_no_false_alarm() {
    let run = suite().run(&["uncovered", "--salts", "100"]).exits(101).says("does not cover a crash");
    assert_eq!(run.failed(), ["uncovered_crash", "uncovered_fixture"]);
}

#[test]
fn may_fail_needs_a_seed() {
    Suite::named("may_fail_unseeded")
        .run(&[])
        .exits(2)
        .says("test `constant`: it has `may_fail`, but uses no seed");
}

#[test]
fn repeat_runs_every_case_under_one_salt_and_counts_the_failures() {
    let suite = suite();
    let run = suite.run(&["every_fourth_run", "unseeded", "--repeat", "9", "--test-threads=1"]).exits(101);
    assert_eq!((run.passed(), run.failed()), (vec!["unseeded"], vec!["every_fourth_run"]));
    assert_eq!(rerun_flags(&run, "every_fourth_run"), ["--exact", "every_fourth_run", "--repeat", "9"]);
    run.says("2 of 9 runs fail\n");
    assert_eq!(suite.read("unseeded").lines().count(), 9);
    assert_eq!(BTreeSet::from_iter(suite.read("every_fourth_run").lines()).len(), 1);
}

#[test]
fn repeat_applies_to_each_of_several_salts() {
    let suite = suite();
    let run = suite.run(&["every_fourth_run", "--repeat=2", "--salts=5", "--test-threads=1"]).exits(101);
    run.says("2 of 10 runs fail\n2 of 5 salts fail: 2, 4\n")
        .says("does not cover runs that differ under one salt");
    assert_eq!(BTreeSet::from_iter(suite.read("every_fourth_run").lines()).len(), 5);
}

#[test]
fn a_bad_repeat_is_refused() {
    suite().run(&["--repeat", "0"]).exits(2).says("--repeat: expected a whole number from 1");
    suite().run(&["--repeat", "1000", "--salts", "1000"]).exits(2).says("above the limit of 100");
    suite().run(&["--repeat", "2", "--write-all"]).exits(2).says("`--repeat` cannot go with `--write`");
}
