//! A folder of files.

use std::borrow::Cow;
use std::collections::BTreeSet;
use std::fs;
use std::path::{Path, PathBuf};
use std::rc::Rc;

use crosscheck_common::atomic::UNFINISHED_SUFFIX;
use crosscheck_common::system::Canonical;

use super::text::Text;
use super::value::{Actual, Bytes};
use crate::addons::references::error::{ReferenceError, unreadable};
use crate::addons::references::files;
use crate::addons::references::finding::Finding;
use crate::addons::references::options::Options;
use crate::support::error::Result;

/// Stands in the reference of a tree without files, since version control keeps no empty folder.
const PLACEHOLDER: &str = ".crosscheck-empty";

/// The files of the actual folder.
pub(in crate::addons::references) fn list_tree(actual: &Path, reference: &Path) -> Result<BTreeSet<PathBuf>> {
    let (folder, reference) = (actual.canonical(), files::resolve(reference));
    match folder {
        Ok(folder) if reference.starts_with(&folder) => {
            Err(ReferenceError::HoldsReference { actual: actual.to_owned() }.into())
        }
        Ok(folder) if folder.starts_with(&reference) => {
            Err(ReferenceError::InsideReference { actual: actual.to_owned() }.into())
        }
        _ => list(actual, "the actual folder"),
    }
}

/// What differs between the trees, a finding for each file. Those that must go come first, to make room.
pub(in crate::addons::references) fn examine_tree<'a>(
    actual: &Path,
    new: &BTreeSet<PathBuf>,
    reference: &Path,
    options: &'a Options,
) -> Result<Vec<Finding<'a>>> {
    let old = if reference.exists() { list(reference, "the reference folder")? } else { BTreeSet::new() };
    let mut findings = Vec::new();
    let stays =
        |file: &Path| if new.is_empty() { file == Path::new(PLACEHOLDER) } else { new.contains(file) };
    for file in old.iter().filter(|file| !stays(file)) {
        findings.push(Finding::only_in_reference(&reference.join(file))?);
    }
    if new.is_empty() && (!reference.exists() || !old.is_empty()) {
        findings.extend(Finding::of(&reference.join(PLACEHOLDER), Rc::new(Bytes(Cow::Borrowed(&[]))))?);
    }
    // Some files may be links to the reference's, but then nothing would be compared if all were.
    let is_linked = |file: &PathBuf| files::refuse_one(&actual.join(file), &reference.join(file)).is_err();
    if let Some(file) = new.first().filter(|_| new.iter().all(is_linked)) {
        files::refuse_one(&actual.join(file), &reference.join(file))?;
    }
    for file in new {
        let path = actual.join(file);
        let content = fs::read(&path).map_err(|error| unreadable("the actual file", &path, error))?;
        let value: Rc<dyn Actual> = match Text::read(&content, options) {
            Ok(text) if !text.is_binary() => Rc::new(text),
            _ => Rc::new(Bytes(Cow::Owned(content))),
        };
        findings.extend(match old.contains(file) {
            true => Finding::of(&reference.join(file), value)?,
            false => Some(Finding::only_in_actual(&reference.join(file), value)),
        });
    }
    Ok(findings)
}

fn list(folder: &Path, what: &'static str) -> Result<BTreeSet<PathBuf>> {
    let found =
        files::below(folder, files::Links::Follow).map_err(|error| unreadable(what, folder, error))?;
    Ok(found.into_iter().filter(|file| !file.to_string_lossy().ends_with(UNFINISHED_SUFFIX)).collect())
}
