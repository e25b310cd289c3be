//! How failures and ignored cases are told to a person.

use test_support::{Run, Suite, needs};

fn suite() -> Suite {
    Suite::named("terminal")
}

/// The lines between the heading of the causes and the result.
fn causes(run: &Run) -> Vec<&str> {
    let lines = run.stdout.lines().map(str::trim).skip_while(|line| *line != "failures by cause:");
    lines.skip(1).take_while(|line| !line.is_empty()).collect()
}

#[test]
fn long_sides_of_an_assertion_get_a_diff() {
    let run = suite().run(&["unequal"]).exits(101).never_says("by cause");
    assert!(run.stdout.len() < 2500, "{run}");
    run.says("- left  + right\n         ┆\n  [2499] │   2499\n- [2500] │   7\n+ [2500] │   2500\n");
    suite().run(&["unequal", "--show-output"]).says("2499, 7, 2501").says("- [2500] │   7\n");
    suite().run(&["unequal", "--format=json"]).says("2499, 7, 2501").says("- [2500] │   7\\n");
}

#[test]
fn a_run_ends_with_each_cause_its_count_and_a_command() {
    let run = suite().run(&[]).exits(101);
    let lines = causes(&run);
    assert_eq!(lines.len(), 6, "{run}");
    assert_eq!(lines[0], "21 × tests/terminal.rs:23: 0 is too small");
    assert_eq!(lines[1], "cargo test -p suite-terminal --test terminal -- --exact alike::0");
    assert_eq!(lines[4], "1 × tests/terminal.rs:19: the fixture `database` failed: no database");
}

#[needs(command = "script")]
#[test]
fn a_terminal_is_told_of_a_failure_at_once_and_only_once() {
    let suite = suite();
    let line = "\"$SUITE\" alike unequal watches --include-ignored --timeout 60s --color never";
    let mut command = suite.command("script");
    command.args(["-qefc", line, "screen"]).env("SUITE", suite.binary()).env("TERM", "xterm");
    let run =
        Run::of(command.env("CARGO_MANIFEST_DIR", suite.dir()).env("CARGO_TARGET_DIR", suite.path("target")));
    let count = |text: &str| run.stdout.matches(text).count();
    assert_eq!([count("---- alike::"), count("---- unequal "), causes(&run).len()], [3, 1, 5], "{run}");
    run.exits(101).says("test watches ... ok").says("18 failures with these causes not shown");
}

#[test]
fn a_backtrace_has_only_the_users_frames() {
    let suite = suite();
    let run = Run::of(suite.prepare(&["--exact", "alike::1"]).env("RUST_BACKTRACE", "1")).exits(101);
    let frames =
        run.stdout.split_once("stack backtrace:\n").unwrap().1.lines().map_while(|it| it.split_once(": "));
    assert_eq!(Vec::from_iter(frames.map(|(_, name)| name)), ["terminal::check", "terminal::alike"], "{run}");
    Run::of(suite.prepare(&["--exact", "alike::1"]).env("RUST_BACKTRACE", "full")).says("crosscheck_core::");
}

#[test]
fn many_ignored_cases_of_a_test_are_one_line_unless_a_format_is_asked_for() {
    for order in ["--test-threads=1", "--shuffle"] {
        let run = suite().run(&["long", "few", order]).exits(0).says("; 32 ignored;");
        assert_eq!(run.ignored(), ["few::1", "few::2", "long"]);
        run.says("test long ... ignored, long; run it with --long (30 cases)\n")
            .says("test few::1 ... ignored\n");
    }
    assert_eq!(suite().run(&["long", "few", "--format=pretty"]).ignored().len(), 32);
}

#[cfg(target_os = "linux")]
#[test]
fn cargos_quiet_flag_makes_the_run_terse() {
    let suite = suite();
    suite.write("Cargo.toml", suite.read("Cargo.toml").replace("suite-", "quiet-"));
    suite.cargo(&["test", "-q", "alike::29"]).exits(0).says("running 1 test\n.\n");
    suite.cargo(&["test", "alike::29"]).exits(0).says("alike::29 ... ok");
    suite.cargo(&["test", "-q", "alike::29", "--", "--format=pretty"]).exits(0).says("alike::29 ... ok");
}

#[test]
fn under_nextest_a_panic_is_printed_once() {
    let run = |id: &str, text: &str| {
        let run =
            Run::of(suite().prepare(&["--exact", id, "--nocapture"]).env("NEXTEST_RUN_ID", "1")).exits(101);
        assert_eq!(run.to_string().matches(text).count(), 1, "{run}");
        run
    };
    run("alike::3", "3 is too small").says("size = 3").says("rerun: ");
    run("unequal", "one was changed").says("- [2500] │   7");
    run("without_setup", "no database").says("the fixture `database` failed\n");
}
