//! Keeps the write of a tree from deleting a file that another check uses.
//!
//! In a run that writes, each check leaves word of the files that it needs, where all processes of the run find
//! it. A tree does not delete such a file, and a file that was deleted before its check came is put back.

use std::fs::{self, File};
use std::io::{self, Write as _};
use std::path::{Path, PathBuf};

use crosscheck_common::json::{FromJson, ToJson};
use crosscheck_common::json_struct;

use super::error::{ReferenceError, bookkeeping};
use super::finding::{Finding, Site};
use super::fixture::Refs;
use super::settings::{References, Write};
use super::usage::{Change, Outcome, WentOn};
use super::{files, named};
use crate::protocol::attachment::Conflict;
use crate::support::error::Result;

/// A check that needs a file, or that deleted it.
struct Party {
    binary: String,
    case: String,
    reference: PathBuf,
}
json_struct!(Party { binary, case, reference });

/// The sole right to read and leave word, until it is dropped.
pub(super) struct Board {
    folder: PathBuf,
    _locked: File,
}

impl Board {
    fn path(&self, file: &Path, what: &str) -> PathBuf {
        self.folder.join(format!("{what}-{}", files::key(file)))
    }

    /// The first party in a list that checks another reference than `own`.
    fn other(list: &Path, own: &Party) -> io::Result<Option<Party>> {
        let text = files::read(list)?.unwrap_or_default();
        let mut parties =
            text.split(|byte| *byte == b'\n').map_while(|line| Party::from_json_bytes(line).ok());
        Ok(parties.find(|party| party.reference != own.reference))
    }

    fn add(list: &Path, party: &Party) -> io::Result<()> {
        File::options().append(true).create(true).open(list)?.write_all((party.to_json() + "\n").as_bytes())
    }
}

impl Refs {
    /// Leaves word that the check of `reference` needs these files, and puts back any that a tree has deleted.
    pub(super) fn need(&self, site: &Site<'_>, needed: impl IntoIterator<Item = PathBuf>) -> Result<()> {
        if References::of(&self.context).write == Write::Nothing {
            return Ok(());
        }
        let (board, own) = (self.board().map_err(bookkeeping)?, self.party(site));
        for file in needed {
            Board::add(&board.path(&file, "needed"), &own).map_err(bookkeeping)?;
            let Some(tree) = Board::other(&board.path(&file, "deleted"), &own).map_err(bookkeeping)? else {
                continue;
            };
            let content = fs::read(board.path(&file, "copy")).map_err(bookkeeping)?;
            files::put(&file, Some(&content), &file).map_err(bookkeeping)?;
            fs::remove_file(board.path(&file, "deleted")).map_err(bookkeeping)?;
            let message = self.kept(&file, &tree.reference, &format!("`{}`", own.case)).to_string();
            if tree.binary == own.binary && tree.case != own.case {
                self.context.attach(&Conflict { other: tree.case, message: message.clone() });
            }
            self.note_use(site, Outcome::PutBack(files::resolve(&file)));
            self.context.attach(&WentOn);
            self.context.fail_later(message);
        }
        Ok(())
    }

    /// Why the files that the tree at `site` lacks cannot all be deleted, as far as the source shows.
    pub(super) fn named_elsewhere(&self, site: &Site<'_>, findings: &[Finding<'_>]) -> Option<String> {
        let unwanted = Vec::from_iter(unwanted(findings).map(|finding| finding.file.as_path()));
        let package = &self.context.settings().package.dir;
        let (file, place) = (!unwanted.is_empty()).then(|| named::find(site, &unwanted, package))??;
        Some(self.kept(file, &site.path, &format!("the check at {place}")).to_string())
    }

    /// Leaves word of the files that the tree at `site` will delete, unless another check needs one.
    /// Keep the result until they are gone.
    pub(super) fn prepare_to_delete(
        &self,
        site: &Site<'_>,
        findings: &[Finding<'_>],
    ) -> Result<Option<Board>> {
        if unwanted(findings).next().is_none() {
            return Ok(None);
        }
        let (board, own) = (self.board().map_err(bookkeeping)?, self.party(site));
        for Finding { file, .. } in unwanted(findings) {
            if let Some(other) = Board::other(&board.path(file, "needed"), &own).map_err(bookkeeping)? {
                return Err(self.kept(file, &site.path, &format!("`{}`", other.case)).into());
            }
        }
        for Finding { file, old, .. } in unwanted(findings) {
            fs::write(board.path(file, "copy"), old.as_deref().unwrap_or_default()).map_err(bookkeeping)?;
            Board::add(&board.path(file, "deleted"), &own).map_err(bookkeeping)?;
        }
        Ok(Some(board))
    }

    fn kept(&self, file: &Path, tree: &Path, user: &str) -> ReferenceError {
        let root = &self.context.settings().package.root;
        let (file, tree) = (files::shown(file, root), files::shown(tree, root));
        ReferenceError::UsedElsewhere { file, tree, user: user.to_owned() }
    }

    fn party(&self, site: &Site<'_>) -> Party {
        let binary = self.context.settings().package.binary().into();
        Party { binary, case: self.context.id().into(), reference: files::resolve(&site.path) }
    }

    fn board(&self) -> io::Result<Board> {
        let folder = self.context.settings().run.shared_dir()?;
        Ok(Board { _locked: files::lock(&folder.join("neighbours.lock"))?.0, folder })
    }
}

fn unwanted<'f, 'a>(findings: &'f [Finding<'a>]) -> impl Iterator<Item = &'f Finding<'a>> {
    findings.iter().filter(|finding| finding.change() == Change::Removed)
}
