//! Runs nextest. It reports to the user itself, and to us in JSON.

use std::collections::{BTreeMap, HashMap};
use std::process::{Command, Stdio};
use std::time::Duration;

use anyhow::{Context, Result, bail, ensure};
use crosscheck::__private::replay::{Ending, Label, Plain, Results, Suite};
use serde::Deserialize;

use super::session::{BUILD, Session};

/// nextest's exit status for a build that failed.
const BUILD_FAILED: i32 = 101;

#[derive(Deserialize)]
#[serde(rename_all = "kebab-case")]
struct List {
    rust_suites: BTreeMap<String, Listed>,
}

#[derive(Deserialize)]
#[serde(rename_all = "kebab-case")]
struct Listed {
    package_name: String,
    binary_name: String,
    kind: String,
    #[serde(default)]
    testcases: BTreeMap<String, serde_json::Value>,
}

#[derive(Deserialize)]
struct Line {
    event: String,
    name: Option<String>,
    exec_time: Option<f64>,
    stdout: Option<String>,
    nextest: Option<About>,
}

#[derive(Deserialize)]
struct About {
    #[serde(rename = "crate")]
    package: String,
    test_binary: String,
    kind: String,
}

#[derive(Default)]
struct Verdicts {
    /// By `package::binary$test`.
    tests: HashMap<String, Vec<Plain>>,
    failing: Vec<Label>,
}

pub(super) fn run(session: &Session<'_>, flags: &[String], results: &mut Results) -> Result<()> {
    let version = crate::cargo::command().args(["nextest", "--version"]).output();
    ensure!(
        version.is_ok_and(|output| output.status.success()),
        "--nextest needs nextest: `cargo install cargo-nextest --locked`"
    );
    let mut harness = session.harness.clone();
    let threads = harness.remove("test-threads").map(|threads| format!("--test-threads={threads}"));
    let show_output = harness.remove("show-output").map(|_| "--success-output=final");
    let nextest = |verb: &str, flags: &[&String]| {
        let mut command = session.cargo(&["nextest", verb]);
        command.args(&session.targets).args(session.build.for_nextest()).args(flags).stderr(Stdio::inherit());
        command
    };

    let mut list =
        nextest("list", &flags.iter().filter(|flag| !flag.starts_with("--retries")).collect::<Vec<_>>());
    let selecting = harness.for_every_harness().into_iter().filter(|flag| flag != "--nocapture");
    // Otherwise the list would not tell which of the ignored tests the filters select.
    let with_ignored =
        (!harness.is_on("ignored") && !harness.is_on("include-ignored")).then_some("--run-ignored=all");
    let list = list.args(with_ignored).args(["--message-format=json", "--"]).args(selecting).output()?;
    match list.status.code() {
        Some(0) => {}
        Some(BUILD_FAILED) => {
            session.ensure_accepted()?;
            results.add(session.broken(BUILD, "the tests could not be built", ""));
            return Ok(());
        }
        _ => bail!("nextest could not list the tests; its message is above"),
    }
    let list: List = serde_json::from_slice(&list.stdout).context("cannot read nextest's list of tests")?;

    let mut command = nextest("run", &flags.iter().collect::<Vec<_>>());
    command.env("NEXTEST_EXPERIMENTAL_LIBTEST_JSON", "1").args([
        "--message-format=libtest-json-plus",
        "--no-tests=warn",
        "--cargo-quiet",
        "--cargo-quiet",
    ]);
    command.arg(if harness.is_on("fail-fast") { "--fail-fast" } else { "--no-fail-fast" });
    command.args(threads).args(show_output).args(session.is_quiet().then_some("--status-level=fail"));
    // nextest cannot both report in JSON and leave output uncaptured.
    let (uncaptured, selecting): (Vec<_>, Vec<_>) =
        harness.for_every_harness().into_iter().partition(|flag| flag == "--nocapture");
    command
        .args(uncaptured.first().filter(|_| show_output.is_none()).map(|_| "--success-output=immediate"))
        .arg("--")
        .args(selecting);
    let ((mut verdicts, succeeded), mut records) = session.recording(command, Verdicts::of)?;

    for listed in list.rust_suites.into_values() {
        let label = label(&listed.package_name, &listed.kind, &listed.binary_name);
        let mut suite = records.take(&label).unwrap_or_else(|| Suite::new(label.clone()));
        let selected =
            listed.testcases.into_iter().filter(|(_, test)| test["filter-match"]["status"] == "matches");
        for (name, test) in selected {
            match verdicts.take(&format!("{}::{}${name}", listed.package_name, listed.binary_name), &label) {
                Some(ran) => suite.add(ran),
                None if test["ignored"] == true => {
                    suite.add(Plain::new(name, Ending::Ignored(String::new())))
                }
                None => {}
            }
        }
        results.add(suite);
    }
    if !succeeded && results.failed() == 0 {
        results.add(session.broken("(nextest)", "nextest failed outside any test", ""));
    }
    Ok(())
}

/// Cargo's flags that pick the doc tests of the packages that nextest tested. Empty if there are none.
pub(super) fn doc_targets(session: &Session<'_>, results: &Results) -> Vec<String> {
    let packages = session.workspace.packages.iter();
    let tested = packages.filter(|package| results.packages().any(|name| name == package.name));
    let targets: Vec<_> = tested.flat_map(|package| &package.targets).collect();
    if targets.iter().any(|target| target.doctest) {
        // This takes in those that have a target of ours, too.
        return vec!["--doc".to_owned()];
    }
    targets.iter().filter(|target| target.runs_doc_tests()).flat_map(|target| target.selector()).collect()
}

impl Verdicts {
    fn of(mut command: Command) -> Result<(Verdicts, bool)> {
        let output = command.output().context("cannot start nextest")?;
        let mut verdicts = Verdicts::default();
        let lines = output.stdout.split(|byte| *byte == b'\n');
        lines.filter_map(|line| serde_json::from_slice(line).ok()).for_each(|line| verdicts.read(line));
        Ok((verdicts, output.status.success()))
    }

    fn read(&mut self, line: Line) {
        let ending = match line.event.as_str() {
            "ok" => Ending::Passed,
            "failed" => Ending::Failed,
            _ => return,
        };
        if let Some(about) = line.nextest.filter(|_| ending == Ending::Failed) {
            self.failing.push(label(&about.package, &about.kind, &about.test_binary));
        }
        let Some(key) = line.name.as_deref() else { return };
        // A test that was tried again has the number of its last attempt.
        let key = key
            .rsplit_once('#')
            .filter(|(_, attempt)| attempt.parse::<u32>().is_ok())
            .map_or(key, |(key, _)| key);
        let mut test = Plain::new(key.split_once('$').map_or(key, |(_, name)| name).to_owned(), ending);
        test.output = line.stdout.unwrap_or_default();
        test.duration =
            line.exec_time.and_then(|time| Duration::try_from_secs_f64(time).ok()).unwrap_or_default();
        self.tests.entry(key.to_owned()).or_default().push(test);
    }

    /// A library and a binary may have a key in common. A failure then goes to the one that had failures.
    fn take(&mut self, key: &str, label: &Label) -> Option<Plain> {
        let tests = self.tests.get_mut(key).filter(|tests| !tests.is_empty())?;
        let fitting =
            tests.iter().position(|test| (test.ending == Ending::Failed) == self.failing.contains(label));
        Some(tests.swap_remove(fitting.unwrap_or(0)))
    }
}

fn label(package: &str, kind: &str, name: &str) -> Label {
    Label::new(package, if kind == "proc-macro" { "lib" } else { kind }, name)
}
