//! `cargo crosscheck gentest`, and the tests that it writes. Those are compiled, so each covers much.

use std::fs::{self, File};
use std::path::{Path, PathBuf};

use test_support::{Project, Run, needs};

use crate::{crosscheck, prepare};

fn package(name: &str) -> Project {
    let project = Project::package(name, &[], "");
    project.write("src/lib.rs", "//! Nothing.\n");
    project
}

fn gentest(project: &Project, args: &[&str]) -> Run {
    crosscheck(project, &[&["gentest"], args].concat())
}

fn test(project: &Project, name: &str, flags: &[&str]) -> Run {
    project.cargo(&[&["test", "--test", name, "--"], flags].concat())
}

fn names(folder: impl AsRef<Path>) -> Vec<String> {
    let entries = fs::read_dir(folder).unwrap();
    let mut names: Vec<_> = entries.map(|entry| entry.unwrap().file_name().into_string().unwrap()).collect();
    names.sort();
    names
}

const REPORT: &str = r#"echo run >> "$RUNS"
echo "Report by $USER on $(uname -n) in $PWD, $(date)"
echo "scratch: $(mktemp -u), pid $$, 7 rows since 1999-12-31"
echo $$; echo 42
echo 'two rows lack a price' >&2
mkdir out
printf 'id,price,seen\n1,2.50,%s\n2,3.75,%s\n' "$(date +%T)" "$(date +%T)" > out/prices.csv
printf '\000%s, and then a longer part that never changes: \002' "$(date +%s)" > out/blob.bin
printf '\000' > out/zero
printf 'caf\351 ouvert\n' > "$TMPDIR/latin.txt"
echo first >> appended.log
echo stamped > "log-$(date +%Y%m%d-%H%M%S).txt"
echo rewritten > old.txt
"#;

#[test]
fn a_generated_test_passes_until_something_that_was_constant_changes() {
    let (project, outside) = (package("gentest-report"), Project::empty());
    let report = REPORT.replace("$RUNS", outside.path("runs").to_str().unwrap());
    project.write("report.sh", &report).write("old.txt", "mine").write("log-2001.txt", "mine");
    let mut generate = prepare(&project, &["gentest", "-r", "sh report.sh"]);
    Run::of(generate.env("USER", "ann"))
        .exits(0)
        .says("Wrote tests/sh_report_sh.rs")
        .says("CSV, ignoring the values of `seen`")
        .says("once more, without the old old.txt");
    let runs = || outside.read("runs").lines().count();
    assert_eq!(runs(), 3);
    assert!(
        project.read("refdata/sh_report_sh/stdout.txt").starts_with("Report by <user> on <host> in <cwd>, ")
    );

    let run = |flags: &[&str]| {
        let mut cargo = project.command(env!("CARGO"));
        Run::of(
            cargo
                .args(["test", "--test", "sh_report_sh", "--"])
                .args(flags)
                .env("USER", "bob")
                .env("TZ", "AEST-10"),
        )
    };
    let files =
        ["appended_log", "log_txt", "old_txt", "out_blob_bin", "out_prices_csv", "out_zero", "tmp_latin_txt"];
    let files = files.map(|name| format!("file_{name}"));
    let all: Vec<&str> = ["exit_status"]
        .into_iter()
        .chain(files.iter().map(String::as_str))
        .chain(["stderr", "stdout"])
        .collect();
    assert_eq!(run(&["--test-threads", "4"]).exits(0).never_says("--> tests").passed(), all);
    assert_eq!(runs(), 4);

    for (old, new, failed) in [
        ("7 rows", "8 rows", "stdout"),
        ("1999-12-31", "1999-12-30", "stdout"),
        ("echo 42", "echo 43", "stdout"),
        ("two rows", "six rows", "stderr"),
        ("3.75", "3.76", "file_out_prices_csv"),
        ("3.75", "3.750", "file_out_prices_csv"),
        (r"id,price,seen\n1,2.50,%s\n2,3.75,", r"id;price;seen\n1;2.50;%s\n2;3.75;", "file_out_prices_csv"),
        ("'id,", r"'junk\nid,", "file_out_prices_csv"),
        ("3.75,%s", "3.75,%.0s", "file_out_prices_csv"),
        (r"\002", r"\003", "file_out_blob_bin"),
        (r"'\000' >", r"'\000\000' >", "file_out_zero"),
        (r"\351", r"\350", "file_tmp_latin_txt"),
        ("echo rewritten > old.txt", "echo rewritten > old.txt; exit 3", "exit_status"),
        // Each of these finds a file from an earlier run in place.
        ("echo first >>", "touch", "file_appended_log"),
        ("echo rewritten > old.txt", "true", "file_old_txt"),
        ("echo rewritten > old.txt", "touch -c old.txt", "file_old_txt"),
        ("echo stamped >", "true", "file_log_txt"),
    ] {
        project.write("report.sh", report.replace(old, new));
        assert_eq!(run(&[]).exits(101).failed(), [failed], "{new}");
    }
    run(&[]).says("did not write `log-[0-9]*.txt` in this run");
    let logs = names(project.dir()).into_iter().filter(|name| name.starts_with("log-"));
    assert_eq!(logs.collect::<Vec<_>>(), ["log-2001.txt"]);
    assert_eq!(project.read("old.txt"), "rewritten\n");

    project.write("report.sh", report.replace("7 rows", "8 rows").replace("3.75", "3.750"));
    run(&["--write-all"]).exits(0);
    assert!(project.read("refdata/sh_report_sh/stdout.txt").contains("8 rows"));
    let source = project.read("tests/sh_report_sh.rs");
    project.write("tests/sh_report_sh.rs", source.replace("#[test]\nfn stdout", "#[test(tag)]\nfn stdout"));
    assert_eq!(run(&["--tagged"]).exits(0).passed(), ["stdout"]);
}

