//! One call of `cargo test` or of nextest, from its flags to its results.

use std::env;
use std::io::{self, IsTerminal};
use std::path::Path;
use std::process::{Command, Stdio};

use anyhow::{Context, Result, ensure};
use crosscheck::__private::replay::{self, Label, Suite};
use crosscheck::__private::review;

use super::harness_flags::HarnessFlags;
use crate::cargo::build::Build;
use crate::cargo::flags::{BuildFlags, switches};
use crate::cargo::workspace::{Target, Workspace};

pub(crate) struct Session<'a> {
    pub(crate) workspace: &'a Workspace,
    /// Cargo's flags that pick the packages.
    pub(crate) packages: Vec<String>,
    /// Those that pick the targets.
    pub(crate) targets: Vec<String>,
    pub(crate) build: &'a BuildFlags,
    pub(crate) harness: &'a HarnessFlags,
    /// Its own flags, if nextest is to run the tests.
    pub(crate) nextest: Option<Vec<String>>,
    /// The folder in which the tests leave what they find for a review.
    pub(crate) review: Option<&'a Path>,
}

/// The name of the failure that stands for a build that did not succeed.
pub(crate) const BUILD: &str = "(build)";

pub(super) const NOT_BEGUN: &str = "cargo could not start the build; its message is above";

impl Session<'_> {
    /// Fails if cargo refuses even to build the tests, which its exit status does not tell from other failures.
    pub(super) fn ensure_accepted(&self) -> Result<()> {
        // Cargo cannot build doc tests without running them, so their library stands in.
        let targets = if self.targets == ["--doc"] { &["--lib".to_owned()][..] } else { &self.targets };
        let (mut build, mut command) = (Build::default(), self.cargo_test(targets));
        build.add(command.args(["--no-run", "--message-format=json"]).stderr(Stdio::null()))?;
        ensure!(build.began || !build.failed, NOT_BEGUN);
        Ok(())
    }

    /// `cargo test`, up to and without the `--`.
    pub(super) fn cargo_test(&self, targets: &[String]) -> Command {
        let mut command = self.cargo(&["test"]);
        command.args(targets).args(self.build.for_cargo());
        command.args(switches(&[("--no-fail-fast", !self.harness.is_on("fail-fast"))]));
        command
    }

    pub(super) fn cargo(&self, verb: &[&str]) -> Command {
        let mut command = crate::cargo::command();
        // Cargo's lines tell us which target is running.
        command.env("CARGO_TERM_QUIET", "false").args(verb).args(&self.packages).arg(self.color());
        self.harness.export(&mut command);
        command.envs(self.review.map(|folder| (review::VARIABLE, folder)));
        command
    }

    pub(crate) fn color(&self) -> String {
        let on_terminal =
            io::stdout().is_terminal() && env::var_os("NO_COLOR").is_none_or(|value| value.is_empty());
        let choice = self.harness.value("color").filter(|choice| choice != "auto");
        format!("--color={}", choice.as_deref().unwrap_or(if on_terminal { "always" } else { "never" }))
    }

    pub(super) fn is_quiet(&self) -> bool {
        self.harness.value("format").map_or(self.harness.is_on("quiet"), |format| format == "terse")
    }

    /// Has the harness record its events while `work` runs `command`.
    pub(super) fn recording<T>(
        &self,
        mut command: Command,
        work: impl FnOnce(Command) -> Result<T>,
    ) -> Result<(T, replay::Records)> {
        let dir = tempfile::Builder::new()
            .prefix("crosscheck-run-")
            .tempdir()
            .context("cannot make a temporary folder")?;
        command.env(replay::VARIABLE, dir.path());
        let done = work(command)?;
        Ok((done, replay::Records::read(dir.path(), &self.harness.ours())?))
    }

    pub(super) fn label(&self, package_id: &str, target: &Target) -> Label {
        let package = self.workspace.packages.iter().find(|package| package.id == package_id);
        Label::new(package.map_or(package_id, |package| &package.name), target.kind(), &target.name)
    }

    /// A suite for a failure of cargo itself.
    pub(crate) fn broken(&self, name: &str, message: &str, output: &str) -> Suite {
        let mut suite = Suite::new(Label::new("cargo", "", "cargo"));
        let layer = self.harness.value("layer").map(|layer| format!(" of {layer}"));
        suite.fail(&format!("{name}{}", layer.unwrap_or_default()), message, output);
        suite
    }
}
