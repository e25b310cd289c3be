//! `cargo crosscheck examples`: copies small packages that work as they come.

use std::fs;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, bail, ensure};
use crosscheck_common::atomic;

use crate::cargo::origin::{HARNESS, Origin, OriginFlags};
use crate::outcome::Outcome;

const EXAMPLES: &str = "\
Examples:
  cargo crosscheck examples references
  cargo crosscheck examples estimators my-model --path ../crosscheck
  cargo crosscheck examples";

/// Its test target has its name. `Cargo.toml` is made when it is copied.
struct Example {
    name: &'static str,
    files: &'static [(&'static str, &'static str)],
}

macro_rules! example {
    ($name:literal: $($file:literal),+) => {
        Example { name: $name, files: &[$(($file, include_str!(concat!("../templates/", $name, "/", $file)))),+] }
    };
}

#[rustfmt::skip]
const ALL: &[Example] = &[
    example!("references": "README.md", "src/lib.rs", "tests/references.rs", "refdata/amounts.json", "refdata/invoice-EUR.txt", "refdata/invoice-GBP.txt"),
    example!("constraints": "README.md", "tests/constraints.rs", "refdata/orders.tdda", "data/monday.csv", "data/tuesday.csv", "data/faulty.csv"),
    example!("rexpy": "README.md", "tests/rexpy.rs", "codes.txt"),
    example!("gentest": "README.md", "tests/gentest.rs", "tally.sh", "refdata/gentest/stdout.txt", "refdata/gentest/stderr.txt", "refdata/gentest/files/tally.csv"),
    example!("estimators": "README.md", "tests/estimators.rs"),
];

/// Copy a small working example
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(crate) struct Args {
    /// references, constraints, rexpy, gentest or estimators [default: all, each in a folder of its own]
    name: Option<String>,
    /// Where to put it [default: NAME-example, or crosscheck-examples]
    dir: Option<PathBuf>,
    #[command(flatten)]
    origin: OriginFlags,
}

pub(crate) fn run(args: Args) -> Result<Outcome> {
    let origin = args.origin.read()?.unwrap_or(Origin::Registry);
    let copies = choose(args.name.as_deref(), args.dir)?;
    let mut files = Vec::new();
    for (example, dir) in &copies {
        files.push((dir.join("Cargo.toml"), manifest(example.name, dir, &origin)?));
        files.extend(example.files.iter().map(|(file, text)| (dir.join(file), (*text).to_owned())));
    }
    for (path, text) in &files {
        let is_free =
            path.symlink_metadata().is_err() || fs::read(path).is_ok_and(|old| old == text.as_bytes());
        ensure!(is_free, "{} exists, so nothing was copied; name another folder", path.display());
    }
    for (path, text) in &files {
        let written =
            path.parent().map_or(Ok(()), fs::create_dir_all).and_then(|()| atomic::write(path, text));
        written.with_context(|| format!("cannot write {}", path.display()))?;
    }
    for (example, dir) in &copies {
        say!("copied {} to {}", example.name, dir.display());
    }
    say!("Run `cargo test` there. README.md says what else to try.");
    Ok(Outcome::Fine)
}

fn choose(name: Option<&str>, dir: Option<PathBuf>) -> Result<Vec<(&'static Example, PathBuf)>> {
    if let Some(example) = ALL.iter().find(|example| Some(example.name) == name) {
        return Ok(vec![(example, dir.unwrap_or_else(|| format!("{}-example", example.name).into()))]);
    }
    // A lone argument is the folder, unless it looks like a slip for a name.
    let is_slip = |name: &&str| {
        ALL.iter().any(|known| strsim::osa_distance(known.name, name) <= 2) && !name.contains('/')
    };
    if let Some(name) = name.filter(|name| dir.is_some() || is_slip(name)) {
        bail!(
            "no example named `{name}`; there are {}",
            ALL.iter().map(|known| known.name).collect::<Vec<_>>().join(", ")
        );
    }
    let dir = Path::new(name.unwrap_or("crosscheck-examples"));
    Ok(ALL.iter().map(|example| (example, dir.join(example.name))).collect())
}

fn manifest(name: &str, dir: &Path, origin: &Origin) -> Result<String> {
    let mut dependencies = format!("{HARNESS} = {}\n", origin.requirement(dir)?);
    if name == "estimators" {
        dependencies +=
            &format!("crosscheck-scenarios = {}\n", origin.sibling("scenarios").requirement(dir)?);
    }
    Ok(format!(
        "[package]\nname = \"{name}-example\"\nversion = \"0.1.0\"\nedition = \"2024\"\npublish = false\n\n\
         # It stands alone, even inside another workspace.\n[workspace]\n\n\
         [dev-dependencies]\n{dependencies}\n[[test]]\nname = \"{name}\"\nharness = false\n"
    ))
}
