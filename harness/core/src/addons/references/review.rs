//! What a run hands to `cargo crosscheck review`, through files in a folder that the command names.

#![allow(missing_docs, reason = "not a public interface")]

use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::sync::OnceLock;
use std::{env, fs};

use crosscheck_common::json::{FromJson, ToJson};
use crosscheck_common::json_struct;

use super::error::ReferenceError;
use super::finding::{Finding, Site};
use super::name::fingerprint;
use super::settings::References;
use super::{failure, files, settings};
use crate::protocol::render::{Paint, render};
use crate::support::error::{At, Result};

pub use super::usage::Edit;
pub use crate::support::shell::quote;

/// Names the folder. With it set, a mismatch lets its case go on, and proposes an edit.
pub const VARIABLE: &str = "CROSSCHECK_REVIEW_DIR";
const RECORDS: &str = "records";

/// What one test binary found.
#[derive(Debug, Default)]
pub struct Record {
    pub package: PathBuf,
    pub binary: String,
    pub proposals: Vec<Proposal>,
    /// Each reference that matched, and a case that it matched.
    pub matched: Vec<(PathBuf, String)>,
    /// How many cases failed by mismatches alone.
    pub only_differed: usize,
    /// The package's orphans, as far as this binary and those before it can tell.
    pub orphans: Vec<Orphan>,
    /// Why it cannot tell, if so.
    pub doubt: Option<String>,
}

/// The edits that would make one check pass.
#[derive(Debug)]
pub struct Proposal {
    pub case: String,
    /// As `--write` spells it.
    pub kind: Option<String>,
    pub reference: PathBuf,
    pub edits: Vec<Edit>,
}

/// A file that no test used.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Orphan {
    pub file: PathBuf,
    /// The reference folder that holds it.
    pub folder: PathBuf,
}

json_struct!(Record { package, binary, proposals, matched, only_differed, orphans, doubt });
json_struct!(Proposal { case, kind, reference, edits });
json_struct!(Orphan { file, folder });

pub(super) fn folder() -> Option<&'static Path> {
    static FOLDER: OnceLock<Option<PathBuf>> = OnceLock::new();
    FOLDER
        .get_or_init(|| env::var_os(VARIABLE).filter(|folder| !folder.is_empty()).map(PathBuf::from))
        .as_deref()
}

pub(super) fn propose(
    folder: &Path,
    site: &Site<'_>,
    findings: &[Finding<'_>],
    root: &Path,
) -> Result<Vec<Edit>> {
    let edit = |(finding, content): (&Finding<'_>, Option<Vec<u8>>)| {
        let new = content.as_ref().map(|content| folder.join(fingerprint(content)));
        if let Some(new) = &new {
            files::put(new, content.as_deref(), folder).map_err(|error| error.at(&**new))?;
        }
        Ok(Edit {
            file: files::resolve(&finding.file),
            old: finding.old.as_ref().map(fingerprint),
            new,
            diff: render(&failure::preview(finding, content.as_deref()), Paint::Coloured),
        })
    };
    let failed = |cause| ReferenceError::CannotPropose { folder: folder.to_owned(), cause };
    let (mut first, text) =
        files::lock(&folder.join(format!("first-{}", files::key(&site.path)))).map_err(failed)?;
    // Targets may agree only within tolerance. As under `--write`, the first one's content then serves all.
    if let Some(edits) = Vec::<Edit>::from_json_bytes(&text).ok().filter(|edits| would_mend(edits, findings))
    {
        return Ok(edits);
    }
    let edits: Vec<Edit> =
        findings.iter().zip(site.mended(findings, root)?).map(edit).collect::<Result<_>>()?;
    if text.is_empty() {
        first.write_all(edits.to_json().as_bytes()).map_err(failed)?;
    }
    Ok(edits)
}

fn would_mend(edits: &[Edit], findings: &[Finding<'_>]) -> bool {
    let mends = |(edit, finding): (&Edit, &Finding<'_>)| {
        edit.file == files::resolve(&finding.file)
            && match (&edit.new, &finding.actual) {
                (Some(new), Some(actual)) => {
                    fs::read(new).is_ok_and(|new| matches!(actual.compare(&finding.file, &new), Ok(None)))
                }
                (new, actual) => new.is_none() && actual.is_none(),
            }
    };
    edits.len() == findings.len() && edits.iter().zip(findings).all(mends)
}

impl Record {
    pub(super) fn store(&self, folder: &Path) -> io::Result<()> {
        let folder = folder.join(RECORDS);
        // Cargo runs one binary at a time, so the count gives their order.
        let number = fs::read_dir(&folder).map_or(0, Iterator::count);
        let name = format!("{number:06}-{}", crosscheck_common::system::process_id());
        files::put(&folder.join(name), Some(self.to_json().as_bytes()), &folder)
    }

    /// The records in `folder`, in the order of their runs.
    pub fn read_all(folder: &Path) -> io::Result<Vec<Record>> {
        let folder = folder.join(RECORDS);
        let mut names = if folder.exists() { files::below(&folder, files::Links::Skip)? } else { Vec::new() };
        names.sort();
        names.iter().map(|name| Ok(FromJson::from_json_bytes(&fs::read(folder.join(name))?)?)).collect()
    }
}

impl Proposal {
    /// Whether both would leave the same content.
    pub fn agrees_with(&self, other: &Proposal) -> bool {
        self.edits
            .iter()
            .map(|edit| (&edit.file, &edit.new))
            .eq(other.edits.iter().map(|edit| (&edit.file, &edit.new)))
    }

    /// Makes the edits, unless a file has changed since the test read it.
    pub fn accept(&self) -> io::Result<()> {
        for edit in self.edits.iter().filter(|edit| edit.old.is_some() || edit.file.is_file()) {
            if files::read(&edit.file)?.map(fingerprint) != edit.old {
                return Err(io::Error::other("it has changed since the test ran"));
            }
        }
        self.edits.iter().try_for_each(|edit| {
            files::put(&edit.file, edit.new.as_ref().map(fs::read).transpose()?.as_deref(), &self.reference)
        })
    }
}

impl Orphan {
    /// Deletes the file, and the folders that this empties.
    pub fn remove(&self) -> io::Result<()> {
        files::put(&self.file, None, &self.folder)
    }
}

/// Whether the run wants to hear of every reference that is used. A plain run is spared the cost.
pub(super) fn is_summarised(settings: &References) -> bool {
    settings.orphans || settings.write != settings::Write::Nothing || folder().is_some()
}
