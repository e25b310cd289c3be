//! What a process can hide: its exit status, the tool that it runs under, and what cases leave in it.

use std::collections::HashSet;
use std::fs;
use std::os::unix::fs::PermissionsExt;
use std::os::unix::process::{CommandExt, ExitStatusExt};
use std::process::Stdio;

use test_support::{Run, Suite, needs};

use crate::workers::eventually;

pub(crate) fn suite() -> Suite {
    Suite::with("process", &[], "libc = \"0.2\"")
}

fn in_one_worker(suite: &Suite, filters: &[&str]) -> Run {
    suite.run(&[filters, &["--test-threads=1"]].concat())
}

fn workers(suite: &Suite) -> usize {
    suite.read("workers").lines().collect::<HashSet<_>>().len()
}

#[test]
fn a_worker_that_exits_badly_fails_the_run_with_what_it_printed() {
    let run =
        suite().run(&["exit::badly"]).exits(101).says("a worker exited with status 23 after its last case");
    assert_eq!((run.passed(), run.failed()), (vec!["exit::badly"], vec!["(teardown)"]));
    run.says("printed during `exit::badly`:\na warning of an unknown tool\n1 leak found");
}

#[test]
fn an_expected_crash_does_not_hide_a_sanitizers_report() {
    let run = in_one_worker(&suite(), &["exit::races", "exit::then_aborts"]).exits(101);
    run.says("printed during `exit::races`:\nWARNING: ThreadSanitizer");
}

#[test]
fn state_is_restored_or_else_the_worker_is_replaced() {
    let suite = suite();
    assert_eq!(in_one_worker(&suite, &["state::each"]).exits(0).passed().len(), 9);
    // The handler costs a worker, and so does the hard limit unless we may raise it.
    assert!((2..=3).contains(&workers(&suite)));
    assert_eq!(in_one_worker(&suite, &["among_quick_ones"]).exits(0).passed().len(), 200);
    assert_eq!(in_one_worker(&suite, &["own_change"]).exits(101).failed(), ["state::own_change::100"]);
}

#[test]
fn what_a_once_fixture_sets_up_stays() {
    let suite = suite();
    in_one_worker(&suite, &["from_once"]).exits(0);
    assert_eq!(suite.read("built"), "\n");
}

#[test]
fn threads_left_running_do_not_cost_a_worker() {
    let suite = suite();
    assert_eq!(in_one_worker(&suite, &["threads::b_", "threads::c_"]).exits(0).passed().len(), 2);
    assert_eq!(workers(&suite), 1);
}

#[test]
#[cfg_attr(not(target_os = "linux"), ignore = "threads are found through /proc")]
fn a_thread_that_ends_its_worker_fails_the_case_that_left_it() {
    for (variable, how) in [("ABORT", "aborted"), ("EXIT", "exited with status 0")] {
        let suite = suite();
        let mut command = suite.prepare(&["threads::a_", "threads::b_", "threads::c_", "--test-threads=1"]);
        let run = Run::of(command.env(variable, "1")).exits(101);
        assert_eq!(run.failed(), ["threads::a_leaves_a_bad_one"]);
        assert_eq!(run.passed(), ["threads::b_leaves_a_pool", "threads::c_is_innocent"]);
        run.says("left running ended its worker during `threads::c_is_innocent`")
            .says("the thread gives up")
            .says(how);
    }
    let suite = suite();
    let run = in_one_worker(&suite, &["threads::b_", "threads::d_"]).exits(101);
    assert_eq!((run.passed(), run.failed()), (vec!["threads::b_leaves_a_pool"], vec!["threads::d_aborts"]));
    assert_eq!(suite.read("aborts"), "\n\n");
}

#[test]
fn a_panic_in_another_thread_is_pointed_out() {
    suite().run(&["panics_unseen"]).exits(0).says("another thread panicked during `threads::panics_unseen`");
}

#[test]
fn stdin_is_empty_for_c_too_and_no_timeout_is_missed() {
    for mode in ["--color=never", "--nocapture", "--in-process"] {
        let (suite, (reader, _open)) = (suite(), std::io::pipe().unwrap());
        Run::of(suite.prepare(&["reads_stdin", "--timeout=20s", mode]).stdin(reader))
            .exits(0)
            .says("1 passed");
        suite.run(&["just_too_late", mode]).exits(101).says("timed out after 1ms");
    }
}

#[test]
#[cfg_attr(not(target_os = "linux"), ignore = "reads /proc")]
fn a_daemon_dies_with_a_cancelled_run_whose_junit_shows_no_pass() {
    let suite = suite();
    suite.run(&["reads_stdin", "--junit=junit.xml"]).exits(0);
    fs::create_dir(suite.path("tmp")).unwrap();
    let mut command = suite.prepare(&["starts_a_daemon", "--junit=junit.xml"]);
    let mut parent = command.env("TMPDIR", suite.path("tmp")).stdout(Stdio::null()).spawn().unwrap();
    eventually("the daemon starts", || suite.path("pid").exists());
    // SAFETY: `kill` touches no memory.
    unsafe { libc::kill(parent.id() as i32, libc::SIGTERM) };
    assert_eq!(parent.wait().unwrap().signal(), Some(libc::SIGTERM));
    let stat = format!("/proc/{}/stat", suite.read("pid").trim());
    eventually("the daemon is left", || fs::read_to_string(&stat).map_or(true, |stat| stat.contains(") Z")));
    assert_eq!(fs::read_dir(suite.path("tmp")).unwrap().count(), 0);
    let junit = suite.read("junit.xml");
    assert!(
        junit.contains("(unfinished)") && junit.contains("failures=\"1\"") && !junit.contains("reads_stdin")
    );
}

