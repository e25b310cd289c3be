//! `cargo crosscheck run`: runs every kind of test, and ends with one summary and one set of reports.
//!
//! Our binaries record their events in a folder. The results of other harnesses are read from their output.

mod cargo_test;
pub(crate) mod harness_flags;
mod nextest;
mod runners;
pub(crate) mod session;

use std::ffi::OsString;
use std::path::PathBuf;
use std::process::Command;

use anyhow::{Context, Result};
use crosscheck::__private::replay::Results;

use self::harness_flags::HarnessFlags;
use self::session::Session;
use crate::cargo::flags::{BuildFlags, Selection};
use crate::cargo::workspace::Workspace;
use crate::outcome::Outcome;

const EXAMPLES: &str = "\
Examples:
  cargo crosscheck run --workspace --salt random --junit junit.xml
  cargo crosscheck run --nextest -m \"not gpu\"
  cargo crosscheck run --shard 1/2 --save results/1.json
  cargo crosscheck run --merge results --html report.html";

/// Run the tests of every harness, with one summary and one set of reports
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(crate) struct Args {
    /// Run nothing, and report on the results that --save left in these files or folders
    #[arg(long, value_name = "PATH", num_args = 1.., conflicts_with = "nextest")]
    merge: Vec<PathBuf>,
    /// Build the tests, and run none
    #[arg(long, conflicts_with_all = ["merge", "doc", "save", "junit", "html"])]
    no_run: bool,
    #[command(flatten)]
    options: Options,
}

/// What `run` and `layers` both take.
#[derive(clap::Args)]
#[command(about = None, long_about = None)]
pub(crate) struct Options {
    /// Keep the results in this file, for `run --merge`
    #[arg(long, value_name = "FILE")]
    save: Option<PathBuf>,
    /// Have nextest run the tests; doc tests follow through cargo
    #[arg(long)]
    nextest: bool,
    /// nextest's profile
    #[arg(short = 'P', long, value_name = "NAME", requires = "nextest")]
    nextest_profile: Option<String>,
    /// A filterset of nextest
    #[arg(short = 'E', long, value_name = "EXPR", requires = "nextest")]
    filterset: Vec<String>,
    /// Have nextest try a failing test N more times
    #[arg(long, value_name = "N", requires = "nextest")]
    retries: Option<u32>,
    /// Accepted as by cargo; it is the default here
    #[arg(long, hide = true, overrides_with = "fail-fast")]
    no_fail_fast: bool,
    #[command(flatten)]
    pub(crate) harness: HarnessFlags,
    #[command(flatten)]
    pub(crate) selection: Selection,
    #[command(flatten)]
    pub(crate) build: BuildFlags,
}

pub(crate) fn run(Args { merge, no_run, mut options }: Args) -> Result<Outcome> {
    let durations =
        options.harness.value("durations").map(|count| count.parse()).transpose().context("--durations")?;
    let results = if merge.is_empty() {
        let workspace = options.begin()?;
        let session = options.session(&workspace, &options.harness);
        if no_run {
            return pass_on(&session, session.cargo_test(&session.targets).arg("--no-run"));
        } else if options.only_lists() {
            return list(&session);
        }
        session.run()?
    } else {
        Results::load(&merge)?
    };
    say!("{}", results.summary(durations).trim_end());
    options.end(&results)
}

/// Drops the `--` that `cargo test` needs before a harness's flags, since here all flags may mix.
pub(crate) fn respell(arguments: &mut Vec<OsString>) {
    arguments.retain(|argument| argument != "--");
}

impl Options {
    pub(crate) fn begin(&mut self) -> Result<Workspace> {
        let workspace = Workspace::read(self.build.manifest_path.as_deref())?;
        if let Some(salt) = self.harness.pick_salt() {
            note!("salt: {salt} (repeat this run with --salt {salt})");
        }
        Ok(workspace)
    }

    pub(crate) fn session<'a>(&'a self, workspace: &'a Workspace, harness: &'a HarnessFlags) -> Session<'a> {
        let mut flags: Vec<String> = self.filterset.iter().map(|set| format!("--filterset={set}")).collect();
        flags.extend(self.nextest_profile.iter().map(|profile| format!("--profile={profile}")));
        flags.extend(self.retries.map(|retries| format!("--retries={retries}")));
        let (packages, targets) = (self.selection.packages(), self.selection.targets());
        Session {
            workspace,
            packages,
            targets,
            build: &self.build,
            harness,
            nextest: self.nextest.then_some(flags),
            review: None,
        }
    }

    pub(crate) fn only_lists(&self) -> bool {
        ["list", "istagged", "fixtures"].iter().any(|flag| self.harness.is_on(flag))
    }

    /// Writes the reports.
    pub(crate) fn end(&self, results: &Results) -> Result<Outcome> {
        if let Some(path) = &self.save {
            results.save(path, self.harness.value("shard").as_deref())?;
        }
        results.write_reports(self.harness.path("junit").as_deref(), self.harness.path("html").as_deref())?;
        Ok(if results.failed() == 0 { Outcome::Fine } else { Outcome::CheckFailed })
    }
}

fn list(session: &Session<'_>) -> Result<Outcome> {
    let mut harness = session.harness.clone();
    harness.remove("list");
    let mut command = session.cargo_test(&session.targets);
    pass_on(session, command.args(["--", "--list"]).args(harness.for_every_harness()))
}

/// Runs a call of cargo that has no results to gather.
fn pass_on(session: &Session<'_>, command: &mut Command) -> Result<Outcome> {
    if command.status().context("cannot start cargo")?.success() {
        return Ok(Outcome::Fine);
    }
    session.ensure_accepted()?;
    Ok(Outcome::CheckFailed)
}
