//! The message of a mismatch, and the copy of the actual value that it points to.

use std::fmt::Write;
use std::path::{Path, PathBuf};
use std::{env, fs};

use crosscheck_common::{atomic, count};

use super::error::{BY_HAND, ReferenceError};
use super::finding::{Finding, Site};
use super::fixture::Refs;
use super::settings::flag_word;
use super::usage::Change;
use super::{files, name};
use crate::protocol::difference::{Difference, clip, visible};
use crate::protocol::mismatch::Mismatch;
use crate::support::error::Result;
use crate::support::shell::quote;

/// To PowerShell, `diff` and `fc` are commands of its own, which read no files.
const DIFF: &str = if cfg!(windows) { "fc.exe" } else { "diff" };

const FAIL_DIR: &str = "CROSSCHECK_FAIL_DIR";
/// Of a tree, how many files are named in a list, and how many are shown with their differences.
const MAX_LISTED: usize = 10;
const MAX_SHOWN: usize = 3;

impl Refs {
    /// What differs and what to do next.
    pub(super) fn explain(&self, site: &Site<'_>, findings: &[Finding<'_>]) -> String {
        let name = files::shown(&site.path, &self.context.settings().package.root);
        let is_missing = !site.path.exists();
        let mut text = match is_missing {
            true => {
                format!("the reference {name} is missing\n{}", similar_name(&site.path).unwrap_or_default())
            }
            false => format!("the actual value differs from the reference {name}\n"),
        };
        if is_missing {
            self.context.note_missing_reference(text.lines().next().unwrap_or_default());
        }
        text += &self.differences(site, findings);
        if let Some(why) = self.why_kept(site, findings) {
            return text + &why;
        }
        if self.is_meant_to_fail() {
            return text + "This case is expected to fail, so it writes no reference.";
        }
        if findings.iter().any(Finding::needs_a_person) {
            return text + BY_HAND;
        }
        let flag = match self.options.kind.as_deref().filter(|kind| !kind.is_empty()) {
            Some(kind) => format!("--write={}", quote(&flag_word(kind))),
            None => "--write-all".into(),
        };
        format!(
            "{text}{}: {}",
            if is_missing { "to create it" } else { "to accept it" },
            self.context.rerun_to_write(&flag)
        )
    }

    /// The differences and a command to see them in full, as whole lines. Also tells the reporters.
    pub(super) fn differences(&self, site: &Site<'_>, findings: &[Finding<'_>]) -> String {
        let (root, copies) = (&self.context.settings().package.root, self.copies());
        let is_tree = findings.iter().any(|finding| finding.file != site.path);
        let inner = |finding: &Finding<'_>| visible(&files::shown(&finding.file, &site.path));
        let mut text = String::new();
        for (change, label) in
            [(Change::Removed, "missing"), (Change::Created, "extra"), (Change::Updated, "changed")]
        {
            let names: Vec<String> =
                findings.iter().filter(|it| is_tree && it.change() == change).map(inner).collect();
            if !names.is_empty() {
                let more = if names.len() > MAX_LISTED { ", …" } else { "" };
                let listed = names[..names.len().min(MAX_LISTED)].join(", ");
                let _ = writeln!(text, "{}: {listed}{more}", count(names.len(), &format!("{label} file")));
            }
        }
        let mut room = MAX_SHOWN;
        for finding in findings.iter().filter(|finding| finding.change() != Change::Removed) {
            let name = finding.file.strip_prefix(&site.folder).expect("it is in its folder");
            let copy = copies.join(name);
            let saved = save(finding, &copy);
            if room == 0 || (is_tree && finding.change() == Change::Created) {
                continue;
            }
            room -= 1;
            let mismatch = Mismatch {
                name: files::shown(&finding.file, root),
                reference: (finding.change() == Change::Updated).then(|| finding.file.clone()),
                actual: saved.is_ok().then(|| copy.clone()),
                difference: finding.difference.clone(),
            };
            if is_tree {
                let _ = write!(text, "\n{}: ", inner(finding));
            }
            text += &mismatch.plain();
            let word = |path: &Path| quote(&path.to_string_lossy()).into_owned();
            let _ = match (saved, &mismatch.reference) {
                (Err(cause), _) => {
                    writeln!(text, "the actual value was not saved as {}: {cause}", copy.display())
                }
                (Ok(()), Some(file)) if outline(finding).is_none() => {
                    writeln!(text, "to compare: {DIFF} {} {}", word(file), word(&copy))
                }
                (Ok(()), _) => writeln!(text, "the actual value: {}", word(&copy)),
            };
            let _ = match save_as_compared(finding, &copies.with_added_extension("compared"), name) {
                Some(Ok([actual, expected])) => {
                    writeln!(text, "as compared: {DIFF} {} {}", word(&expected), word(&actual))
                }
                Some(Err(cause)) => writeln!(text, "the texts as compared were not saved: {cause}"),
                None => Ok(()),
            };
            self.context.attach(&mismatch);
        }
        if is_tree && findings.iter().any(|finding| finding.change() != Change::Removed) {
            let _ = writeln!(
                text,
                "the extra and changed files are saved in {}",
                copies.join(&site.name).display()
            );
        }
        text
    }

    /// The folder for this case's actual values. Cases that share a reference must not share a copy.
    fn copies(&self) -> PathBuf {
        let package = &self.context.settings().package;
        let given = env::var_os(FAIL_DIR).filter(|folder| !folder.is_empty());
        let top = given.map_or_else(|| package.state_dir.join("actual"), |folder| package.dir.join(folder));
        top.join(package.name).join(package.binary()).join(name::of_case(self.context.id()))
    }
}