#[test]
fn a_read_only_tmp_dir_is_removed() {
    let suite = suite();
    fs::create_dir(suite.path("tmp")).unwrap();
    for folder in ["", "tmp"] {
        fs::set_permissions(suite.path(folder), fs::Permissions::from_mode(0o777)).unwrap();
    }
    // Permissions do not bind root, and another user may not reach the binary where it was built.
    fs::copy(suite.binary(), suite.path("suite")).unwrap();
    let mut command = suite.command(suite.path("suite"));
    // SAFETY: `geteuid` touches no memory.
    if unsafe { libc::geteuid() } == 0 {
        command.uid(65534);
    }
    command.arg("locks_its_folder").env("TMPDIR", suite.path("tmp")).env("CARGO_MANIFEST_DIR", suite.dir());
    Run::of(command.env("CARGO_TARGET_DIR", suite.path("target"))).exits(101).says("1 passed; 1 failed");
    // The second run removes the folder that the first kept, and keeps its own.
    Run::of(&mut command).exits(101).says("tmp_dir is kept");
    let runs = Vec::from_iter(fs::read_dir(suite.path("tmp")).unwrap().flatten());
    assert_eq!(runs.len(), 1);
    assert_eq!(fs::read_dir(runs[0].path()).unwrap().flatten().filter(|it| it.path().is_dir()).count(), 1);
}

fn host() -> String {
    let version = Run::of(test_support::clean_command(env!("CARGO")).arg("-vV")).stdout;
    version.lines().find_map(|line| line.strip_prefix("host: ")).unwrap().to_owned()
}

fn runner_variable() -> String {
    format!("CARGO_TARGET_{}_RUNNER", host().to_uppercase().replace('-', "_"))
}

#[test]
#[cfg_attr(not(target_os = "linux"), ignore = "cargo's flags are found through /proc")]
fn workers_start_through_the_target_runner_wherever_it_is_set() {
    let suite = suite();
    suite.write("Cargo.toml", suite.read("Cargo.toml").replace("suite-", "runner-"));
    suite.write(
        "tools/run",
        "#!/bin/sh\necho $1 >>calls\n[ $1 != once ] || mkdir taken || exit 1\nshift\n\"$@\"\n",
    );
    fs::set_permissions(suite.path("tools/run"), fs::Permissions::from_mode(0o755)).unwrap();
    let check = |flags: &[&str], variable: Option<&str>, calls: &str| {
        let mut cargo = suite.command(env!("CARGO"));
        cargo
            .arg("test")
            .args(flags)
            .arg("reads_stdin")
            .envs(variable.map(|value| (runner_variable(), value)));
        let run = Run::of(&mut cargo).exits(0).says("1 passed");
        assert_eq!(suite.read("calls"), format!("{calls}\n{calls}\n"));
        fs::remove_file(suite.path("calls")).unwrap();
        run
    };
    let by_cfg = "[target.'cfg(all(unix, not(windows)))']\nrunner = 'tools/run cfg'\n";
    suite.write(".cargo/config.toml", by_cfg);
    check(&[], None, "cfg").never_says("note:");
    suite.write(
        ".cargo/config.toml",
        format!("{by_cfg}[target.{}]\nrunner = ['tools/run', 'triple']", host()),
    );
    check(&[], None, "triple");
    check(&[], Some("tools/run variable"), "variable");
    check(&["--config", &format!("target.{}.runner=['tools/run','flag']", host())], None, "flag");
    check(&[], Some("tools/run once"), "once")
        .says("the cases ran in this process")
        .says("could not start a worker");
}

#[needs(command = "valgrind")]
#[test]
fn valgrind_sees_every_case_and_finds_no_fault_of_ours() {
    const FLAGS: [&str; 3] = ["-q", "--error-exitcode=9", "--leak-check=full"];
    let suite = suite();
    let under_valgrind = |filter: &str, as_runner: bool| {
        let mut command = suite.command("valgrind");
        command.args(FLAGS).arg(suite.binary()).args([filter, "--test-threads=1"]);
        command.env("CARGO_MANIFEST_DIR", suite.dir()).env("CARGO_TARGET_DIR", suite.path("target"));
        Run::of(command.envs(as_runner.then(|| (runner_variable(), format!("valgrind {}", FLAGS.join(" "))))))
    };
    under_valgrind("memory::is_fine", true).exits(0).says("2 passed").never_says("note:").never_says("==");
    under_valgrind("is_read_when_freed", true)
        .exits(101)
        .says("printed during `memory::is_read_when_freed`")
        .says("Invalid read");
    under_valgrind("is_read_when_freed", false)
        .exits(9)
        .says("Invalid read")
        .says("the cases ran in this process");
}
