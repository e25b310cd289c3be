//! What only Windows has, or does in its own way. Elsewhere these run under Wine.

use std::fs;
use std::process::Stdio;
use std::thread;

use serde_json::Value;
use test_support::{Platform, Run, Suite, needs};

fn suite() -> Suite {
    Suite::on(Platform::WINDOWS, "windows")
}

#[needs(windows)]
#[test]
fn a_case_that_dies_fails_alone_with_its_status_and_final_output() {
    let deaths = [
        ("ends::abort", "aborted (0xC0000409"),
        ("ends::c_abort", "aborted (0x40000015"),
        ("ends::c_exit", "exited with status 0"),
        ("ends::exit", "exited with status 0"),
        ("ends::fault", "crashed with status 0xC0000005 (STATUS_ACCESS_VIOLATION"),
        ("ends::overflow", "the case overflowed its stack"),
        ("ends::panic", "explicit panic"),
        ("hangs", "timed out after 1s"),
    ];
    let run = suite().run(&["ends::", "hangs", "--skip=server", "--test-threads=2"]).exits(101);
    assert_eq!(
        (run.failed(), run.passed()),
        (deaths.map(|(id, _)| id).to_vec(), vec!["ends::pass"]),
        "{run}"
    );
    for (id, cause) in deaths {
        let (section, name) = (run.section(id), id.trim_start_matches("ends::"));
        assert!(section.contains(cause) && section.contains(&format!("last words of {name}")), "{id}: {run}");
        assert_eq!(section.matches("last words").count(), 1, "{run}");
    }
    let run = suite().run(&["ends::exit", "ends::pass", "--nocapture"]).exits(101);
    run.says("last words of pass").says("1 passed; 1 failed");
}

#[needs(windows)]
#[test]
fn an_exit_in_process_is_no_pass() {
    for id in ["ends::exit", "ends::c_exit"] {
        let run = suite().run(&["--exact", id, "--in-process"]).exits(101);
        run.says(&format!("`{id}` was running when `exit` was called"));
    }
    suite().run(&["--exact", "ends::pass", "--in-process"]).exits(0).says("1 passed");
}

#[needs(windows)]
#[test]
fn output_is_credited_to_its_case_and_spoils_no_list_or_json() {
    let suite = suite();
    let run = suite.run(&["prints", "--test-threads=2"]).exits(101).never_says("b: ");
    let section = run.section("prints::a").replace('\r', "");
    assert!(
        section.contains("a: stdout\na: stderr\na: thread\na: child\n") && section.contains("a: C\n"),
        "{run}"
    );
    let run = suite.run(&["prints", "--list", "--format=terse"]).exits(0).says("from the generator, in C");
    assert_eq!(run.stdout, "prints::a: test\nprints::b: test\n");
    for mode in ["--in-process", "--nocapture"] {
        let run = suite.run(&["prints", "--format=json", mode]).exits(101).says("b: C").says("b: child");
        assert!(run.stdout.lines().all(|line| line.parse::<Value>().is_ok()), "{run}");
        assert_eq!(run.stdout.lines().count(), 6, "{run}");
    }
}

#[needs(windows)]
#[test]
fn state_is_restored_or_else_the_worker_is_replaced() {
    let run = suite().run(&["slate", "--test-threads=1", "--show-output"]).exits(0);
    let workers: Vec<&str> = run.passed().iter().map(|id| run.section(id).lines().next().unwrap()).collect();
    assert!(workers.iter().all(|line| line.starts_with("in ")), "{run}");
    let is_kept: Vec<bool> = workers.windows(2).map(|two| two[0] == two[1]).collect();
    assert_eq!(is_kept[..2], [true, true], "{run}");
    assert_eq!(is_kept.len(), 5);
    assert!(!run.section("slate::6-nothing").contains("stray"), "{run}");
}

#[needs(windows)]
#[test]
fn a_thread_that_crashes_fails_the_case_that_left_it() {
    let run = suite().run(&["thread_left", "--test-threads=1"]).exits(101);
    assert_eq!(
        (run.failed(), run.passed()),
        (vec!["thread_left::a_leaves_it"], vec!["thread_left::b_is_innocent"])
    );
    run.says("a thread that `thread_left::a_leaves_it` left running ended its worker");
}

#[needs(windows)]
#[test]
fn no_process_or_folder_is_left_however_the_run_ends() {
    let ways = [("well", Some(0)), ("abruptly", Some(101)), ("never", None), ("interrupted", Some(0x3A))];
    // Wine turns `SIGINT` into Ctrl-C, and keeps the last byte of `STATUS_CONTROL_C_EXIT`.
    for (how, status) in ways.into_iter().filter(|(how, _)| cfg!(unix) || *how != "interrupted") {
        let suite = suite();
        let mut command = suite.prepare(&["--ignored", &format!("server::ends::{how}")]);
        let mut parent = command.stdout(Stdio::null()).stderr(Stdio::null()).spawn().unwrap();
        let mut watcher = suite.prepare(&["--ignored", "--exact", "helper::watches"]);
        thread::scope(|scope| {
            scope.spawn(|| Run::of(watcher.env("HOW", how)).exits(0).says("1 passed"));
            #[cfg(unix)]
            if how == "interrupted" {
                crate::workers::eventually("the watcher starts", || suite.path("seen").exists());
                // SAFETY: `kill` touches no memory.
                unsafe { libc::kill(parent.id() as i32, libc::SIGINT) };
            }
        });
        // The watcher chooses the status of a run that it kills, and Wine does not always pass that on.
        let ended = parent.wait().unwrap().code();
        assert!(status.is_none() || ended == status, "{how}: {ended:?}");
    }
}

