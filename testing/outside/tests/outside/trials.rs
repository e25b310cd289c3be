//! A user's own `libtest-mimic` trials are cases like any other.

use test_support::{Run, Suite};

fn suite() -> Suite {
    Suite::with("trials", &[], "libtest-mimic = \"0.8\"")
}

#[test]
fn trials_are_captured_and_isolated() {
    let run = suite().run(&[]).exits(101).never_says("not shown").says("gives_up ... ignored, no device");
    assert_eq!(run.passed(), ["[file] a.txt", "ordinary", "passes"], "{run}");
    assert_eq!(run.failed(), ["aborts", "exits", "panics", "returns_an_error"]);
    assert_eq!(run.ignored(), ["gives_up", "slow"]);
    let failure = run.section("returns_an_error");
    assert!(failure.contains("the evidence") && failure.contains("the sum is wrong"), "{run}");
    assert!(run.section("panics").contains("out of range"), "{run}");
}

#[test]
fn trials_are_selected_and_reported() {
    let suite = suite().configured(
        "[[expect]]\nbinary = 'trials'\ncases = 'returns_*'\noutcome = 'fail'\nfails_with = 'the sum'\nreason = 'known'",
    );
    assert_eq!(suite.run(&["--list"]).exits(0).listed().len(), 9);
    assert_eq!(suite.run(&["--exact", "[file] a.txt"]).exits(0).passed(), ["[file] a.txt"]);
    suite.run(&["--ignored", "slow"]).exits(101).says("it ran");
    suite.run(&["returns", "--junit", "report.xml"]).exits(0);
    assert!(suite.read("report.xml").contains("returns_an_error"));
}

#[test]
fn no_trial_vanishes() {
    let suite = suite();
    let run = |trials: &str, args: &[&str]| Run::of(suite.prepare(args).env("TRIALS", trials));
    run("panic", &["passes"]).exits(101).says("no list");
    assert_eq!(run("none", &[]).exits(0).ignored(), ["(trials)"]);
    run("same", &[]).exits(2).says("ordinary");
}
