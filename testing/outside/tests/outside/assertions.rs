//! Assertions where they depend on how the harness runs a case.

use test_support::Suite;

use crate::features::WITH_FEATURES;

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

#[test]
fn tracing_events_count_and_still_reach_the_users_subscriber() {
    let suite = Suite::with("tracing_events", &["tracing"], WITH_FEATURES);
    let run = suite.run(&["--show-output"]).exits(101).says("WARN tracing_events: too coarse step=5");
    assert_eq!((run.failed(), run.passed().len()), (vec!["a_warning_is_no_silence"], 3), "{run}");
    run.says("WARN outer:inner: scoped").never_says("quiet");
    let run = suite.run(&["forwards", "--ignored", "--show-output"]).exits(0);
    run.says("WARN fit: forwarded").says("INFO afterwards");
    suite
        .run(&["meets", "--ignored"])
        .exits(101)
        .says("pass that subscriber to `crosscheck::assert::forward_tracing`");
}