#[needs(command = "cargo-nextest")]
#[test]
fn under_nextest_the_command_runs_once_in_each_run() {
    let (project, outside) = (package("gentest-nextest"), Project::empty());
    let command = format!("echo run >> {}; echo out > a.txt", outside.path("runs").display());
    gentest(&project, &["-n", "1", &command, "once"]).exits(0);
    for runs in [2, 3] {
        project.cargo(&["nextest", "run", "--test", "once", "-j", "4"]).exits(0).says("4 passed");
        assert_eq!(outside.read("runs").lines().count(), runs);
    }
}

#[needs(command = "rustfmt")]
#[test]
fn an_odd_command_stays_intact_in_tidy_source_and_in_the_header() {
    let project = package("gentest-odd");
    project.write("crosscheck.toml", "[references]\nlocation = \"expected\"").write("sub dir/keep", "");
    let command =
        "printf '%s\\n' \"a\\\"#b\" '{x} */ \\ é\u{202e}\t$HOME'\nseq 30 | shuf | sed \"s/$/ $$/\" >&2
        seq 3 $((40 + $$ % 1000)) | sed '1i top' > 'we\"ird {1}*.txt'; echo 1 > p-$$; echo 2 > p-1$$
        { echo \u{feff}pid,k; seq 20 | shuf | sed \"s/^/$$,/\"; } > rows.csv
        echo up > ../up.txt; { head -c 1 /dev/zero; head -c 99 /dev/urandom; } > noise; exit 4";
    let mut generate = prepare(&project, &["gentest", "-Z", command, "odd", "../up.txt"]);
    Run::of(generate.current_dir(project.path("sub dir"))).exits(0).says("ONLY that it is written");
    assert_eq!(project.read("expected/odd/stdout.txt"), "a\"#b\n{x} */ \\ é\u{202e}\t$HOME\n");
    assert_eq!(test(&project, "odd", &[]).exits(0).never_says("--> tests").passed().len(), 9);
    project.cargo(&["fmt", "--check"]).exits(0);

    let fixture = |source: &str| source.split_once("#[test]").unwrap().0.to_owned();
    let source = project.read("tests/odd.rs");
    let header = source.lines().find(|line| line.contains("&& cargo crosscheck gentest")).unwrap();
    let header = header[2..].replacen("cargo crosscheck", env!("CARGO_BIN_EXE_cargo-crosscheck"), 1);
    Run::of(project.command("sh").args(["-c", &header])).exits(0);
    assert_eq!(fixture(&project.read("tests/odd.rs")), fixture(&source));
    assert_eq!(project.read("Cargo.toml").matches("[[test]]").count(), 1);
}

#[test]
fn nothing_that_it_did_not_generate_is_overwritten() {
    let project = package("gentest-clobber");
    project.write("tests/mine.rs", "// mine").write("refdata/taken/stdout.txt", "mine");
    let manifest = project.read("Cargo.toml");
    gentest(&project, &["touch ran", "tests/mine.rs"]).exits(2).says("mine.rs was not written by gentest");
    gentest(&project, &["-n1", "echo hi", "taken"]).exits(2).says("stdout.txt belongs to no generated test");
    assert_eq!(
        [project.read("tests/mine.rs"), project.read("refdata/taken/stdout.txt")],
        ["// mine", "mine"]
    );
    assert!(!project.path("ran").exists() && project.read("Cargo.toml") == manifest);

    gentest(&project, &["-n1", "echo 1 | tee a.txt", "t"]).exits(0);
    project.write("refdata/t/notes.txt", "mine");
    gentest(&project, &["-n1", "-C", "echo 2", "t"]).exits(2).says("--no-clobber keeps it");
    gentest(&project, &["-n1", "-E", "cat a.txt a.txt", "t"]).exits(0);
    assert_eq!(names(project.path("refdata/t")), ["notes.txt", "stdout.txt"]);
    assert_eq!(project.read("refdata/t/stdout.txt"), "1\n1\n");

    for command in ["echo a!", "echo a+", "echo a!"] {
        gentest(&project, &["-n1", command]).exits(0);
    }
    assert_eq!(names(project.path("tests")), ["echo_a.rs", "echo_a_2.rs", "mine.rs", "t.rs"]);
}

#[test]
fn a_file_that_the_command_only_moved_is_never_removed() {
    let project = package("gentest-moved");
    project.write("data.txt", "precious");
    gentest(&project, &["cp data.txt kept.txt && rm data.txt"]).exits(1).says("status 0, and later with 1");
    assert_eq!(project.read("kept.txt"), "precious");
}

/// The folder in which `gentest` says that it keeps other versions.
fn kept(run: &Run) -> PathBuf {
    run.stderr.lines().find_map(|line| line.split_once(" are kept in ")).unwrap().1.into()
}

#[test]
fn what_somebody_saves_during_the_runs_is_there_afterwards() {
    let (project, outside) = (package("gentest-saved"), Project::empty());
    // The first run saves one file as a user would, and the second another.
    let saves = "if mkdir ONCE 2>/dev/null; then mkdir new empty; echo 1 | tee new/a.md > notes.txt; \
                 else echo 2 > todo.txt; fi";
    let saves = saves.replace("ONCE", outside.path("once").to_str().unwrap());
    gentest(&project, &["-O", &saves, "t"]).exits(0).says("new/a.md is not checked");
    assert_eq!(["new/a.md", "notes.txt", "todo.txt"].map(|name| project.read(name)), ["1\n", "1\n", "2\n"]);
    assert!(project.path("empty").is_dir());

    // After a single run it passes for output.
    let saves = format!("mkdir {} 2>/dev/null && echo 3 > draft; true", outside.path("again").display());
    gentest(&project, &["-n1", &saves, "saved"]).exits(0);
    assert_eq!(test(&project, "saved", &[]).failed(), ["file_draft"]);
    gentest(&project, &["-n1", &saves, "saved"]).exits(0);
    assert_eq!(project.read("draft"), "3\n");
}

#[test]
fn what_is_appended_to_an_old_log_is_checked_and_the_log_is_kept() {
    let project = package("gentest-appended");
    project.write("total", "7").write("app.log", "history\n");
    gentest(&project, &["echo total $(cat total) >> app.log", "t"]).exits(0);
    let log = project.read("app.log");
    assert!(log.starts_with("history\n"), "{log}");
    test(&project, "t", &[]).exits(0);
    project.write("total", "8");
    assert_eq!(test(&project, "t", &[]).failed(), ["file_app_log"]);
    assert_eq!(project.read("app.log"), log);

    gentest(&project, &["echo other", "t"]).exits(0).says("replaces the test of another command");
    gentest(&project, &["no-such-program"]).exits(1).says("cannot find a program");
}

#[test]
fn the_only_copy_of_an_input_outlasts_the_runs() {
    let (project, outside) = (package("gentest-consumed"), Project::empty());
    project.write("queue", "precious\n");
    gentest(&project, &["cat queue >> done; : > queue", "t"]).exits(0);
    assert_eq!(project.read("done"), "precious\n");

    let queue = outside.write("queue", "unwatched\n").path("queue");
    gentest(&project, &[&format!("cat {0} > taken; : > {0}", queue.display()), "u"]).exits(0);
    assert_eq!(project.read("taken"), "unwatched\n");
    outside.write("queue", "unwatched");
    let run = gentest(&project, &[&format!("cat {0} > word; : > {0}", queue.display()), "x"]).exits(0);
    assert_eq!(fs::read_to_string(kept(&run).join("1/word")).unwrap(), "unwatched");

    // One run lacks `a`, to see whether that is output.
    project.write("a", "sorted\n").write("z", "sorted\n");
    gentest(&project, &["sort -o a a; cat a > z", "w"]).exits(0).says("a is not checked");
    assert_eq!([project.read("a"), project.read("z")], ["sorted\n", "sorted\n"]);

    let interrupted = "if [ -e ONCE ]; then kill -INT $PPID; else touch ONCE; echo first > early; fi";
    gentest(&project, &[&interrupted.replace("ONCE", outside.path("once").to_str().unwrap()), "v"])
        .exits(2)
        .says("interrupted");
    assert_eq!(project.read("early"), "first\n");
}

#[test]
fn an_edited_test_is_kept_when_it_is_generated_again() {
    let project = package("gentest-edited");
    let generate = || gentest(&project, &["-r", "-n1", "echo hi", "t"]).exits(0);
    generate();
    let source = project.read("tests/t.rs");
    project.write("tests/t.rs", source.replace('\n', "\r\n"));
    generate().never_says("edited");

    let more = "fn mine(refs: Refs) { refs.assert_text_file(\"a\", \"t/mine.txt\"); }\n";
    project.write("refdata/t/mine.txt", "mine");
    for (edited, backup) in [
        (source.replace("status(0)", "status(1)"), "tests/t.rs.bak"),
        (source.clone() + more, "tests/t.rs.2.bak"),
    ] {
        project.write("tests/t.rs", &edited);
        gentest(&project, &["-C", "echo hi", "t"]).exits(2);
        generate().says(&format!("had been edited; it is kept as {backup}"));
        assert_eq!([project.read(backup), project.read("tests/t.rs")], [edited, source.clone()]);
    }
    assert_eq!(names(project.path("tests")), ["t.rs", "t.rs.2.bak", "t.rs.bak"]);
    assert_eq!(project.read("refdata/t/mine.txt"), "mine");
}

#[test]
fn a_stale_file_that_is_only_touched_never_passes() {
    let project = package("gentest-stale");
    let script = "chmod +x input; cat input > same.txt; echo 1 > day-$(date +%F).txt; echo $$ > pid.txt";
    project.write("input", "data\n").write("run.sh", script);
    Run::of(project.command("sh").arg("run.sh")).exits(0);
    gentest(&project, &["-E", "sh run.sh", "stale"])
        .exits(0)
        .says("input is not checked")
        .says("pid.txt in place");
    let files = ["file_day_txt", "file_pid_txt", "file_same_txt"];
    assert_eq!(test(&project, "stale", &[]).exits(0).passed()[1..4], files);

    let contents = || ["input", "pid.txt", "same.txt"].map(|name| project.read(name));
    let before = contents();
    for touch in ["chmod 600 $f", "ln -f $f link", "touch -c $f", "touch -cm $f", "cp $f copy && mv copy $f"]
    {
        project.write("run.sh", format!("for f in same.txt pid.txt day-*.txt; do {touch}; done; true"));
        assert_eq!(test(&project, "stale", &[]).failed(), files, "{touch}");
        assert_eq!(contents(), before);
    }
    assert_eq!(names(project.dir()).iter().filter(|name| name.starts_with("day-")).count(), 1);
}

#[test]
fn its_own_output_is_not_the_commands() {
    let project = package("gentest-logged");
    for redirection in ["> gen.log 2>&1", "2>> gen.log", "2>&1 | tee gen.log"] {
        let line = format!("\"$0\" gentest 'sleep 0.2; echo 1 > out' t {redirection}");
        Run::of(project.command("sh").args(["-c", &line, env!("CARGO_BIN_EXE_cargo-crosscheck")])).exits(0);
        assert_eq!(names(project.path("refdata/t/files")), ["out"]);
        assert!(!project.read("gen.log").contains("gen.log"));
    }
}

#[test]
fn what_may_be_the_present_is_pointed_out() {
    let project = package("gentest-dated");
    let run = gentest(&project, &["-n1", "date +%F; date +%Y | tee year-$(date +%Y)", "t"]).exits(0);
    let year = project.read("refdata/t/stdout.txt").lines().last().unwrap().to_owned();
    run.says(&format!("warning: stdout holds `{year}`; if that is the present date or time"))
        .says(&format!("warning: the name year-{year} holds `{year}`"));
    gentest(&project, &["-n1", "date +%F", "t"]).exits(0).never_says("warning");
}

#[test]
fn a_command_that_is_unfit_leaves_no_test() {
    let project = package("gentest-unfit");
    let manifest = project.read("Cargo.toml");
    gentest(&project, &["echo oops >&2; exit 3"]).exits(1).says("status 3").says("add -Z").says("oops");
    gentest(&project, &["-m", "5", "touch a b c d e f"]).exits(2).says("more than 5 files");
    gentest(&project, &["-n1", "true", "-", "absent.txt"]).exits(2).says("did not write absent.txt");
    gentest(&project, &["head -c 99 /dev/urandom"]).exits(2).says("leave it out with -O");
    gentest(&project, &["true", "out.csv"]).exits(2).says("the test comes first");
    gentest(&project, &["echo", "hello"]).exits(2).says("in quotes: cargo crosscheck gentest 'echo hello'");
    gentest(&project, &["python3", "report.py", "2020"]).exits(2).says("gentest 'python3 report.py 2020'");
    gentest(&project, &["cat", "src/lib.rs"]).exits(2).says("put that in quotes");
    gentest(&project, &["-n", "0", "true"]).exits(2);
    gentest(&Project::empty(), &["true"]).exits(2).says("needs a cargo package");
    assert!(!project.path("tests").exists() && project.read("Cargo.toml") == manifest);
}

#[test]
fn the_wizard_asks_for_each_setting() {
    let (project, answers) = (package("gentest-wizard"), Project::empty());
    let wizard = |text: &str| {
        let input = File::open(answers.write("answers", text).path("answers")).unwrap();
        Run::of(prepare(&project, &["gentest"]).stdin(input))
    };
    wizard("echo hi; false\nasked\nsrc\n\nn\nmaybe\n\ny\n\n1\n99\ny\n").exits(0).says("Answer y or n.");
    let header = "cargo crosscheck gentest -n 1 -m 99 -r -O -Z 'echo hi; false' tests/asked.rs src\n";
    assert!(project.read("tests/asked.rs").contains(header));
    wizard("echo hi\n").exits(0).says("Test file [tests/echo_hi.rs]").says("runs:       2");
    wizard("").exits(2).says("no command was given");
}

#[test]
fn the_working_and_temporary_folders_can_be_left_unwatched() {
    const COMMAND: &str =
        "echo 1 > one.txt; echo 2 > two.txt; cd $TMPDIR; echo 3 > three.txt; echo 4 > four.txt";
    for (flags, places, expected) in [
        ("--no-cwd", "", "four.txt three.txt"),
        ("--no-tmpdir", "", "one.txt two.txt"),
        ("--no-cwd --no-tmpdir", "two.txt $TMPDIR/th*.txt", "three.txt two.txt"),
    ] {
        let project = package("gentest-unwatched");
        let words =
            flags.split(' ').chain(["-n1", COMMAND, "tests/some.rs"]).chain(places.split_whitespace());
        gentest(&project, &Vec::from_iter(words)).exits(0);
        let source = project.read("tests/some.rs");
        let is_checked = |name: &&str| source.contains(&format!("{name}\")"));
        let checked = ["four.txt", "one.txt", "three.txt", "two.txt"].into_iter().filter(is_checked);
        assert_eq!(Vec::from_iter(checked).join(" "), expected, "{source}");
        assert!(source.contains(&format!("gentest -n 1 {flags} '")), "{source}");
    }
    gentest(&package("gentest-unwatched"), &["--no-tmpdir", COMMAND, "-", "$TMPDIR/five.txt"])
        .exits(2)
        .says("did not write $TMPDIR/five.txt");
}
