//! serial_test, rusty-fork, proptest and insta mean under this harness what they do under libtest.

use test_support::{Run, Suite};

fn suite() -> Suite {
    let dependencies = r#"
        insta = { version = "=1.49.0", default-features = false }
        proptest = { version = "1", default-features = false, features = ["std", "fork"] }
        rusty-fork = { version = "=0.3.1", default-features = false }
        serial_test = { version = "=3.5.0", default-features = false }
    "#;
    Suite::with("helper_crates", &[], dependencies)
}

#[test]
fn serial_tests_never_overlap() {
    for mode in ["--exclude-should-panic", "--in-process"] {
        assert_eq!(suite().run(&["apart::", "--test-threads=12", mode]).exits(0).passed().len(), 12);
    }
}

#[test]
fn other_keys_and_parallel_tests_do_overlap() {
    assert_eq!(suite().run(&["together::", "--test-threads=4"]).exits(0).passed().len(), 4);
}

const FAILING: [&str; 4] =
    ["forked::each_case::2", "forked::fails", "forked::long_and_fails", "forked::property_fails"];
const PASSING: [&str; 4] =
    ["forked::each_case::1", "forked::holds_locks", "forked::passes", "forked::property_holds"];

#[test]
fn a_forked_test_has_its_childs_verdict_under_every_flag() {
    let lines = [
        "",
        "--salt -5 -m tag --timeout=60s --shard 1/1 --junit a.xml --html a.html --durations 1 --orphans --no-independent",
        "--salts=1 --shuffle --last-failed --no-capture",
        "-1W --in-process --salt random --shuffle-seed 1 -mtag",
        "--tagged --write table text",
        "-wtable",
    ];
    for line in lines {
        let flags: Vec<&str> = ["forked::", "--long"].into_iter().chain(line.split_whitespace()).collect();
        // Without capture, what the children print is mixed into the run's own lines.
        let suite = suite();
        let run = suite.run(&[&flags[..], &["--logfile", "log"]].concat()).exits(101);
        let log = suite.read("log");
        let with = |word: &str| {
            let mut ids: Vec<&str> = log.lines().filter_map(|line| line.strip_prefix(word)).collect();
            ids.sort_unstable();
            ids
        };
        assert_eq!((with("failed "), with("ok ")), (FAILING.to_vec(), PASSING.to_vec()), "{line}: {run}");
        run.says("in the child");
    }
}

#[test]
fn a_child_runs_its_parents_case_on_every_target_and_salt() {
    let suite = suite().configured("[targets.a]\n[targets.b]");
    let run = suite.run(&["forked::", "--long", "--salts", "2"]).exits(101);
    let on_both = |stems: [&str; 4]| stems.map(|stem| [format!("{stem}@a"), format!("{stem}@b")]).concat();
    assert_eq!(run.failed(), on_both(FAILING), "{run}");
    assert_eq!(run.passed(), on_both(PASSING), "{run}");
}

#[test]
fn a_child_is_neither_narrowed_nor_recorded_by_what_it_inherits() {
    let suite = suite();
    let mut command = suite.prepare(&["by_hand::"]);
    let run = Run::of(command.env("CROSSCHECK_TAGGED", "1").env("CROSSCHECK_RECORD", suite.path("records")));
    assert_eq!(run.exits(0).passed(), ["by_hand::sees_the_status"]);
    assert_eq!(std::fs::read_dir(suite.path("records")).unwrap().count(), 1);
}

#[test]
fn snapshots_are_named_after_their_tests() {
    let suite = suite();
    let mut command = suite.prepare(&["snapshots::"]);
    Run::of(command.env("INSTA_UPDATE", "always").env("INSTA_WORKSPACE_ROOT", suite.dir()).env_remove("CI"))
        .exits(0);
    for name in ["plain", "same_name", "inner__with_fixture"] {
        suite.read(&format!("tests/snapshots/helper_crates__snapshots__{name}.snap"));
    }
}
