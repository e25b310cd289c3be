//! `cargo crosscheck layers`: builds and runs each layer apart, so that none hides another.

mod find;

use std::collections::BTreeMap;

use anyhow::{Result, ensure};
use crosscheck::__private::Layers;
use crosscheck::__private::replay::{Ending, Label, Plain, Results, Suite};

use self::find::{Layer, Part};
use crate::cargo::workspace::Workspace;
use crate::outcome::Outcome;
use crate::run::Options;
use crate::run::harness_flags::HarnessFlags;
use crate::run::session::{BUILD, Session};

const EXAMPLES: &str = "\
Examples:
  cargo crosscheck layers
  cargo crosscheck layers --workspace --junit junit.xml";

/// The name of the failure that stands for a mistake in the flags or the configuration.
const REFUSED: &str = "(start)";

/// Besides names, the flags with which a run leaves cases out.
const NARROWING: [&str; 6] = ["markers", "tagged", "no-independent", "shard", "last-failed", "ignored"];

/// Run each layer apart, and end with one table
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(crate) struct Args {
    #[command(flatten)]
    options: Options,
}

pub(crate) fn run(Args { mut options }: Args) -> Result<Outcome> {
    ensure!(
        options.selection.targets().is_empty(),
        "each layer picks its own targets; use `--layer NAME` or `--package NAME`"
    );
    ensure!(!options.only_lists(), "to list a layer's tests, use `cargo crosscheck run --layer NAME --list`");
    let workspace = options.begin()?;
    let mut packages = workspace.select(&options.selection.package, options.selection.workspace)?;
    packages.retain(|package| !options.selection.exclude.contains(&package.name));
    let (mut layers, outside) = find::layers(&workspace, &packages)?;
    ensure!(!layers.is_empty(), "there are no layers; declare them as `[layers.NAME]` in crosscheck.toml");
    if let Some(wanted) = options.harness.value("layer") {
        let names: Vec<String> = layers.iter().map(|layer| layer.name.clone()).collect();
        layers.retain(|layer| layer.name == wanted);
        ensure!(!layers.is_empty(), "no layer named `{wanted}`; there are {}", names.join(", "));
    }
    let (mut all, mut rows) = (Results::default(), Vec::new());
    for layer in &layers {
        note!("\n==== layer {} ====", layer.name);
        let results = run_layer(&options, &workspace, layer);
        let verdict = if results.has(BUILD) {
            "DOES NOT COMPILE"
        } else if results.has(REFUSED) {
            "DOES NOT START"
        } else if results.failed() > 0 {
            "FAILED"
        } else {
            "ok"
        };
        rows.push((layer.name.as_str(), verdict));
        all.add_layer(&layer.name, results);
    }
    if !outside.is_empty() {
        say!("\nIn no layer, and so not run: {}", outside.join(", "));
    }
    say!("{}", all.summary_by_layer(&rows).trim_end());
    let outcome = options.end(&all)?;
    ensure!(!all.has(REFUSED), "a layer refused the flags or the configuration");
    Ok(outcome)
}

fn run_layer(options: &Options, workspace: &Workspace, layer: &Layer<'_>) -> Results {
    let (mut harness, mut results) = (options.harness.clone(), Results::default());
    harness.set("layer", &layer.name);
    let is_narrowed = NARROWING.iter().any(|flag| harness.is_on(flag));
    // By `crosscheck.toml`, which packages may share. `None` once a binary has dealt with its boundaries.
    let mut unchecked = BTreeMap::new();
    for part in &layer.parts {
        let Part { package, targets, declared, .. } = part;
        let mut build = options.build.clone();
        // Cargo refuses a target that is named without its features.
        build.features.extend(targets.iter().flat_map(|target| target.required_features.clone()));
        let session = Session {
            packages: vec![format!("--package={}", package.id)],
            targets: targets.iter().flat_map(|target| target.selector()).collect(),
            build: &build,
            ..options.session(workspace, &harness)
        };
        let ran = session.run().unwrap_or_else(|error| refusal(&session, &error));
        let is_dealt_with =
            [BUILD, REFUSED, &format!("boundary::{}::", layer.name)].iter().any(|id| ran.has(id));
        let open = unchecked.entry(declared.dir()).or_insert(Some(declared));
        open.take_if(|_| is_dealt_with || (is_narrowed && part.has_own_harness));
        results.add_layer(&layer.name, ran);
    }
    for declared in unchecked.into_values().flatten() {
        match check_boundaries(workspace, declared, &layer.name, &harness) {
            Ok(suite) => results.add(suite),
            Err(error) => {
                results.add_layer(&layer.name, refusal(&options.session(workspace, &harness), &error))
            }
        }
    }
    results
}

fn refusal(session: &Session<'_>, error: &anyhow::Error) -> Results {
    note!("error: {error:#}");
    let mut results = Results::default();
    results.add(session.broken(REFUSED, &format!("{error:#}"), ""));
    results
}

/// Does what a binary on our harness would have done, had the layer had one.
fn check_boundaries(
    workspace: &Workspace,
    declared: &Layers,
    layer: &str,
    harness: &HarnessFlags,
) -> Result<Suite> {
    let file = workspace.short(&declared.dir().join("crosscheck.toml")).to_string();
    let mut suite = Suite::new(Label::new(&file, "", "boundaries"));
    for (id, failure) in declared.check(layer)?.into_iter().filter(|(id, _)| harness.selects(id)) {
        if let Some(failure) = failure {
            say!("test {id} ... FAILED\nerror: {failure}");
            suite.fail(&id, &failure, "");
        } else {
            say!("test {id} ... ok");
            suite.add(Plain::new(id, Ending::Passed));
        }
    }
    Ok(suite)
}