#[needs(windows)]
#[test]
fn processes_take_turns_in_a_group_and_at_a_report() {
    let suite = suite();
    thread::scope(|scope| {
        for turn in 1..=4 {
            let mut command =
                suite.prepare(&["--exact", &format!("alone::{turn}"), "--junit=r.xml", "--html=r.html"]);
            scope.spawn(move || Run::of(command.env("NEXTEST_RUN_ID", "one")).exits(0).says("1 passed"));
        }
    });
    assert_eq!(suite.read("r.xml").matches("<testcase ").count(), 4);
    assert_eq!(suite.read("r.html").matches("<script type=\"application/json\" data-binary=").count(), 4);
}

#[needs(windows)]
#[test]
fn a_shared_fixture_is_built_once_for_all_workers() {
    let suite = suite();
    suite.run(&["shares::", "--test-threads=3"]).exits(0).says("3 passed");
    assert_eq!(suite.read("built"), "once");
}

#[needs(windows)]
#[test]
fn the_rerun_command_repeats_the_case_in_cmd() {
    let suite = suite();
    let first = suite.run(&["named", "--salt", "a & b, c"]).exits(101);
    let flags = r#"--exact "named::a,b%20c" --salt "a & b, c""#;
    let first = first.says(&format!("--test windows -- {flags}\n"));
    // At the prompt `%2` is plain text. Only a script, as here, needs it doubled.
    let binary = Platform::WINDOWS.path(suite.binary());
    suite.write("again.bat", format!("@\"{}\" {}\r\n", binary.display(), flags.replace('%', "%%")));
    let mut cmd = suite.command(if cfg!(windows) { "cmd" } else { "wine" });
    cmd.args(&["cmd", "/c", "again.bat"][usize::from(cfg!(windows))..]);
    let again = Run::of(
        cmd.env("CARGO_MANIFEST_DIR", Platform::WINDOWS.path(suite.dir())).env_remove("CARGO_TARGET_DIR"),
    );
    let seed = |run: &Run| {
        run.stdout.split_once("seed ").and_then(|(_, rest)| Some(rest.split_once('.')?.0.to_owned()))
    };
    assert_eq!(again.failed(), ["named::a,b%20c"], "{again}");
    assert_eq!(seed(&again).unwrap(), seed(&first).unwrap());
}

#[needs(windows)]
#[test]
fn a_crlf_checkout_at_a_verbatim_path_has_the_same_cases_and_references() {
    let suite = suite().configured("# A comment.\r\nsalt = 'a'\r\n");
    suite.write("inputs/sub/a.txt", "one\r\ntwo\r\n").write("refdata/sub%2Fa.txt", "one\r\nold\r\n");
    let verbatim = format!(r"\\?\{}", Platform::WINDOWS.path(suite.dir()).display());
    let run = |args: &[&str]| Run::of(suite.prepare(args).env("CARGO_MANIFEST_DIR", &verbatim));
    let failed = run(&["reads"]).exits(101).says("refdata/sub%2Fa.txt").says("fc.exe ").never_says(r"\\?\");
    assert_eq!(failed.failed(), ["reads::sub/a.txt"]);
    run(&["reads", "-W"]).exits(0);
    assert_eq!(suite.read("refdata/sub%2Fa.txt"), "one\r\ntwo\r\n");
    run(&["reads"]).exits(0).says("1 passed");
}

#[needs(windows)]
#[test]
fn a_reference_is_replaced_at_a_long_path_when_read_only_and_when_in_use() {
    let suite = suite();
    let names = [
        &format!("refdata/{}", vec!["n".repeat(100); 4].join("/")),
        "refdata/locked.txt",
        "refdata/open.txt",
    ];
    for name in names {
        suite.write(name, "old\n");
    }
    suite.run(&["writes::", "-W"]).exits(0).says("3 passed");
    assert_eq!(names.map(|name| suite.read(name)), ["new\n"; 3]);
    assert_eq!(fs::read_dir(suite.path("refdata")).unwrap().count(), 3);
}

#[cfg(not(windows))]
#[needs(windows)]
#[test]
fn workers_run_where_wine_is_cargos_runner() {
    let suite = suite();
    let mut command = suite.prepare(&["ends::exit", "ends::pass"]);
    command.env("CARGO", env!("CARGO")).env("CARGO_TARGET_X86_64_PC_WINDOWS_GNU_RUNNER", "wine");
    Run::of(command.env("CARGO_MANIFEST_DIR", suite.dir()))
        .exits(101)
        .says("1 passed; 1 failed")
        .never_says("in this process");
}
