//! `cargo crosscheck oracles`: runs the programs that write references, and says what changed.

use std::collections::BTreeMap;
use std::fs;
use std::hash::{DefaultHasher, Hasher};
use std::path::PathBuf;
use std::process::{Command, Stdio};
use std::time::SystemTime;

use anyhow::{Context, Result, ensure};
use crosscheck::__private::Oracle;
use crosscheck_common::count;

use crate::cargo::workspace::Workspace;
use crate::outcome::Outcome;

const FOLDER_VARIABLE: &str = "CROSSCHECK_REFERENCE_DIR";

const EXAMPLES: &str = "\
Examples:
  cargo crosscheck oracles
  cargo crosscheck oracles --package solver

In crosscheck.toml:
  [[oracle]]
  references = \"scipy/**\"
  command = \"python3 oracles/scipy_values.py\"

Each command runs in the folder of crosscheck.toml, with the reference folder in CROSSCHECK_REFERENCE_DIR.";

/// Run the programs that write references, such as a SciPy script
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(crate) struct Args {
    /// Run the oracles of this package
    #[arg(short, long, value_name = "NAME")]
    package: Vec<String>,
    /// Run those of all packages
    #[arg(long)]
    workspace: bool,
    /// Path to Cargo.toml
    #[arg(long, value_name = "PATH")]
    manifest_path: Option<PathBuf>,
}

pub(crate) fn run(args: Args) -> Result<Outcome> {
    let workspace = Workspace::read(args.manifest_path.as_deref())?;
    let mut outcome = Outcome::Fine;
    for oracle in find(&workspace, &args)? {
        if let Err(error) = run_one(&workspace, &oracle) {
            note!("error: the oracle `{}` {error:#}", oracle.command());
            outcome = Outcome::CheckFailed;
        }
    }
    Ok(outcome)
}

/// Packages may share a `crosscheck.toml`. Its oracles then run for those that have their files, or else for its own.
fn find(workspace: &Workspace, args: &Args) -> Result<Vec<Oracle>> {
    let mut by_entry: BTreeMap<(PathBuf, usize), Vec<(Oracle, bool)>> = BTreeMap::new();
    for package in workspace.select(&args.package, args.workspace)? {
        for (place, oracle) in Oracle::read_all(package.dir(), &workspace.root)?.into_iter().enumerate() {
            let is_wanted =
                !args.package.is_empty() || oracle.files()?.iter().any(|(_, files)| !files.is_empty());
            let sharing = by_entry.entry((oracle.dir.clone(), place)).or_default();
            if sharing.iter().all(|(other, _)| other.folder != oracle.folder) {
                sharing.push((oracle, is_wanted));
            }
        }
    }
    ensure!(!by_entry.is_empty(), "there are no oracles; declare them as `[[oracle]]` in crosscheck.toml");
    let mut found = Vec::new();
    for ((dir, _), mut sharing) in by_entry {
        if sharing.iter().any(|(_, is_wanted)| *is_wanted) {
            sharing.retain(|(_, is_wanted)| *is_wanted);
        } else if sharing.len() > 1 {
            sharing.retain(|(oracle, _)| oracle.folder.parent() == Some(&dir));
            let file = dir.join("crosscheck.toml");
            ensure!(
                !sharing.is_empty(),
                "several packages share {}; name the one to write for with --package",
                workspace.short(&file)
            );
        }
        found.extend(sharing.into_iter().map(|(oracle, _)| oracle));
    }
    Ok(found)
}

/// An error completes a sentence about the oracle.
fn run_one(workspace: &Workspace, oracle: &Oracle) -> Result<()> {
    say!("running `{}`", oracle.command());
    oracle.make_folders().with_context(|| format!("has no folder in {}", oracle.folder.display()))?;
    let before = state(oracle)?;
    let mut command = shell(oracle.command());
    command.current_dir(&oracle.dir).env(FOLDER_VARIABLE, &oracle.folder).stdin(Stdio::null());
    let status = command.status().context("cannot be started")?;
    let after = state(oracle)?;
    let (mut same, mut untouched) = (0, 0);
    for (file, (content, written)) in &after {
        match before.get(file) {
            None => say!("    created {}", workspace.short(file)),
            Some((old, _)) if old != content => say!("    updated {}", workspace.short(file)),
            Some((_, then)) if then != written => same += 1,
            Some(_) => {
                untouched += 1;
                say!("    not written {}", workspace.short(file));
            }
        }
    }
    before
        .keys()
        .filter(|file| !after.contains_key(*file))
        .for_each(|file| say!("    removed {}", workspace.short(file)));
    if same > 0 {
        say!("    {} unchanged", count(same, "file"));
    }
    ensure!(status.success(), "failed ({status})");
    // Its real files would be open to `--write-all`.
    let folder = workspace.short(&oracle.folder);
    for (pattern, files) in oracle.files()? {
        ensure!(
            !files.is_empty(),
            "wrote no file that matches `{pattern}` in {folder}\n  help: the pattern starts inside that folder, which the command finds in {FOLDER_VARIABLE}"
        );
    }
    // The tests would pass on old values, as if it had confirmed them.
    ensure!(
        untouched < after.len(),
        "left all its files as they were\n  help: it must write them to the folder in {FOLDER_VARIABLE}"
    );
    Ok(())
}

/// A hash of each of its files, and when that was written.
fn state(oracle: &Oracle) -> Result<BTreeMap<PathBuf, (u64, SystemTime)>> {
    let of_file = |file: PathBuf| {
        let unreadable = || format!("has a file that cannot be read: {}", file.display());
        let mut hasher = DefaultHasher::new();
        hasher.write(&fs::read(&file).with_context(unreadable)?);
        let written = file.metadata().and_then(|it| it.modified()).with_context(unreadable)?;
        Ok((file, (hasher.finish(), written)))
    };
    oracle.files()?.into_iter().flat_map(|(_, files)| files).map(of_file).collect()
}

fn shell(line: &str) -> Command {
    let mut command = Command::new(if cfg!(windows) { "cmd" } else { "sh" });
    #[cfg(windows)]
    std::os::windows::process::CommandExt::raw_arg(command.arg("/C"), line);
    #[cfg(not(windows))]
    command.args(["-c", line]);
    command
}
