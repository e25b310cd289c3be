//! A run of less than the whole suite hides no failure that it was asked about.

use test_support::{Run, Suite};

use crate::seeds::rerun_flags;

const TARGETS: &str = "[targets.a]\n[targets.b]\n[targets.c]\n[targets.chip]\nstandalone = true";

pub fn suite() -> Suite {
    Suite::named("narrowing")
}

#[test]
fn a_filter_that_might_have_chosen_a_generators_cases_shows_its_failure() {
    let suite = suite();
    suite.write("towns", "broken");
    let showing = [
        "Oban",
        "sums Oban",
        "takes",
        "is_dry::Oban",
        "dry::Ob",
        "--exact weather::is_dry::Oban weather::is_dry::Ayr",
        "--tagged",
        "-m long",
        "--ignored --skip rests",
        "--skip Oban",
    ];
    for flags in showing {
        let run = suite.run(&flags.split(' ').collect::<Vec<_>>()).exits(101).says("the list is broken");
        assert_eq!(run.failed(), ["weather::is_dry"], "{flags}");
    }
    for flags in [&["--exact", "sums"][..], &["--skip", "is_dry"], &["-m", "not codegen_independent"]] {
        suite.run(flags).exits(0).never_says("generator");
    }
    suite.run(&["sums"]).exits(0).says("note: a generator of `weather::is_dry` failed");
}

#[test]
fn last_failed_shows_a_generator_that_can_no_longer_make_the_case() {
    let suite = suite();
    suite.write("towns", "Ayr Wet");
    suite.run(&[]).exits(101);
    suite.write("towns", "broken");
    let run = suite.run(&["--last-failed"]).exits(101);
    assert_eq!((run.failed(), run.passed()), (vec!["weather::is_dry"], vec![]));
}

#[test]
fn last_failed_runs_all_once_when_its_case_is_gone() {
    let suite = suite();
    suite.write("towns", "Ayr Wet");
    suite.run(&[]).exits(101);
    suite.write("towns", "Ayr StillWet");
    let run = suite
        .run(&["--last-failed"])
        .exits(101)
        .says("`weather::is_dry::Wet` failed last time and is no case now");
    assert_eq!((run.failed(), run.passed().len()), (vec!["weather::is_dry::StillWet"], 3));
    suite.run(&["--last-failed"]).exits(101).says("running 1 test\n");
}

#[test]
fn last_failed_runs_all_when_its_binary_is_gone() {
    let suite = suite();
    suite.write("target/crosscheck/last-failed/suite-narrowing/suite-narrowing..old.json", r#"{"a": ""}"#);
    suite.run(&["--last-failed"]).exits(0).says("`suite-narrowing::old` failed last time").says("2 passed");
    suite.run(&[]).exits(0);
    suite.run(&["--last-failed"]).exits(0).says("no failure is recorded");
}

#[test]
fn last_failed_repeats_a_disagreement_with_the_targets_that_it_needs() {
    let suite = suite().configured(TARGETS);
    suite.write("odd", "chip");
    assert_eq!(suite.run(&["--standalone", "chip"]).failed(), ["sums@chip"]);
    // Alone it has nothing to differ from, and that must not clear the record.
    suite.run(&["--standalone", "chip", "--targets="]).exits(0);
    for flags in [&["--last-failed"][..], &["--last-failed", "--standalone=chip", "--targets="]] {
        let run = suite.run(flags).exits(101);
        assert_eq!((run.failed(), run.passed()), (vec!["sums@chip"], vec!["sums@a", "sums@b", "sums@c"]));
    }
    suite.write("odd", "");
    suite.run(&["--last-failed"]).exits(0).says("4 passed");
    suite.run(&["--last-failed"]).exits(0).says("no failure is recorded");
}

#[test]
fn last_failed_repeats_what_took_a_flag_to_run() {
    let suite = suite().configured(TARGETS);
    suite.write("failing", "chip");
    suite.run(&["--standalone", "chip", "--include-ignored"]).exits(101);
    let run = suite.run(&["--last-failed"]).exits(101);
    assert_eq!((run.failed(), run.passed()), (vec!["rests", "sums@chip"], vec![]));
    for id in run.failed() {
        assert_eq!(suite.run(&rerun_flags(&run, id)).failed(), [id]);
    }
}

#[test]
fn a_variable_that_narrows_or_writes_is_named_at_the_start_and_the_end() {
    let suite = suite().configured(&format!("{TARGETS}\n[layers.all]\nfiles = [\"tests\"]"));
    let variables = [
        ("MARKERS", "tag", "narrows"),
        ("TAGGED", "1", "narrows"),
        ("LAYER", "all", "narrows"),
        ("TARGETS", "a", "narrows"),
        ("NO_INDEPENDENT", "yes", "narrows"),
        ("SHARD", "1/2", "narrows"),
        ("LAST_FAILED", "1", "narrows"),
        ("WRITE", "table", "makes this run rewrite"),
        ("WRITE_ALL", "1", "makes this run rewrite"),
    ];
    for (name, value, effect) in variables {
        let run = Run::of(suite.prepare(&[]).env(format!("CROSSCHECK_{name}"), value)).exits(0);
        let note = format!("note: the variable CROSSCHECK_{name}={value} {effect}");
        assert!(run.stderr.starts_with(&note) && run.stdout.contains(&note), "{run}");
    }
    let mut command = suite.prepare(&["--shard=1/1", "--write=table"]);
    command.envs([("CROSSCHECK_SHARD", "1/2"), ("CROSSCHECK_TAGGED", "0"), ("CROSSCHECK_WRITE_ALL", "1")]);
    Run::of(command.env("CROSSCHECK_MARKERS", "")).exits(0).never_says("the variable");
}

#[test]
fn a_value_that_no_layer_would_run_is_named() {
    let suite = suite().configured("[layers.core]\nfiles = [\"Cargo.toml\"]");
    suite.write("towns", "Ayr").write("marks", "core");
    suite
        .run(&["-m", "not core"])
        .exits(0)
        .says("`weather::is_dry::Ayr` the marker `core`, but only a whole test");
}

#[cfg(target_os = "linux")]
#[test]
fn too_many_values_are_refused_within_a_gigabyte() {
    let limits = [
        ("range", "the generator `number` failed: it gives more than the limit of 10000000 values"),
        ("large", "values take more than the limit of 800 MB"),
        ("100000", "the suite expands to more than the limit of 10000000 cases"),
    ];
    for (numbers, words) in limits {
        let suite = suite();
        suite.write("numbers", numbers);
        let mut command = suite.command("sh");
        command
            .args(["-c", "ulimit -d 1000000; exec \"$0\""])
            .arg(suite.binary())
            .env("CARGO_MANIFEST_DIR", suite.dir());
        Run::of(&mut command).exits(2).says(words).says("test `counts`");
    }
}
