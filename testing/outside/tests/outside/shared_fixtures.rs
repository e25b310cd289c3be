//! `#[fixture(shared)]`: one value for a run, in a process of its own.

use std::process::Stdio;
use std::thread;
use std::time::Duration;

use test_support::{Run, Suite};

const LIFE: &str = "build address\nbuild greeting\ndrop greeting\ndrop proxy\ndrop server\n";

fn suite() -> Suite {
    Suite::named("shared_fixtures")
}

fn wait_until(is_so: impl Fn() -> bool) {
    assert!((0..6000).any(|_| is_so() || {
        thread::sleep(Duration::from_millis(10));
        false
    }));
}

#[test]
fn it_is_built_once_and_dropped_after_the_last_case() {
    for mode in ["--test-threads=1", "--test-threads=3", "--in-process", "--nocapture"] {
        let suite = suite();
        assert_eq!(suite.run(&["working::", mode]).exits(0).passed().len(), 6);
        assert_eq!(suite.read("log"), LIFE, "{mode}");
    }
}

#[test]
fn it_outlasts_a_worker_that_crashes() {
    let suite = suite();
    let run = suite.run(&["crashes", "working::", "--test-threads=1"]).exits(101);
    assert_eq!((run.failed(), run.passed().len(), &*suite.read("log")), (vec!["crashes"], 6, LIFE));
}

#[test]
fn it_is_not_built_for_cases_that_do_not_run() {
    let suite = suite();
    suite.run(&["needs_none", "left_out"]).exits(0);
    suite.run(&["--list"]).exits(0);
    assert!(!suite.path("log").exists());
}

#[test]
fn one_that_cannot_be_built_fails_only_the_cases_that_need_it() {
    for (trouble, cause) in [
        ("panic", "no database"),
        ("abort", "its process aborted (SIGABRT)"),
        ("exit", "its process exited with status 0"),
        ("hang", "timed out after 3s"),
    ] {
        let suite = suite();
        let mut command = suite.prepare(&["troubled::", "needs_none", "--timeout=3s", "--test-threads=2"]);
        let run = Run::of(command.env("TROUBLE", trouble)).exits(101);
        assert_eq!(run.failed(), ["troubled::needs_it::1", "troubled::needs_it::2"], "{run}");
        assert_eq!(run.passed(), ["needs_none", "troubled::other"]);
        let section = run.section("troubled::needs_it::2");
        assert!(section.contains(&format!(": the fixture `trouble` failed: {cause}\n")), "{run}");
        assert!(section.contains("starting up"), "{run}");
        assert_eq!(suite.read("log").matches("build trouble").count(), 1);
    }
}

#[test]
fn one_that_skips_or_ends_badly_is_told() {
    let run =
        |trouble: &str| Run::of(suite().prepare(&["needs_it", "--test-threads=1"]).env("TROUBLE", trouble));
    assert_eq!(run("skip").exits(0).says("ignored, no display").ignored().len(), 2);
    let teardown =
        run("teardown").exits(101).says("error at").says(": the teardown of `trouble` failed: the bomb");
    assert_eq!(teardown.failed(), ["(teardown)"]);
    run("late")
        .exits(101)
        .says("the fixture `trouble` failed: its process aborted (SIGABRT) while cases ran");
}

#[cfg(target_os = "linux")]
#[test]
fn nothing_of_it_outlives_a_run_that_is_cancelled() {
    for signal in [libc::SIGTERM, libc::SIGKILL] {
        let suite = suite();
        let mut run = suite.prepare(&["cancelled::"]).stdout(Stdio::null()).spawn().unwrap();
        wait_until(|| suite.path("pids").exists());
        // SAFETY: `kill` touches no memory, and the process is our child.
        unsafe { libc::kill(run.id() as libc::pid_t, signal) };
        assert!(!run.wait().unwrap().success());
        for process in suite.read("pids").split(' ') {
            let stat = || std::fs::read_to_string(format!("/proc/{process}/stat"));
            wait_until(|| stat().map_or(true, |stat| stat.contains(") Z ")));
        }
        assert_eq!(suite.read("log"), "drop helper\n");
    }
}

#[test]
fn nextests_processes_each_build_their_own_and_take_turns() {
    let suite = suite();
    let start = |round: u8| {
        let mut command = suite.prepare(&["--exact", &format!("working::connects::{round}"), "--nocapture"]);
        command.env("NEXTEST_RUN_ID", "one-run").stdout(Stdio::null()).spawn().unwrap()
    };
    assert!([1, 2, 3].map(start).iter_mut().all(|run| run.wait().unwrap().success()));
    assert_eq!(suite.read("log"), LIFE.repeat(3));
}
