//! What a case did with a reference. The case attaches it for the end of the run.

use std::path::PathBuf;

use crosscheck_common::{json_enum, json_struct};

use crate::protocol::attachment::Attachment;

/// One check of one reference. Its paths have their links resolved, so equal files have equal paths.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Use {
    pub(crate) folder: PathBuf,
    /// The name that the test gave, with its placeholders.
    pub(crate) template: String,
    /// A file, or the top of a tree.
    pub(crate) path: PathBuf,
    pub(crate) kind: Option<String>,
    pub(crate) outcome: Outcome,
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Outcome {
    Matched,
    Differed,
    /// One file of the reference was written.
    Written(PathBuf, Change),
    /// Another case wants other content, so whatever was written is undone.
    Disputed,
    /// The write of a tree had deleted this file, which is needed, so it is back.
    PutBack(PathBuf),
    /// It differs, and these edits wait for review.
    Proposed(Vec<Edit>),
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Change {
    Created,
    Updated,
    Removed,
}

/// A change to one file, not yet made.
#[doc(hidden)]
#[derive(Clone, Debug, PartialEq)]
pub struct Edit {
    pub file: PathBuf,
    /// The fingerprint of the content that the test saw, if there was a file.
    pub old: Option<String>,
    /// A file that holds the new content, named by its fingerprint. `None` removes the file.
    pub new: Option<PathBuf>,
    /// The difference, in colour.
    pub diff: String,
}

/// This file was read as an actual value.
pub(crate) struct Input {
    pub(crate) file: PathBuf,
}

/// One of the case's causes is a mismatch that did not stop it.
pub(crate) struct WentOn;

json_struct!(Use { folder, template, path, kind, outcome });
json_enum!(Outcome { Matched, Differed, Written(file, change), Disputed, PutBack(file), Proposed(edits) });
json_enum!(Change { Created, Updated, Removed });
json_struct!(Edit { file, old, new, diff });
json_struct!(Input { file });
json_struct!(WentOn);

impl Attachment for Use {
    const NAME: &'static str = "Reference";
}

impl Attachment for Input {
    const NAME: &'static str = "ActualFile";
}

impl Attachment for WentOn {
    const NAME: &'static str = "WentOn";
}
