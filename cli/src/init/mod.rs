//! `cargo crosscheck init`: switches a package or workspace to the harness without losing a test.
//!
//! A `plan` is made from the text. A `trial` then builds it, compares its tests with the `baseline`,
//! and drops the targets that suffer. Every write goes through the `journal`, which undoes them on failure.

mod aliases;
mod baseline;
mod builder;
mod check;
mod ci;
mod doc_tests;
mod edit;
mod hazards;
mod journal;
pub(crate) mod manifest;
mod names;
mod plan;
mod report;
mod trial;
mod unit;

use std::fs;
use std::path::PathBuf;

use anyhow::{Context, Result, bail, ensure};
use similar::TextDiff;

use self::builder::Builder;
use self::doc_tests::DocTests;
use self::journal::Journal;
use self::manifest::Manifest;
use self::plan::{Fate, Plan};
use self::trial::Findings;
use self::unit::Unit;
use crate::cargo::flags::switches;
use crate::cargo::origin::{ENGINE, HARNESS, Origin, OriginFlags};
use crate::cargo::workspace::{Package, Workspace};
use crate::outcome::Outcome;

const EXAMPLES: &str = "\
Examples:
  cargo crosscheck init
  cargo crosscheck init --path ../crosscheck --dry-run
  cargo crosscheck init --lean
  cargo crosscheck init --check";

/// Switch a package or workspace to Crosscheck, without losing a test
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(crate) struct Args {
    #[command(flatten)]
    origin: OriginFlags,
    /// Depend on the engine alone, which builds faster; add-ons are then cargo features
    #[arg(long, conflicts_with = "check")]
    lean: bool,
    /// Show the changes, and neither build nor write anything
    #[arg(long, conflicts_with = "check")]
    dry_run: bool,
    /// Change nothing, and fail if any test would not run
    #[arg(long)]
    check: bool,
    /// Only this package
    #[arg(short, long, value_name = "NAME")]
    package: Vec<String>,
    /// Every package, also from the folder of one
    #[arg(long)]
    workspace: bool,
    /// Only the library's unit tests and doc tests
    #[arg(long)]
    lib: bool,
    /// Only this binary's unit tests
    #[arg(long, value_name = "NAME")]
    bin: Vec<String>,
    /// Only this test target
    #[arg(long, value_name = "NAME")]
    test: Vec<String>,
    /// List the tests with these features on
    #[arg(short = 'F', long, value_name = "FEATURES")]
    features: Vec<String>,
    /// List the tests with all features on
    #[arg(long)]
    all_features: bool,
    /// List the tests without the default features
    #[arg(long)]
    no_default_features: bool,
    /// Keep cargo off the network
    #[arg(long)]
    offline: bool,
    /// The Cargo.toml to start from
    #[arg(long, value_name = "PATH")]
    manifest_path: Option<PathBuf>,
}

pub(crate) fn run(args: Args) -> Result<Outcome> {
    let workspace = Workspace::read(args.manifest_path.as_deref())?;
    let packages = workspace.select(&args.package, args.workspace)?;
    let mut all = Vec::new();
    for package in &packages {
        all.extend(Unit::all_of(&workspace, package)?);
    }
    let chosen = args.choose(&all)?;
    let builders = Builder::all(&packages, args.cargo_flags(&workspace), args.feature_flags());
    if args.check {
        return check::run(&workspace, &packages, &chosen, &builders);
    }
    let has_library = args.lib || (args.bin.is_empty() && args.test.is_empty());
    let doc_tests =
        packages.iter().filter(|_| has_library).filter_map(|package| DocTests::of(package)).collect();
    let origin = args.origin(&workspace, &packages)?;
    let mut plan = Plan::new(&workspace, &packages, &chosen, doc_tests, &all, &origin, args.lean)?;
    let mut findings = Findings::default();
    if args.dry_run {
        show_changes(&workspace, &plan)?;
    } else if !plan.leaves_all() {
        let mut journal = Journal::open(&workspace.root.join("Cargo.lock"))?;
        findings =
            trial::run(&workspace, &mut plan, &builders, &mut journal).context("nothing was changed")?;
        if !plan.changes()?.is_empty() {
            journal.keep();
        }
    }
    report::print(&workspace, &packages, &plan, &findings, args.dry_run)?;
    // Any other target that was left still runs.
    let is_stranded = |(unit, fate): &(&Unit<'_>, Fate)| {
        let is_ours = if unit.default_harness {
            unit.root().holds(&["crosscheck", ":", ":"])
        } else {
            unit.has_our_main()
        };
        matches!(fate, Fate::Leave(_)) && is_ours
    };
    Ok(if plan.steps.iter().any(is_stranded) { Outcome::CheckFailed } else { Outcome::Fine })
}

impl Args {
    fn choose<'a>(&self, all: &'a [Unit<'a>]) -> Result<Vec<&'a Unit<'a>>> {
        let named = |kind: &'static str| move |name: &String| (kind, Some(name.clone()));
        let mut wanted: Vec<_> =
            self.bin.iter().map(named("bin")).chain(self.test.iter().map(named("test"))).collect();
        wanted.extend(self.lib.then_some(("lib", None)));
        let fits = |unit: &Unit<'_>, (kind, name): &(&str, Option<String>)| {
            unit.target.kind() == *kind && name.as_ref().is_none_or(|name| *name == unit.target.name)
        };
        for one in &wanted {
            let name = one.1.as_ref().map(|name| format!(" {name}")).unwrap_or_default();
            ensure!(
                all.iter().any(|unit| fits(unit, one)),
                "`--{}{name}` matches no target that is tested",
                one.0
            );
        }
        Ok(all.iter().filter(|unit| wanted.is_empty() || wanted.iter().any(|one| fits(unit, one))).collect())
    }

    fn origin(&self, workspace: &Workspace, packages: &[&Package]) -> Result<Origin> {
        let root = Manifest::read(&workspace.root.join("Cargo.toml"))?;
        let usual = if root.shares_the_dependency() { Origin::Workspace } else { Origin::Registry };
        let origin = self.origin.read()?.unwrap_or(usual);
        let is_full = |package: &&&Package| match package.tests_have(HARNESS) {
            true => package.lean_dependency().is_none(),
            false => matches!(origin, Origin::Workspace) && !root.shares_the_lean_dependency(),
        };
        if let Some(package) = packages.iter().find(is_full).filter(|_| self.lean) {
            bail!(
                "--lean: {} has the full `{HARNESS}`, whose add-ons its tests may use
\
                 help: to switch, give that dependency `package = \"{ENGINE}\"` and the features that they need",
                package.name
            );
        }
        Ok(origin)
    }

    fn feature_flags(&self) -> Vec<String> {
        let mut flags = switches(&[
            ("--all-features", self.all_features),
            ("--no-default-features", self.no_default_features),
        ]);
        flags.extend(self.features.iter().map(|features| format!("--features={features}")));
        flags
    }

    fn cargo_flags(&self, workspace: &Workspace) -> Vec<String> {
        let mut flags = switches(&[("--offline", self.offline)]);
        flags.push(format!("--manifest-path={}", workspace.root.join("Cargo.toml").display()));
        flags
    }
}

fn show_changes(workspace: &Workspace, plan: &Plan<'_>) -> Result<()> {
    for (path, new) in plan.changes()? {
        let (old, name) = (fs::read_to_string(&path).unwrap_or_default(), workspace.short(&path).to_string());
        say!("{}", TextDiff::from_lines(&old, &new).unified_diff().context_radius(2).header(&name, &name));
    }
    Ok(())
}
