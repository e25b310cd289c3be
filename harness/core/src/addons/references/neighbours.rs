//! Keeps the write of a tree from deleting a file that another check uses.
//!
//! In a run that writes, each check leaves word of the files that it needs, where all processes of the run find
//! it. A tree does not delete such a file, and a file that was deleted before its check came is put back.

use std::fs::{self, File};
use std::io::{self, Write as _};
use std::path::{Path, PathBuf};

use crosscheck_common::json::{FromJson, ToJson};
use crosscheck_common::json_struct;

use super::check::{Finding, Site};
use super::settings::{References, Write};
use super::usage::{Change, Outcome, WentOn};
use super::write_lock::failed;
use super::{Refs, files, named};
use crate::protocol::attachment::Conflict;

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
    pub(super) fn need(
        &self,
        site: &Site<'_>,
        needed: impl IntoIterator<Item = PathBuf>,
    ) -> Result<(), String> {
        if References::of(&self.context).write == Write::Nothing {
            return Ok(());
        }
        let (board, own) = (self.board().map_err(failed)?, self.party(site));
        for file in needed {
            Board::add(&board.path(&file, "needed"), &own).map_err(failed)?;
            let Some(tree) = Board::other(&board.path(&file, "deleted"), &own).map_err(failed)? else {
                continue;
            };
            let content = fs::read(board.path(&file, "copy")).map_err(failed)?;
            files::put(&file, Some(&content), &file).map_err(failed)?;
            fs::remove_file(board.path(&file, "deleted")).map_err(failed)?;
            let message = self.kept(&file, &tree.reference, &format!("`{}`", own.case));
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
        Some(self.kept(file, &site.path, &format!("the check at {place}")))
    }

    /// Leaves word of the files that the tree at `site` will delete, unless another check needs one.
    /// Keep the result until they are gone.
    pub(super) fn prepare_to_delete(
        &self,
        site: &Site<'_>,
        findings: &[Finding<'_>],
    ) -> Result<Option<Board>, String> {
        if unwanted(findings).next().is_none() {
            return Ok(None);
        }
        let (board, own) = (self.board().map_err(failed)?, self.party(site));
        for Finding { file, .. } in unwanted(findings) {
            if let Some(other) = Board::other(&board.path(file, "needed"), &own).map_err(failed)? {
                return Err(self.kept(file, &site.path, &format!("`{}`", other.case)));
            }
        }
        for Finding { file, old, .. } in unwanted(findings) {
            fs::write(board.path(file, "copy"), old.as_deref().unwrap_or_default()).map_err(failed)?;
            Board::add(&board.path(file, "deleted"), &own).map_err(failed)?;
        }
        Ok(Some(board))
    }

    fn kept(&self, file: &Path, tree: &Path, user: &str) -> String {
        let root = &self.context.settings().package.root;
        let (file, tree) = (files::shown(file, root), files::shown(tree, root));
        format!(
            "{file} is kept: the actual folder for {tree} lacks it, but {user} uses it\n\
             help: move it out of {tree}, as `assert_dir` compares all that is there; if nothing uses it, delete it"
        )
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
