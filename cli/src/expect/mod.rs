//! `cargo crosscheck expect`: drafts `[[expect]]` entries from the failures of the last run.

mod causes;
mod patterns;

use std::fs;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, anyhow};
use crosscheck::__private::LastRun;
use crosscheck_common::count;
use crosscheck_common::json::FromJson;
use toml_edit::Value;

use self::patterns::Ids;
use crate::cargo::workspace::{Package, Workspace};
use crate::outcome::Outcome;

const EXAMPLES: &str = "\
Example:
  cargo test --test estimators -- --salts 20
  cargo crosscheck expect >> crosscheck.toml";

const REASON: &str = "TODO: say why these cases fail";

/// Draft the `[[expect]]` entries that cover exactly the failures of the last run
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(crate) struct Args {
    /// Only the failures of this package
    #[arg(short, long, value_name = "NAME")]
    package: Vec<String>,
    /// Path to Cargo.toml
    #[arg(long, value_name = "PATH")]
    manifest_path: Option<PathBuf>,
}

pub(crate) fn run(args: Args) -> Result<Outcome> {
    let workspace = Workspace::read(args.manifest_path.as_deref())?;
    let mut any_failed = false;
    for package in workspace.select(&args.package, false)? {
        let own = package.dir().join("crosscheck.toml");
        let config = if own.exists() { own } else { workspace.root.join("crosscheck.toml") };
        for run in records(&workspace, package)? {
            any_failed = true;
            let entries = draft(&run);
            entries.iter().for_each(|entry| say!("\n{entry}"));
            explain(&run, entries.len(), &workspace.short(&config).to_string());
        }
    }
    if !any_failed {
        note!("no failure is recorded: the last `cargo test` had none, or there was none");
    }
    Ok(Outcome::Fine)
}

fn records(workspace: &Workspace, package: &Package) -> Result<Vec<LastRun>> {
    let folder = LastRun::folder(&workspace.target_directory.join("crosscheck"), &package.name);
    let files = fs::read_dir(folder).into_iter().flatten().flatten().map(|file| file.path());
    let mut paths = Vec::from_iter(files.filter(|path| path.extension().is_some_and(|end| end == "json")));
    paths.sort();
    let read = |path: &Path| LastRun::from_json_bytes(&fs::read(path)?).map_err(|error| anyhow!("{error}"));
    let advice = |path: &Path| format!("cannot read {}; run the tests again", workspace.short(path));
    let mut runs: Vec<LastRun> =
        paths.iter().map(|path| read(path).with_context(|| advice(path))).collect::<Result<_>>()?;
    // An entry for a binary that has gone would be an error.
    let crate_name = |name: &str| name.replace('-', "_");
    runs.retain(|run| {
        package.targets.iter().any(|target| crate_name(&target.name) == crate_name(&run.binary))
    });
    Ok(runs)
}

/// One entry for each outcome and cause.
fn draft(run: &LastRun) -> Vec<String> {
    let failed = run.failures.iter().map(|failure| &failure.id);
    let ids = Ids::new(failed.chain(&run.unexpectable).chain(&run.others), run.only_with.as_deref());
    let mut entries = Vec::new();
    for (sometimes, outcome) in [(false, "fail"), (true, "fail-sometimes")] {
        let failures = run.failures.iter().filter(|failure| failure.sometimes == sometimes);
        for (text, failures) in causes::group(failures.collect()) {
            let patterns = ids.cover(&Vec::from_iter(failures.iter().map(|failure| failure.id.as_str())));
            let cases = match &patterns[..] {
                [one] => quoted(one),
                many => format!(
                    "[\n{}]",
                    String::from_iter(many.iter().map(|one| format!("    {},\n", quoted(one))))
                ),
            };
            let fails_with = text.map(|text| format!("fails_with = {}\n", quoted(text))).unwrap_or_default();
            entries.push(format!(
                "[[expect]]\nbinary = {}\ncases = {cases}\noutcome = \"{outcome}\"\n{fails_with}reason = \"{REASON}\"",
                quoted(&run.binary)
            ));
        }
    }
    entries
}

fn quoted(text: &str) -> String {
    Value::from(text).to_string()
}

fn explain(run: &LastRun, entries: usize, config: &str) {
    let binary = &run.binary;
    if entries > 0 {
        let entries = if entries == 1 { "1 entry".to_owned() } else { format!("{entries} entries") };
        let cases = count(run.failures.len(), "failed case");
        note!("`{binary}`: {entries} for {cases}; they belong at the end of {config}, each with its reason");
    }
    if entries > 0 && run.only_with.is_some() {
        note!("`{binary}`: filters left cases out of that run, so a whole run may give fewer patterns");
    }
    if let Some(first) = run.unexpectable.first() {
        note!(
            "`{binary}`: no entry for {}, such as `{first}`: a case that is expected to fail already, \
             or cannot run as written, must be mended",
            count(run.unexpectable.len(), "failed case")
        );
    }
}
