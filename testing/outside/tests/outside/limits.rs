//! Reports of output that is hostile or huge, and reports that cannot be written.

use std::fs::{self, File};
use std::os::unix::process::CommandExt;

use test_support::{Run, needs};

use crate::process::suite;

#[test]
fn an_unfinished_escape_swallows_nothing() {
    let suite = suite();
    for mode in ["--color=never", "--color=always", "--format=json"] {
        let run = suite.run(&["noise::escapes", mode, "--junit=junit.xml", "--html=report.html"]).exits(101);
        for text in [&run.stdout, &suite.read("junit.xml"), &suite.read("report.html")] {
            assert!((0..4).all(|kind| text.contains(&format!("the real cause {kind}"))), "{text}");
            assert!(!["\x1bP", "\x1b]", "\x1b_"].iter().any(|escape| text.contains(escape)), "{text}");
        }
    }
}

#[test]
#[cfg_attr(not(target_os = "linux"), ignore = "the cap is Linux's")]
fn two_hundred_megabytes_of_failures_are_all_printed_under_a_cap_on_memory() {
    let suite = suite();
    let mut command = suite.prepare(&["noise::megabyte", "--junit=junit.xml", "--html=report.html"]);
    let cap = libc::rlimit { rlim_cur: 150 << 20, rlim_max: 150 << 20 };
    // SAFETY: `setrlimit` only reads the value, and neither locks nor allocates.
    unsafe { command.pre_exec(move || Ok(_ = libc::setrlimit(libc::RLIMIT_DATA, &cap))) };
    let run = Run::of(&mut command).exits(101);
    assert_eq!(run.stdout.matches("\nend of ").count(), 200);
    assert!(run.stdout.len() > 200_000_000);
    assert_eq!(suite.read("junit.xml").matches("\nend of ").count(), 200);
    assert!(fs::metadata(suite.path("junit.xml")).unwrap().len() < 10_000_000);
}

#[needs(command = "xmllint")]
#[test]
fn a_huge_message_leaves_junit_and_annotations_readable() {
    let suite = suite();
    let mut command = suite.prepare(&["noise::message", "--junit=junit.xml"]);
    let run = Run::of(command.env("GITHUB_ACTIONS", "true")).exits(101);
    let annotation = annotations(&run)[0];
    assert!(
        annotation.len() < 4096 && annotation.contains("::start <") && annotation.ends_with("noise::message")
    );
    let failure =
        Run::of(suite.command("xmllint").args(["--xpath", "string(//failure)", "junit.xml"])).exits(0);
    assert!(failure.stdout.len() < 70_000);
    failure.says("start <%").says(" end\nrerun: ");
}

fn annotations(run: &Run) -> Vec<&str> {
    run.stdout.lines().filter(|line| line.starts_with("::error ")).collect()
}

#[test]
fn annotations_go_first_to_distinct_causes() {
    let suite = suite();
    let run = Run::of(suite.prepare(&["noise::alike", "noise::rare"]).env("GITHUB_ACTIONS", "true"));
    assert_eq!(annotations(&run).len(), 10);
    assert!(annotations(&run)[..2].iter().any(|line| line.contains("a cause of its own")), "{run}");

    let in_one_step = ["noise::alike", "noise::alike", "noise::escapes", "noise::rare"].map(|filter| {
        let mut command = suite.prepare(&[filter]);
        command.env("GITHUB_ACTIONS", "true").env("GITHUB_OUTPUT", "step").env("RUNNER_TEMP", suite.dir());
        annotations(&Run::of(&mut command)).len()
    });
    assert_eq!(in_one_step, [5, 0, 1, 1]);
}

#[test]
#[cfg_attr(not(target_os = "linux"), ignore = "writes to /dev/full")]
fn a_report_that_cannot_be_written_is_no_pass() {
    let suite = suite();
    for flag in ["--format=pretty", "--format=json", "--list"] {
        let full = File::options().write(true).open("/dev/full").unwrap();
        Run::of(suite.prepare(&["reads_stdin", flag]).stdout(full))
            .exits(2)
            .says("stdout: cannot write the report");
    }
    suite.run(&["reads_stdin", "--junit=/dev/full"]).exits(2).says("cannot write the report");
}

#[test]
fn fail_fast_hides_no_failure_of_a_worker() {
    suite().run(&["exit::badly", "--fail-fast"]).exits(101).says("1 leak found");
}
