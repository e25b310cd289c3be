//! A folder of Parquet files as one table, as Spark, Hive and pyarrow write it.

use std::collections::BTreeSet;
use std::fs::{self, File};
use std::io::Read;
use std::path::{Path, PathBuf};

use super::columnar;
use crate::batch::Batch;
use crate::error::{Error, Result};
use crate::format::Format;
use crate::parallel::Each;
use crate::table::column::Column;
use crate::wording::list;

/// Deeper than this, links lead in a circle.
const MAX_DEPTH: usize = 32;
/// Where such a log lies, only it knows which of the files are current.
const LOGS: [(&str, &str); 2] = [("_delta_log", "Delta Lake"), (".hoodie", "Hudi")];
const NULL_PARTITION: &str = "__HIVE_DEFAULT_PARTITION__";

#[derive(Debug, Default)]
pub(super) struct Folder {
    /// In the order of their paths.
    parts: Vec<Part>,
    fields: Vec<String>,
    hidden: Vec<String>,
    skipped: Vec<String>,
}

#[derive(Debug)]
struct Part {
    path: PathBuf,
    /// The fields that only the folders above it give, as in `year=2024`.
    partition: Vec<(String, String)>,
    /// One of its own fields, by which to count its records.
    first_field: String,
}

impl Folder {
    pub(super) fn open(path: &Path) -> Result<Folder> {
        if let Some((_, system)) = LOGS.iter().find(|(log, _)| path.join(log).exists()) {
            return Err(Error::new(format!(
                "this is a table of {system}, whose folder also holds deleted records; export it to plain Parquet"
            )));
        }
        let mut folder = Folder::default();
        folder.visit(path, &[], 0)?;
        if folder.parts.is_empty() {
            return Err(Error::new("a folder is read for its Parquet files, and this has none"));
        }
        Ok(folder)
    }

    fn visit(&mut self, folder: &Path, partition: &[(String, String)], depth: usize) -> Result<()> {
        if depth > MAX_DEPTH {
            return Err(Error::too_large("the path", MAX_DEPTH, "levels of folders"));
        }
        let paths: BTreeSet<PathBuf> =
            fs::read_dir(folder)?.map(|entry| Ok(entry?.path())).collect::<Result<_>>()?;
        for path in paths {
            let name = path.file_name().unwrap_or_default().to_string_lossy();
            let pair = name
                .split_once('=')
                .filter(|_| path.is_dir())
                .map(|(key, value)| (unescape(key), unescape(value)));
            // Such as `_SUCCESS`, `_temporary` and checksums.
            if name.starts_with('.') || (name.starts_with('_') && pair.is_none()) {
                continue;
            }
            let visited = match path.is_dir() {
                true => self.visit(&path, &[partition, pair.as_slice()].concat(), depth + 1),
                false => self.add(&path, partition),
            };
            visited.map_err(|error| error.in_file(&path))?;
        }
        Ok(())
    }

    fn add(&mut self, path: &Path, partition: &[(String, String)]) -> Result<()> {
        let mut start = [0; 4];
        let has_mark =
            path.is_file() && File::open(path)?.read_exact(&mut start).is_ok() && start == *b"PAR1";
        if !has_mark && Format::of(path) != Format::Parquet {
            self.skipped.push(path.display().to_string());
            return Ok(());
        }
        let (mut fields, hidden) = columnar::fields(&File::open(path)?, Format::Parquet)?;
        let first_field = fields.first().cloned().ok_or_else(|| Error::new("it has no fields"))?;
        let mut partition = partition.to_vec();
        partition.retain(|(key, _)| {
            !fields.contains(key) && {
                fields.push(key.clone());
                true
            }
        });
        match self.parts.first() {
            None => (self.fields, self.hidden) = (fields, hidden),
            Some(first) => {
                let [own, others] = [&fields, &self.fields].map(BTreeSet::from_iter);
                if own != others {
                    let (odd, first) = (list(own.symmetric_difference(&others)), first.path.display());
                    return Err(Error::new(format!(
                        "only one of this file and {first} has the fields {odd}"
                    )));
                }
                self.hidden.retain(|name| hidden.contains(name));
            }
        }
        self.parts.push(Part { path: path.into(), partition, first_field });
        Ok(())
    }

    pub(super) fn fields(&self) -> (Vec<String>, Vec<String>) {
        (self.fields.clone(), self.hidden.clone())
    }

    pub(super) fn scan(&self, fields: &[&str], each: Each<'_, Batch>) -> Result<()> {
        for (part, done) in self.parts.iter().zip(1..) {
            let mut added = part.partition.clone();
            added.retain(|(key, _)| fields.contains(&key.as_str()));
            let counted = (added.len() == fields.len()).then_some(part.first_field.as_str());
            let mut scan = || {
                columnar::scan(
                    &File::open(&part.path)?,
                    Format::Parquet,
                    &[fields, counted.as_slice()].concat(),
                    &mut |batch| {
                        let (added, path) = (added.clone(), part.path.clone());
                        let batch = batch.map(move |table| {
                            let mut table = table.map_err(|error| error.in_file(path))?;
                            for (key, value) in added {
                                let cell = if value == NULL_PARTITION { "" } else { &value };
                                table
                                    .columns
                                    .push(Column::parse(key, std::iter::repeat_n(cell, table.len())));
                            }
                            Ok(table)
                        });
                        each(batch.with_progress(done, self.parts.len() as u64))
                    },
                )
            };
            scan().map_err(|error| error.in_file(&part.path))?;
        }
        Ok(())
    }

    pub(super) fn notes(&self) -> Vec<String> {
        Vec::from_iter(
            (!self.skipped.is_empty())
                .then(|| format!("skipped what is not Parquet: {}", list(&self.skipped))),
        )
    }
}

/// Undoes the `%2F` with which a writer keeps a value within one folder's name.
fn unescape(name: &str) -> String {
    let mut pieces = name.split('%');
    let mut bytes = Vec::from(pieces.next().unwrap_or_default());
    for piece in pieces {
        let code = piece.get(..2).filter(|code| code.bytes().all(|digit| digit.is_ascii_hexdigit()));
        let byte = code.and_then(|code| u8::from_str_radix(code, 16).ok());
        bytes.push(byte.unwrap_or(b'%'));
        bytes.extend(piece[if byte.is_some() { 2 } else { 0 }..].bytes());
    }
    String::from_utf8(bytes).unwrap_or_else(|_| name.into())
}
