//! Worker processes: crashes, capture, and what a case finds and leaves.

use std::collections::HashMap;
use std::os::unix::process::CommandExt;
use std::process::{Command, Stdio};
use std::time::{Duration, Instant};
use std::{fs, thread};

use serde_json::Value;
use test_support::{Run, Suite};

fn suite() -> Suite {
    Suite::named("running")
}

#[test]
fn a_case_that_dies_fails_alone_with_its_cause_and_final_output() {
    let deaths = [
        ("aborts", "aborted (SIGABRT)"),
        ("exits", "exited with status 0"),
        ("exits_at_once", "exited with status 0"),
        ("faults", "SIGSEGV"),
        ("hangs", "timed out after 1s"),
        ("is_killed", "SIGKILL"),
        ("overflows", "the case overflowed its stack"),
        ("panics", "panicked at tests/running.rs"),
        ("should_panic_aborts", "SIGABRT"),
    ];
    for threads in ["--test-threads=1", "--test-threads=4"] {
        let run = suite().run(&["crash::", threads]).exits(101).never_says("words of passes");
        assert_eq!(run.failed(), deaths.map(|(name, _)| format!("crash::{name}")));
        assert_eq!(
            (run.passed(), run.ignored()),
            (vec!["crash::passes"], vec!["crash::xfail_aborts", "crash::xfail_hangs"])
        );
        for (name, cause) in deaths {
            let section = run.section(&format!("crash::{name}"));
            assert!(section.contains(cause) && section.contains(&format!("last words of {name}")), "{run}");
            assert_eq!(section.matches("last words").count(), 1, "{run}");
        }
    }
}

#[test]
fn crashes_are_survived_without_capture_too() {
    let run =
        suite().run(&["crash::", "--nocapture", "--test-threads=1"]).exits(101).says("words of passes\n");
    run.says("1 passed; 9 failed; 2 ignored");
}

#[test]
fn an_exit_in_process_is_no_pass() {
    let run = suite().run(&["--exact", "crash::exits", "--in-process"]).exits(101);
    run.says("`crash::exits` was running when `exit` was called");
    suite().run(&["--exact", "crash::hangs", "--in-process"]).exits(101).says("timed out after 1s");
}

#[test]
fn output_is_credited_to_its_case_whatever_its_source() {
    let run = suite().run(&["from_everywhere", "--test-threads=2"]).exits(101).never_says("b: ");
    let section = run.section("output::from_everywhere::a");
    assert!(
        section.starts_with("a: stdout\na: stderr\na: thread\na: child\n\u{fffd}")
            && section.contains("a: C\n"),
        "{run}"
    );
}

#[test]
fn a_flood_keeps_its_head_and_tail() {
    let run = suite()
        .run(&["floods"])
        .exits(101)
        .says("head\nxxx")
        .says("xxx\ntail\n")
        .says("bytes of output left out");
    assert!(run.stdout.len() < 1_100_000);
}

#[test]
fn each_case_finds_the_process_as_it_first_was() {
    let run = suite()
        .run(&["clean::", "--test-threads=1", "--show-output"])
        .exits(0)
        .says("clean::slate::3 can print");
    assert_eq!(run.passed().len(), 6);
    assert_eq!(run.section("clean::stray_child_b").lines().next(), Some("alone"));
}

#[test]
fn an_exclusive_group_runs_one_at_a_time() {
    for mode in ["--color=never", "--in-process"] {
        assert_eq!(suite().run(&["exclusive::", "--test-threads=4", mode]).exits(0).passed().len(), 6);
    }
}

#[test]
fn cases_behind_a_slow_one_go_to_other_workers() {
    assert_eq!(suite().run(&["slow::blocks", "--ignored", "--test-threads=2"]).exits(0).passed().len(), 600);
}

#[test]
fn a_slow_case_is_announced_before_it_times_out() {
    let run = suite().run(&["slow::hangs", "--ignored", "--timeout", "5.5s"]).exits(101);
    run.says("test slow::hangs has been running for over 5 seconds\n")
        .says("timed out after 5.5s")
        .says("--timeout 5.5s");
}

