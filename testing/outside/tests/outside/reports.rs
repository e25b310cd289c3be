//! What a run prints and writes.

use serde_json::{Value, json};
use test_support::{Run, Suite, needs};

fn suite() -> Suite {
    Suite::named("running")
}

#[test]
fn every_line_of_json_is_one_of_libtests_events() {
    let flags = ["--format=json", "-Z", "unstable-options", "--show-output", "--test-threads=1"];
    for mode in ["--color=always", "--nocapture", "--in-process"] {
        let run = suite().run(&[&flags[..], &["from_everywhere", "slow::hangs", mode]].concat()).exits(101);
        let events: Vec<Value> = run.stdout.lines().map(|line| line.parse().unwrap()).collect();
        let kinds: Vec<&str> = events.iter().map(|event| event["event"].as_str().unwrap()).collect();
        assert_eq!(kinds, ["started", "started", "failed", "started", "ok", "started", "ignored", "failed"]);
        assert_eq!(events[0], json!({"type": "suite", "event": "started", "test_count": 3}));
        assert!(events[2]["stdout"].as_str().unwrap().contains("rerun: cargo test"));
        assert_eq!([&events[7]["passed"], &events[7]["failed"], &events[7]["ignored"]], [1, 1, 1]);
    }
}

#[test]
fn a_terse_listing_holds_only_tests() {
    let run = suite().run(&["--list", "--format", "terse", "--ignored", "seeds::"]).exits(0);
    assert_eq!(run.stdout, "seeds::fails::panic: test\nseeds::fails::abort: test\nseeds::flaky: test\n");
    suite().run(&["--list", "crash::passes"]).says("crash::passes: test\n\n1 test, 0 benchmarks\n");
}

#[test]
fn piped_output_is_libtests() {
    let run = suite().run(&["crash::passes"]).exits(0);
    assert!(run.stdout.starts_with("\nrunning 1 test\ntest crash::passes ... ok\n\ntest result: ok. 1 passed; 0 failed; 0 ignored; 0 measured; "));
    suite()
        .run(&["-q", "from_everywhere", "--test-threads=1"])
        .says("running 2 tests\nF.\nfailures:\n")
        .never_says("\x1b");
    suite().run(&["crash::passes", "--color=always"]).says("\x1b[32mok\x1b[0m");
}

#[test]
fn many_failures_with_one_cause_are_told_once() {
    let run = suite().run(&["slow::alike", "crash::panics", "--include-ignored"]).exits(101);
    let told = run.stdout.split_once("failures by cause:").unwrap().0;
    assert_eq!((told.matches("the service is down").count(), run.failed().len()), (1, 501));
    run.says("499 more cases failed with the same cause").says("last words of panics");
    let run = suite().run(&["slow::alike", "--ignored", "--show-output"]);
    assert_eq!(run.stdout.matches("\nthe service is down").count(), 500);
}

#[test]
fn durations_lists_the_slowest() {
    let run = suite().run(&["slow::naps", "crash::passes", "--durations", "1"]).exits(0);
    let listed = run.stdout.split_once("slowest cases:\n").unwrap().1.split_once("\n\n").unwrap().0;
    assert!(listed.ends_with("s  slow::naps") && listed.lines().count() == 1, "{run}");
}

#[needs(command = "script")]
#[test]
fn a_terminal_gets_a_bar_in_place_of_lines() {
    let suite = suite();
    let on_terminal = |no_color: &str| {
        let mut command = suite.command("script");
        command.args(["-qec", "\"$SUITE\" slow::alike --ignored", "/dev/null"]).env("SUITE", suite.binary());
        Run::of(
            command
                .env("CARGO_MANIFEST_DIR", suite.dir())
                .env("CARGO_TARGET_DIR", suite.path("target"))
                .env("TERM", "xterm")
                .env("NO_COLOR", no_color),
        )
    };
    let run =
        on_terminal("").exits(101).says("/600, ").says(" left: ").says("\x1b[31mFAILED").never_says("... ok");
    assert!(run.stdout.lines().count() < 120, "{run}");
    on_terminal("1").says("test result: FAILED. 100 passed; 500 failed").never_says("\x1b[31m");
}

#[needs(command = "xmllint")]
#[test]
fn junit_is_valid_and_keeps_other_binaries() {
    let (suite, other) = (suite(), Suite::named("fixtures"));
    let path = suite.path("reports/junit.xml");
    let junit = ["--junit", path.to_str().unwrap()];
    suite.run(&[&junit[..], &["crash::passes"]].concat()).exits(0);
    other.run(&[&junit[..], &["forms::"]].concat()).exits(101);
    suite.run(&[&junit[..], &["from_everywhere"]].concat()).exits(101);
    suite.write("junit.xsd", include_str!("junit.xsd"));
    Run::of(suite.command("xmllint").args(["--noout", "--schema", "junit.xsd"]).arg(&path)).exits(0);
    let query = |xpath: &str| {
        Run::of(suite.command("xmllint").args(["--xpath", xpath]).arg(&path)).stdout.trim().to_owned()
    };
    assert_eq!(
        [query("count(//testsuite)"), query("count(//testcase)"), query("sum(//@failures)")],
        ["2", "14", "6"]
    );
    assert!(query("string(//testcase[@name='output::from_everywhere::a']/failure)").contains("<&\"]]>"));
}

#[test]
fn github_gets_an_annotation_at_the_failing_line() {
    let suite = suite();
    let line = 1 + suite
        .read("tests/running.rs")
        .lines()
        .position(|line| line.contains("last words of panics"))
        .unwrap();
    let run = Run::of(suite.prepare(&["crash::panics"]).env("GITHUB_ACTIONS", "true")).exits(101);
    run.says(&format!("\n::error file=tests/running.rs,line={line},title=crash%3A%3Apanics::last words of panics%0Acargo test"));
}
