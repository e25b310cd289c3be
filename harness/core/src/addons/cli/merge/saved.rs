//! Results in a file, so that the jobs of a CI run can be gathered.

use std::fs;
use std::io::{self, Error};
use std::path::{Path, PathBuf};

use crosscheck_common::atomic;
use crosscheck_common::json::{Node, Object, ReadError, ToJson};

use super::{Label, Results, Suite};
use crate::protocol::version::VERSION;
use crate::report::output::prepare;
use crate::settings::filter::Shard;

struct Saved {
    /// The number of its shard, and how many there are.
    shard: Option<(u64, u64)>,
    suites: Vec<Suite>,
}

impl Results {
    /// `shard` is the value of `--shard`.
    pub fn save(&self, path: &Path, shard: Option<&str>) -> io::Result<()> {
        let shard = shard.map(Shard::parse).transpose()?.map(|shard| (shard.number, shard.count));
        prepare(path)?;
        let saved = Object::of(&[
            ("crosscheck", &env!("CARGO_PKG_VERSION")),
            ("protocol", &VERSION),
            ("shard", &shard),
            ("suites", &self.suites),
        ]);
        atomic::write(path, saved.to_json()).map_err(|error| at(path, error))
    }

    /// A folder stands for the `.json` files in it and below. A shard that is missing becomes a failure.
    pub fn load(paths: &[PathBuf]) -> io::Result<Results> {
        let (mut results, mut shards, mut parts) = (Results::default(), Vec::new(), Vec::new());
        for path in paths {
            let files = files(path).map_err(|error| at(path, error))?;
            if files.is_empty() {
                return Err(at(path, "it holds no `.json` file of results"));
            }
            for file in files {
                let saved = read(&file).map_err(|error| at(&file, error))?;
                shards.extend(saved.shard);
                parts.extend(
                    saved.suites.iter().filter_map(|suite| Some((suite.label.clone(), saved.shard?))),
                );
                saved.suites.into_iter().for_each(|suite| results.add(suite));
            }
        }
        let mut missing = Suite::new(Label::new("shards", "", "shards"));
        for &(_, count) in &shards {
            for number in
                (1..=count).filter(|number| !shards.contains(&(*number, count))).take(super::MOST_FAILURES)
            {
                missing.fail(
                    &format!("(shard {number}/{count} is missing)"),
                    "no file holds its results",
                    "",
                );
            }
        }
        // Where packages are sharded in jobs of their own, one's shard must not stand in for another's.
        for suite in results.suites.iter_mut().filter(|suite| suite.is_recorded()) {
            let own: Vec<_> =
                parts.iter().filter(|(label, _)| *label == suite.label).map(|(_, shard)| shard).collect();
            for shard @ (number, count) in &shards {
                if own.iter().any(|(_, of)| of == count) && !own.contains(&shard) {
                    let name = format!("(shard {number}/{count} is missing)");
                    suite.fail(&name, "no file holds this binary's results from it", "");
                }
            }
        }
        results.suites.extend(Some(missing).filter(|missing| missing.failed() > 0));
        Ok(results)
    }
}

fn read(path: &Path) -> io::Result<Saved> {
    let text = String::from_utf8_lossy(&fs::read(path)?).into_owned();
    let foreign = |error: ReadError| Error::other(format!("these are not results from `--save`: {error}"));
    let file = Node::parse(&text).map_err(ReadError::Syntax).map_err(foreign)?;
    let release: String = file.field("crosscheck").map_err(foreign)?;
    if file.field::<Option<u32>>("protocol").map_err(foreign)?.unwrap_or(1) != VERSION {
        let help = format!("help: cargo install cargo-crosscheck@{release}");
        return Err(Error::other(format!(
            "version {release} saved this, in a format that this one cannot read\n  {help}"
        )));
    }
    Ok(Saved { shard: file.field("shard").map_err(foreign)?, suites: file.field("suites").map_err(foreign)? })
}

fn files(path: &Path) -> io::Result<Vec<PathBuf>> {
    if !fs::metadata(path)?.is_dir() {
        return Ok(vec![path.to_owned()]);
    }
    let mut found = Vec::new();
    for entry in fs::read_dir(path)? {
        let entry = entry?;
        if entry.file_type()?.is_dir() || entry.path().extension().is_some_and(|end| end == "json") {
            found.extend(files(&entry.path())?);
        }
    }
    found.sort();
    Ok(found)
}

fn at(path: &Path, error: impl std::fmt::Display) -> Error {
    Error::other(format!("{}: {error}", path.display()))
}
