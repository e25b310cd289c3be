//! The command on Windows. Elsewhere it runs under Wine, which has no cargo: see [`relay`].

use std::fs::File;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::sync::OnceLock;

use test_support::{Platform, Project, Run, checkout, needs};

use crate::init::plain;

mod relay;

/// Without the features that need a C library.
fn program() -> &'static Path {
    static BUILT: OnceLock<PathBuf> = OnceLock::new();
    BUILT.get_or_init(|| {
        let Some(target) = Platform::WINDOWS.target_flag() else {
            return env!("CARGO_BIN_EXE_cargo-crosscheck").into();
        };
        let mut cargo = Project::empty().command(env!("CARGO"));
        cargo.current_dir(checkout()).args([
            "build",
            "--package=cargo-crosscheck",
            "--no-default-features",
            target,
        ]);
        Run::of(&mut cargo).exits(0);
        checkout().join("target/scratch/x86_64-pc-windows-gnu/debug/cargo-crosscheck.exe")
    })
}

fn prepare(project: &Project, args: &[&str]) -> Command {
    let mut command = Platform::WINDOWS.command(project.dir(), program());
    command.args(args);
    command
}

fn with_cargo(command: &mut Command) -> Run {
    if cfg!(windows) { Run::of(command) } else { relay::run(command) }
}

#[needs(windows)]
#[test]
fn constraints_are_discovered_verified_and_detected() {
    let project = Project::empty();
    let run = |args: &[&str]| Run::of(&mut prepare(&project, args));
    project
        .write("data/good.csv", "n,name\r\n1,é\r\n5,b\r\n")
        .write("data/bad.csv", "n,name\r\n1,é\r\n9,b\r\n");
    run(&["discover", r"data\good.csv", "rules.tdda"]).exits(0);
    let verbatim =
        format!(r"\\?\{}", Platform::WINDOWS.path(&project.path("data").join("good.csv")).display());
    run(&["verify", &verbatim, "rules.tdda"]).exits(0);
    run(&["verify", r"data\bad.csv", "rules.tdda"]).exits(1).says("max");
    run(&["detect", r"data\bad.csv", "rules.tdda", "found.csv"]).exits(1);
    assert_eq!(project.read("found.csv").lines().count(), 2);
    run(&["detect", r"data\bad.csv", "rules.tdda", "DATA/Bad.csv"]).exits(2).says("is an input");
}

#[needs(windows)]
#[test]
fn gentest_refuses() {
    let run = Run::of(&mut prepare(&Project::empty(), &["gentest", "echo a"]));
    run.exits(2).says("`gentest` does not work on Windows").says("WSL");
}

// One test, since building the package is most of its time.
#[needs(windows)]
#[test]
fn a_crlf_package_is_converted_run_and_reviewed() {
    let project = plain("on-windows", "edition = \"2024\"\n");
    let crlf = |text: &str| text.replace('\n', "\r\n");
    project.write("Cargo.toml", crlf(&project.read("Cargo.toml")));
    project.write("tests/sums/main.rs", crlf("mod more;\n\n#[test]\nfn adds() {}\n"));
    project.write("tests/sums/more.rs", crlf("#[test]\nfn passes() {}\n"));
    let run = |args: &[&str]| with_cargo(&mut prepare(&project, args));

    // A full path from Wine would mean nothing to the cargo outside it.
    let harness = pathdiff::diff_paths(checkout(), project.dir())
        .filter(|_| !cfg!(windows))
        .unwrap_or(checkout().into());
    let init = ["init", "--offline", "--path", &harness.to_str().unwrap().replace('/', "\\")];
    run(&init).exits(0).says("2 tests before, 2 after");
    for text in ["Cargo.toml", "tests/sums/main.rs"].map(|file| project.read(file)) {
        assert!(
            text.contains("crosscheck") && !text.contains('\\') && !text.replace("\r\n", "").contains('\n'),
            "{text:?}"
        );
    }
    run(&["init", "--check", "--offline"]).exits(0);

    let checks = "#[test]\nfn totals(refs: crosscheck::Refs) {\n    refs.assert_string(\"new\\n\", \"sub/a.txt\");\n}\n";
    project.write("tests/sums/more.rs", crlf(&format!("use crosscheck::prelude::*;\n{checks}")));
    project.write("refdata/sub/a.txt", "old\r\n").write("keys", "a\r\n");
    run(&["run", "--offline", "--junit", r"out\report.xml"]).exits(1).says("1 passed; 1 failed");
    let report = project.read("out/report.xml");
    assert_eq!(
        (report.matches("<testcase ").count(), report.matches("<failure").count()),
        (2, 1),
        "{report}"
    );

    let mut review = prepare(&project, &["review", "--offline"]);
    with_cargo(review.stdin(File::open(project.path("keys")).unwrap()))
        .exits(0)
        .says("[1/1] refdata/sub/a.txt");
    assert_eq!(project.read("refdata/sub/a.txt"), "new\r\n");
    run(&["run", "--offline"]).exits(0).says("2 passed");
}
