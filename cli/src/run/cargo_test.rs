//! Runs `cargo test`, shows its output as it comes, and tells from it how each target did.

use std::collections::VecDeque;
use std::io::{self, BufRead, BufReader};
use std::path::PathBuf;
use std::process::Command;

use anstream::adapter::strip_str;
use anyhow::{Context, Result, bail, ensure};
use crosscheck::__private::LibtestReader as Reader;
use crosscheck::__private::replay::{Ending, Label, Plain, Results, Suite};

use super::session::{BUILD, NOT_BEGUN, Session};
use crate::cargo::build::{Binary, Build};

/// How many of its last lines are kept to explain the failure of a whole target.
const TAIL: usize = 100;

/// The part of the output that belongs to one target, or to the build before them.
#[derive(Default)]
struct Section {
    label: Option<Label>,
    /// The binary, which tells one platform's build of a target from another's.
    file: PathBuf,
    reader: Reader,
    tail: VecDeque<String>,
    failed: bool,
}

pub(super) fn run(session: &Session<'_>, targets: &[String], results: &mut Results) -> Result<()> {
    let mut command = session.cargo_test(targets);
    command
        .args(["--message-format=json-render-diagnostics", "--"])
        .args(session.harness.for_every_harness());
    if session.harness.value("format").is_some_and(|format| format == "pretty") {
        command.args(["--format", "pretty"]);
    }
    if session.color() == "--color=always" {
        command.arg(session.color());
    }
    let ((sections, succeeded), mut records) =
        session.recording(command, |command| follow(session, command))?;
    let (failed_before, started) = (results.failed(), sections.len() > 1);
    let mut stderr_tail = String::new();
    for Section { label, reader, tail, failed, .. } in sections {
        stderr_tail = Vec::from(tail).join("\n");
        let Some(label) = label else { continue };
        let (tests, unfinished) = reader.finish();
        let recorded = records.take(&label);
        // The second is how Windows says it.
        let refused = ["(exit status: 2)", "(exit code: 2)"].iter().any(|words| stderr_tail.contains(words));
        if failed && tests.is_empty() && refused {
            bail!("`{label}` refused the flags or the configuration; its message is above");
        }
        let mut suite = recorded.unwrap_or_else(|| plain(label, tests, unfinished || failed, &stderr_tail));
        // Whatever was printed or recorded, the exit status has the last word.
        if (failed || unfinished && !suite.is_recorded()) && suite.failed() == 0 {
            suite.fail("(whole target)", "the target failed, or ended early, outside any test", &stderr_tail);
        }
        results.add(suite);
    }
    if !succeeded && !started {
        results.add(session.broken(BUILD, "the tests could not be built", &stderr_tail));
    } else if !succeeded && results.failed() == failed_before {
        results.add(session.broken("(cargo)", "`cargo test` failed outside any test", &stderr_tail));
    }
    Ok(())
}

fn plain(label: Label, tests: Vec<Plain>, failed: bool, output: &str) -> Suite {
    let mut suite = Suite::new(label);
    // A harness that speaks no libtest counts as one test.
    if !failed && tests.is_empty() && !output.contains("running 0 tests") {
        suite.add(Plain::new("(whole target)".to_owned(), Ending::Passed));
    }
    tests.into_iter().for_each(|test| suite.add(test));
    suite
}

fn follow(session: &Session<'_>, mut command: Command) -> Result<(Vec<Section>, bool)> {
    // One pipe keeps cargo's headings in order with the binaries' output.
    let (reader, writer) = io::pipe()?;
    let mut cargo =
        command.stdout(writer.try_clone()?).stderr(writer).spawn().context("cannot start cargo")?;
    drop(command);
    let (mut build, mut sections) = (Build::default(), vec![Section::default()]);
    let mut in_failures = false;
    for line in BufReader::new(reader).split(b'\n') {
        let line = String::from_utf8_lossy(&line?).trim_end_matches('\r').to_owned();
        if sections.len() == 1 && line.starts_with("{\"reason\":") {
            build.read(line.as_bytes());
            continue;
        }
        let text = strip_str(&line).to_string();
        let heading = heading(session, &text, &build.binaries)
            .filter(|new| sections.iter().all(|old| (&old.label, &old.file) != (&new.label, &new.file)));
        // A case's failure may start with `error: ` too, and belongs in its section.
        in_failures = (in_failures || text == "failures:") && !text.starts_with("test result: ");
        let from_cargo =
            heading.is_some() || sections.len() == 1 || (text.starts_with("error: ") && !in_failures);
        sections.extend(heading);
        if from_cargo {
            note!("{line}");
        } else if !(session.is_quiet()
            && text.starts_with("test ")
            && (text.ends_with(" ... ok") || text.contains(" ... ignored")))
        {
            say!("{line}");
        }
        sections.last_mut().expect("there is one from the start").read(text);
    }
    let succeeded = cargo.wait()?.success();
    ensure!(succeeded || build.began || sections.len() > 1, NOT_BEGUN);
    Ok((sections, succeeded))
}

/// The section that this line of cargo's starts, if it does.
fn heading(session: &Session<'_>, line: &str, binaries: &[Binary]) -> Option<Section> {
    if let Some(name) = line.strip_prefix("   Doc-tests ") {
        let mut packages = session.workspace.packages.iter();
        let package = packages.find(|package| {
            package
                .targets
                .iter()
                .any(|target| target.kind() == "lib" && target.name.replace('-', "_") == name)
        })?;
        return Some(Section { label: Some(Label::new(&package.name, "doc", name)), ..Section::default() });
    }
    // With `--verbose`, cargo announces the compiler and rustdoc so too.
    let program = line
        .split_once("     Running ")
        .map(|(_, rest)| rest)
        .filter(|rest| !rest.contains("--crate-name"))?;
    binaries.iter().find_map(|binary| {
        binary.path.file_name()?.to_str().filter(|file| program.contains(file))?;
        Some(Section {
            label: Some(session.label(&binary.package_id, &binary.target)),
            file: binary.path.clone(),
            ..Section::default()
        })
    })
}

impl Section {
    fn read(&mut self, line: String) {
        self.reader.read(&line);
        self.failed |= ["error: test failed, to rerun", "error: doctest failed, to rerun"]
            .iter()
            .any(|words| line.contains(words));
        if self.tail.len() == TAIL {
            self.tail.pop_front();
        }
        self.tail.push_back(line);
    }
}
