//! libtest's rarer flags and variables.

use test_support::Run;

use crate::narrowing::suite;

#[test]
fn the_log_has_a_line_for_each_case() {
    let suite = suite();
    suite.write("towns", "Ayr Wet");
    suite
        .run(&["--skip=counts", "--logfile", "logs/a", "--test-threads=1"])
        .exits(101)
        .says("running 5 tests");
    let log = "ignored: rarely rests\nok sums\nok takes_time\nok weather::is_dry::Ayr\nfailed weather::is_dry::Wet\n";
    assert_eq!(suite.read("logs/a"), log);
    suite.run(&["sums", "--list", "--logfile", "logs/a"]).exits(0);
    assert_eq!(suite.read("logs/a"), "test sums\n");
    suite.run(&["--logfile", "logs"]).exits(2).says("cannot write").never_says("running");
}

#[test]
fn a_seed_repeats_an_order() {
    let suite = suite();
    suite.write("numbers", "1");
    let with = |flags: &[&str], variables: &[(&str, &str)]| {
        Run::of(
            suite.prepare(&[&["counts", "--test-threads=1"], flags].concat()).envs(variables.iter().copied()),
        )
        .exits(0)
    };
    let order = |run: Run| run.stdout.lines().filter(|line| line.ends_with("ok")).collect::<String>();
    let seven =
        order(with(&["-Zunstable-options", "--shuffle-seed", "7"], &[]).says("110 tests (shuffle seed: 7)"));
    assert_eq!(seven, order(with(&[], &[("RUST_TEST_SHUFFLE_SEED", "7")])));
    assert_ne!(seven, order(with(&["--shuffle-seed=8"], &[("RUST_TEST_SHUFFLE_SEED", "7")])));
    let plain = order(with(&[], &[("RUST_TEST_SHUFFLE", "0")]));
    let random = with(&[], &[("RUST_TEST_SHUFFLE", "1")]);
    let seed =
        random.stdout.split(['(', ')']).nth(1).unwrap().trim_start_matches("shuffle seed: ").to_owned();
    let random = order(random);
    assert_eq!(random, order(with(&["--shuffle-seed", &seed], &[])));
    assert!(plain != random && plain != seven);
    with(&["--shuffle-seed=7", "--format=json"], &[]).says(r#""test_count": 110, "shuffle_seed": 7 }"#);
    suite.run(&["--shuffle-seed=x"]).exits(2).says("--shuffle-seed: expected a whole number");
}

#[test]
fn a_slow_case_is_coloured_and_may_fail() {
    let suite = suite();
    let with = |flag: &str, limits: &str| {
        Run::of(
            suite.prepare(&["takes_time", flag, "--color=always"]).env("RUST_TEST_TIME_INTEGRATION", limits),
        )
    };
    with("--ensure-time", "10,20").exits(101).says("time limit exceeded").says("takes_time --ensure-time");
    with("--ensure-time", "10,60000").exits(0).says("\x1b[33m <");
    with("--report-time", "10,20").exits(0).says("\x1b[31m <");
    with("--report-time", "20,10").exits(2).says("RUST_TEST_TIME_INTEGRATION: expected two times");
}

#[test]
fn junit_is_all_that_stdout_holds() {
    let suite = suite();
    suite.write("towns", "Ayr Wet");
    let run = suite.run(&["--format", "junit", "--nocapture", "--durations=1"]).exits(101);
    assert!(run.stdout.starts_with("<?xml") && run.stdout.ends_with("</testsuites>\n"), "{run}");
    assert_eq!((run.stdout.matches("<testcase ").count(), run.stdout.matches("<failure ").count()), (6, 1));
    assert!(run.stderr.contains("slept") && run.stderr.contains("slowest cases"), "{run}");
}
