//! Results in a file, so that the jobs of a CI run can be gathered.

use std::fs;
use std::io::{self, Error};
use std::path::{Path, PathBuf};

use crosscheck_data::__private::atomic::AtomicFile;
use serde::{Deserialize, Serialize};

use super::{Label, Results, Suite};
use crate::options::Shard;
use crate::report::prepare;

/// Events may change between releases, so a file is read only by the one that wrote it.
const VERSION: &str = env!("CARGO_PKG_VERSION");

#[derive(Serialize, Deserialize)]
struct Saved<S> {
    crosscheck: String,
    /// Its number, and how many there are.
    shard: Option<(u64, u64)>,
    suites: S,
}

impl Results {
    /// `shard` is the value of `--shard`.
    pub fn save(&self, path: &Path, shard: Option<&str>) -> io::Result<()> {
        let shard = shard.map(Shard::parse).transpose()?.map(|shard| (shard.number, shard.count));
        prepare(path)?;
        let write = || {
            let mut file = AtomicFile::create(path)?;
            serde_json::to_writer(
                &mut file,
                &Saved { crosscheck: VERSION.to_owned(), shard, suites: &self.suites },
            )?;
            file.commit()
        };
        write().map_err(|error| at(path, error))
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

fn read(path: &Path) -> io::Result<Saved<Vec<Suite>>> {
    let bytes = fs::read(path)?;
    let foreign = |error| Error::other(format!("these are not results from `--save`: {error}"));
    let head: Saved<serde::de::IgnoredAny> = serde_json::from_slice(&bytes).map_err(foreign)?;
    if head.crosscheck != VERSION {
        return Err(Error::other(format!("version {} saved this, and this is {VERSION}", head.crosscheck)));
    }
    serde_json::from_slice(&bytes).map_err(foreign)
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
