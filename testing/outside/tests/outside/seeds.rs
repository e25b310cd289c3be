//! Seeds, salts, and the commands that repeat a failure.

use std::collections::HashSet;

use test_support::{Run, Suite};

fn suite() -> Suite {
    Suite::named("running")
}

/// The flags of the rerun command that ends this case's failure.
pub fn rerun_flags<'a>(run: &'a Run, id: &str) -> Vec<&'a str> {
    let command = run.section(id).trim_end().lines().last().unwrap();
    assert!(command.starts_with("rerun: cargo test -p "), "{run}");
    command.split_once(" -- ").unwrap().1.split(' ').collect()
}

#[test]
fn seeds_stay_as_they_are() {
    let shown = |flags: &[&str]| {
        suite().run(&[&["--show-output", "--exact", "seeds::draws::0", "seeds::pinned"], flags].concat())
    };
    shown(&[])
        .says("rng_seed=15813698545915500924 seed=15161752945997716675 draw=")
        .says("rng_seed=7249209117932456232\n");
    shown(&["--salt", "plum"]).says("rng_seed=6872069227454015242 ").says("rng_seed=7249209117932456232\n");
}

#[test]
fn a_flag_beats_its_variable_which_beats_the_file() {
    let suite = suite().configured("salt = \"plum\"");
    let shown =
        |flags: &[&str]| suite.prepare(&[&["--show-output", "--exact", "seeds::draws::0"], flags].concat());
    Run::of(&mut shown(&[])).says("rng_seed=6872069227454015242 ");
    Run::of(shown(&[]).env("CROSSCHECK_SALT", "")).says("rng_seed=15813698545915500924 ");
    Run::of(shown(&["--salt=plum"]).env("CROSSCHECK_SALT", "pear")).says("rng_seed=6872069227454015242 ");
}

#[test]
fn draws_differ_between_cases_and_never_between_runs() {
    let suite = suite();
    let draw = |run: &Run, turn: u32| {
        run.section(&format!("seeds::draws::{turn}")).lines().next().unwrap().to_owned()
    };
    let draws = |flags: &[&str]| {
        let run = suite.run(&[&["seeds::draws", "--show-output"], flags].concat()).exits(0);
        (0..50).map(|turn| draw(&run, turn)).collect::<Vec<_>>()
    };
    let serial = draws(&["--test-threads=1"]);
    assert_eq!(serial.iter().collect::<HashSet<_>>().len(), 50);
    assert_eq!(draws(&["--test-threads=4", "--shuffle"]), serial);
    let alone = (0..50)
        .map(|turn| draw(&suite.run(&["--exact", &format!("seeds::draws::{turn}"), "--show-output"]), turn));
    assert_eq!(alone.collect::<Vec<_>>(), serial);
}

#[test]
fn the_log_alone_repeats_a_random_failure() {
    let suite = suite();
    let run = suite.run(&["seeds::fails", "--ignored", "--salt", "random"]).exits(101);
    let salt = run.stdout.split_once("repeat this run with --salt ").unwrap().1.lines().next().unwrap();
    for id in ["seeds::fails::panic", "seeds::fails::abort"] {
        let draw = run.section(id).lines().next().unwrap();
        assert_eq!(suite.run(&rerun_flags(&run, id)).says(draw).failed(), [id]);
        suite.run(&["seeds::fails", "--ignored", "--salt", salt]).says(draw);
        suite.run(&["seeds::fails", "--ignored", "--last-failed"]).says(draw);
    }
    suite.run(&["seeds::fails", "--ignored", "--salt", "random"]).never_says(salt);
}

#[test]
fn salts_lists_those_that_fail() {
    let suite = suite();
    let run = suite.run(&["seeds::flaky", "seeds::pinned", "--include-ignored", "--salts", "20"]).exits(101);
    assert_eq!((run.failed(), run.passed()), (vec!["seeds::flaky"], vec!["seeds::pinned"]));
    suite.run(&rerun_flags(&run, "seeds::flaky")).exits(101);
    run.says("5 of 20 salts fail: 3, 4, 13, 15, 20\n");
}

#[test]
fn shuffling_follows_the_salt() {
    let order = |salt: &str| suite().run(&["seeds::draws", "--list", "--shuffle", "--salt", salt]).stdout;
    assert_eq!(order("a"), order("a"));
    assert_ne!(order("a"), order("b"));
}
