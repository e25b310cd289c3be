//! Assertions where they depend on how the harness runs a case.

use test_support::Suite;

fn suite() -> Suite {
    Suite::with("assertions", &[], "log = \"0.4\"")
}

#[test]
fn a_failure_is_at_the_callers_line_and_a_skip_is_no_panic() {
    let run =
        suite().run(&[]).exits(101).says("tests/assertions.rs:9:").says("worst at [1]: 2.5, expected 2.0");
    assert_eq!(run.passed(), ["goes_on_after_a_panic", "warns_on_another_thread"]);
    assert_eq!(run.ignored(), ["skips_inside_a_block"]);
}

#[test]
fn another_threads_warning_does_not_count_where_cases_share_a_process() {
    suite().run(&["warns", "--in-process"]).exits(101).says("it logged nothing");
}