pub(crate) fn eventually(what: &str, done: impl Fn() -> bool) {
    let start = Instant::now();
    while !done() {
        assert!(start.elapsed() < Duration::from_secs(30), "{what}");
        thread::sleep(Duration::from_millis(10));
    }
}

#[test]
#[cfg_attr(not(target_os = "linux"), ignore = "reads /proc")]
fn no_process_or_folder_is_left_however_the_run_ends() {
    for (how, signal) in [
        ("well", None),
        ("badly", None),
        ("abruptly", None),
        ("never", Some("-INT")),
        ("never", Some("-KILL")),
    ] {
        let suite = suite();
        fs::create_dir(suite.path("tmp")).unwrap();
        let mut command = suite.prepare(&["--ignored", &format!("server::ends::{how}")]);
        command.env("TMPDIR", suite.path("tmp")).stdout(Stdio::null()).process_group(0);
        // SAFETY: `signal` is async-signal-safe. A shell's background job would otherwise inherit an ignored SIGINT.
        let mut parent = unsafe { command.pre_exec(|| Ok(_ = libc::signal(libc::SIGINT, libc::SIG_DFL))) }
            .spawn()
            .unwrap();
        eventually("the fixture starts", || suite.path("pids").exists());
        if let Some(signal) = signal {
            Command::new("sh").args(["-c", &format!("kill {signal} {}", parent.id())]).status().unwrap();
        }
        assert_eq!(parent.wait().unwrap().success(), how == "well");
        for pid in suite.read("pids").split(' ') {
            let gone =
                || fs::read_to_string(format!("/proc/{pid}/stat")).map_or(true, |stat| stat.contains(") Z"));
            eventually(&format!("a process is left after {how} {signal:?}"), gone);
        }
        let kept = usize::from(["badly", "abruptly"].contains(&how));
        eventually("a folder is left", || fs::read_dir(suite.path("tmp")).unwrap().count() == kept);
    }
}

#[test]
fn ten_thousand_cases_each_get_their_own_verdict_and_output() {
    let suite = suite();
    let args = ["stress::", "--format=json", "--show-output", "--test-threads=16", "--shuffle"];
    let run = Run::of(suite.prepare(&args).env("STRESS", "1"));
    let (mut verdicts, mut troubled) = (HashMap::new(), 0);
    for event in run.stdout.lines().map(|line| line.parse::<Value>().unwrap()) {
        let (Some(id), Some(verdict @ ("ok" | "failed" | "ignored"))) =
            (event["name"].as_str(), event["event"].as_str())
        else {
            continue;
        };
        let (fate, output) = (id.split("::").nth(2).unwrap(), event["stdout"].as_str().unwrap_or_default());
        let (right, words) = match fate.split_once('-').unwrap().1 {
            "pass" => ("ok", ""),
            "flood" => ("ok", "bytes of output left out"),
            "skip" => ("ignored", ""),
            "panic" => ("failed", "explicit panic"),
            "exit" => ("failed", "exited with status 0"),
            "abort" => ("failed", "aborted"),
            "overflow" => ("failed", "overflowed its stack"),
            _ => ("failed", "timed out"),
        };
        assert_eq!(verdict, right, "{id}: {output}");
        assert!(output.contains(&format!("<{fate}>")) && output.contains(words), "{id}: {output}");
        assert_eq!(output.matches('<').count(), 1, "{id}: {output}");
        assert!(verdicts.insert(id.to_owned(), ()).is_none(), "{id} has two verdicts");
        troubled += usize::from(!words.is_empty());
    }
    assert_eq!((verdicts.len(), run.status), (10_000, Some(101)));
    assert!(troubled > 300);
}

/// One build serves both features.
#[test]
fn async_cases_run_and_inventory_registers_them() {
    let suite = Suite::with(
        "asynchronous",
        &["inventory", "tokio"],
        "tokio = { version = \"1\", features = [\"sync\", \"time\"] }",
    );
    for mode in ["--color=never", "--in-process"] {
        let run = suite
            .run(&["--test-threads=1", mode])
            .exits(101)
            .says("Error: ParseIntError")
            .says("inside the future");
        assert_eq!(run.passed(), ["asks::1", "asks::2", "finds_what_is_registered", "not_async_itself"]);
        assert_eq!(run.failed(), ["returns_an_error", "unnamed::panics"]);
    }
}
