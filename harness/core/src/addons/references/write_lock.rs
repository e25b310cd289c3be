//! Keeps two cases from writing different content to one reference, across all processes of a run.
//!
//! The first case that matches or writes a reference holds it. If a later one differs, both fail and the
//! write is undone, so what is left on disk does not depend on which came first.

use std::fs::{self, File};
use std::io::{self, Seek, Write};
use std::path::{Path, PathBuf};

use crosscheck_common::json::{FromJson, ToJson};
use crosscheck_common::json_struct;

use super::error::bookkeeping;
use super::files;
use super::finding::{Failure, Finding, Site};
use crate::define::context::CaseContext;
use crate::protocol::attachment::Conflict;
use crate::support::error::Result;

/// The sole right to look at and change one reference, until it is dropped.
pub(super) struct WriteLock<'a> {
    context: &'a CaseContext,
    path: PathBuf,
    locked: File,
    holder: Option<Holder>,
}

struct Holder {
    binary: String,
    case: String,
    /// Each file that it wrote, and a copy of what that held before.
    undo: Vec<(PathBuf, Option<PathBuf>)>,
}
json_struct!(Holder { binary, case, undo });

impl<'a> WriteLock<'a> {
    /// Waits until no other case has the lock on `reference`.
    pub(super) fn take(context: &'a CaseContext, reference: &Path) -> Result<WriteLock<'a>> {
        let take = || -> io::Result<WriteLock<'a>> {
            let key = files::key(reference);
            let path = context.settings().run.shared_dir()?.join(format!("write-lock-{key}"));
            let (locked, text) = files::lock(&path)?;
            // It is empty at first, and can be cut short only by a kill before the reference was touched.
            Ok(WriteLock { context, path, locked, holder: FromJson::from_json_bytes(&text).ok() })
        };
        take().map_err(bookkeeping)
    }

    pub(super) fn is_held(&self) -> bool {
        self.holder.is_some()
    }

    /// This case is content with the reference as it is.
    pub(super) fn agree(self) -> Result<(), Failure> {
        if self.is_held() { Ok(()) } else { Ok(self.hold(&[])?) }
    }

    /// This case is about to mend these files.
    pub(super) fn hold(&self, findings: &[Finding<'_>]) -> Result<()> {
        let mut undo = Vec::new();
        for (number, finding) in findings.iter().enumerate() {
            let copy = self.path.with_extension(number.to_string());
            let copy = finding.old.as_ref().map(|old| fs::write(&copy, old).map(|()| copy));
            undo.push((finding.file.clone(), copy.transpose().map_err(bookkeeping)?));
        }
        let binary = self.context.settings().package.binary().into();
        self.store(&Holder { binary, case: self.context.id().into(), undo })
    }

    /// This case wants other content than the holder: undoes the holder's write, and fails both.
    pub(super) fn dispute(mut self, site: &Site<'_>, differences: &str) -> Failure {
        let mut holder = self.holder.take().expect("only a held lock is disputed");
        let package = &self.context.settings().package;
        let (own, name) = (self.context.id(), files::shown(&site.path, &package.root));
        let undone = holder.undo.drain(..).rev().try_for_each(|(file, copy)| {
            files::put(&file, copy.map(fs::read).transpose()?.as_deref(), &site.folder)
        });
        let state = match undone.map_err(bookkeeping).and_then(|()| self.store(&holder)) {
            Ok(()) => "it is left as it was".into(),
            Err(cause) => cause.to_string(),
        };
        let is_ours = holder.binary == package.binary();
        let other = if is_ours { String::new() } else { format!(" of the binary `{}`", holder.binary) };
        let (who, help) = if is_ours && holder.case == own {
            (format!("`{own}` wants two different contents"), "give each check a name of its own")
        } else {
            let help =
                "make them agree, or give each its own reference with {test}, {case} or {target} in the name";
            (format!("`{}`{other} and `{own}` want different content", holder.case), help)
        };
        let message =
            format!("{who} in {name}; {state}\nagainst what the first wants: {differences}help: {help}");
        if is_ours && holder.case != own {
            self.context.attach(&Conflict { other: holder.case, message: message.clone() });
        }
        Failure { message, can_wait: true }
    }

    fn store(&self, holder: &Holder) -> Result<()> {
        let text = holder.to_json().into_bytes();
        let mut file = &self.locked;
        file.rewind().and_then(|()| file.set_len(0)).and_then(|()| file.write_all(&text)).map_err(bookkeeping)
    }
}
