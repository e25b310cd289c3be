//! `cargo crosscheck layers`: builds and runs each layer apart, so that none hides another.

use std::collections::BTreeSet;

use anyhow::{Result, bail, ensure};
use crosscheck::__private::Layers;
use crosscheck::__private::replay::Results;

use crate::cargo::workspace::{Package, Target, Workspace};
use crate::outcome::Outcome;
use crate::run::Options;
use crate::run::session::{BUILD, Session};
use crate::source;

const EXAMPLES: &str = "\
Examples:
  cargo crosscheck layers
  cargo crosscheck layers --workspace --junit junit.xml";

/// The name of the failure that stands for a mistake in the flags or the configuration.
const REFUSED: &str = "(start)";

/// Run each layer apart, and end with one table
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(crate) struct Args {
    #[command(flatten)]
    options: Options,
}

/// A layer, and in each package the targets that hold its tests.
struct Layer<'a> {
    name: String,
    parts: Vec<(&'a Package, Vec<&'a Target>)>,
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
    let (mut layers, outside) = find(&workspace, &packages)?;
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
    for (package, targets) in &layer.parts {
        let mut build = options.build.clone();
        // Cargo refuses a target that is named without its features.
        build.features.extend(targets.iter().flat_map(|target| target.required_features.clone()));
        let session = Session {
            packages: vec![format!("--package={}", package.id)],
            targets: targets.iter().flat_map(|target| target.selector()).collect(),
            build: &build,
            ..options.session(workspace, &harness)
        };
        let part = session.run().unwrap_or_else(|error| {
            note!("error: {error:#}");
            let mut part = Results::default();
            part.add(session.broken(REFUSED, &format!("{error:#}"), ""));
            part
        });
        results.add_layer(&layer.name, part);
    }
    results
}

/// The layers, and the root files of the targets with tests that are in none.
fn find<'a>(workspace: &Workspace, packages: &[&'a Package]) -> Result<(Vec<Layer<'a>>, Vec<String>)> {
    let (mut layers, mut outside) = (Vec::<Layer<'a>>::new(), BTreeSet::new());
    for package in packages {
        let declared = Layers::read(package.dir(), &workspace.root)?;
        let tested = package.targets.iter().filter(|target| target.test);
        // A file that cannot be read is the compiler's to report, under its own layer.
        let crates: Vec<_> = tested
            .map(|target| (target, source::files_of_crate(&target.src_path).unwrap_or_default()))
            .collect();
        let holds =
            |name: &str, file: &source::Source| declared.holds(name, &file.path) || file.has_marker(name);
        for name in declared.names() {
            let home = declared.home(name);
            let own = crates.iter().filter(|(target, files)| {
                home.as_ref() == Some(&target.name)
                    || declared.holds(name, &target.src_path)
                    || files.iter().any(|file| holds(name, file))
            });
            let targets: Vec<&Target> = own.map(|(target, _)| *target).collect();
            let index = layers.iter().position(|layer| layer.name == name).unwrap_or_else(|| {
                layers.push(Layer { name: name.to_owned(), parts: Vec::new() });
                layers.len() - 1
            });
            layers[index].parts.extend((!targets.is_empty()).then_some((*package, targets)));
        }
        let files = crates
            .iter()
            .flat_map(|(_, files)| files)
            .filter(|file| file.has_tests() && declared.names().next().is_some());
        let left = files.filter(|file| !declared.names().any(|name| holds(name, file)));
        outside.extend(left.map(|file| workspace.short(&file.path).to_string()));
    }
    if packages.len() < workspace.packages.len() {
        layers.retain(|layer| !layer.parts.is_empty());
    } else if let Some(empty) = layers.iter().find(|layer| layer.parts.is_empty()) {
        bail!("the `files` of the layer `{}` match no file of a target that cargo tests", empty.name);
    }
    Ok((layers, outside.into_iter().collect()))
}