fn outline(finding: &Finding<'_>) -> Option<String> {
    finding.actual.as_ref()?.outline()
}

fn save(finding: &Finding<'_>, copy: &Path) -> Result<()> {
    if let Some(file) = &finding.unread {
        let made = copy.parent().map_or(Ok(()), fs::create_dir_all);
        return made.and_then(|()| atomic::copy(file, copy)).map_err(Into::into);
    }
    let content = finding.actual.as_ref().ok_or(ReferenceError::NoActual)?.content(&finding.file)?;
    files::put(copy, Some(&content), copy).map_err(Into::into)
}

/// The paths of the actual value and the reference after the options, if those change them.
fn save_as_compared(finding: &Finding<'_>, folder: &Path, name: &Path) -> Option<Result<[PathBuf; 2]>> {
    let texts = finding.actual.as_ref()?.as_compared(finding.old.as_ref()?)?;
    let paths = ["actual", "expected"].map(|side| folder.join(side).join(name));
    let saved =
        paths.iter().zip(texts).try_for_each(|(path, text)| files::put(path, Some(text.as_bytes()), path));
    Some(saved.map(|()| paths).map_err(Into::into))
}

/// Points to a file that a case-blind system would have taken for the missing one.
fn similar_name(missing: &Path) -> Option<String> {
    // A first run misses every reference, and must not read a large folder for each.
    const MAX_ENTRIES: usize = 200;
    let wanted = missing.file_name()?;
    let mut names =
        fs::read_dir(missing.parent()?).ok()?.flatten().take(MAX_ENTRIES).map(|entry| entry.file_name());
    let found = names.find(|name| name.eq_ignore_ascii_case(wanted))?;
    Some(format!("note: {} differs from it only in letter case\n", found.display()))
}

/// What a review shows for a file: its difference, or else the start of a new one.
pub(super) fn preview(finding: &Finding<'_>, new: Option<&[u8]>) -> Difference {
    const LINES: usize = 20;
    let Some(new) = new.filter(|_| finding.old.is_none()) else { return finding.difference.clone() };
    let Some(text) = str::from_utf8(new).ok().filter(|text| !text.contains('\0')) else {
        return Difference::saying(outline(finding).unwrap_or_else(|| count(new.len(), "byte")));
    };
    let mut difference = Difference::saying(count(text.lines().count(), "line"));
    difference
        .summary
        .extend(text.lines().take(LINES).map(|line| format!("+ {}", visible(&clip(line, 120, 0)))));
    difference.summary.extend(text.lines().nth(LINES).map(|_| "  …".into()));
    difference
}
