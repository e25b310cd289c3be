//! Why a reference cannot be checked or written. A difference is not an error, but a `Finding`.

use std::io;
use std::path::{Path, PathBuf};

use crate::support::error::{Error, error_type};

/// What to do about a reference that no write may replace.
pub(super) const BY_HAND: &str = "help: mend the file by hand, or delete it and write it anew";

error_type! {
    pub(super) enum ReferenceError {
        BadName { name: String, cause: Error } => ("the reference name {name:?}: {cause}"),
        Unreadable { what: &'static str, path: PathBuf, cause: Error } => ("cannot read {what} {}: {cause}", path.display()),
        UnknownEncoding { cause: Error } => ("{cause}; name its encoding, as in encoding(\"windows-1252\")"),
        /// A title with a separator in it is taken for the header, and the rows then do not fit.
        BesideTitle { cause: Error, titles: String } => (
            "{cause}\nas far as it can be read, {titles}\nhelp: if it starts with a title, give `skip_rows` to the CSV reader"
        ),
        NotJson { cause: Error } => ("it is not valid JSON: {cause}"),
        NoJsonForm { cause: Error } => ("the value cannot be compared as JSON: {cause}"),
        /// What the user's own `table_reader` said.
        OwnReader { message: String } => ("{message}"),
        OwnReference { actual: PathBuf } => ("{} is its own reference, so this check could never fail", actual.display()),
        HoldsReference { actual: PathBuf } => ("the actual folder {} holds its own reference", actual.display()),
        InsideReference { actual: PathBuf } => ("the actual folder {} is inside its own reference", actual.display()),
        NoArrayName { name: String } => ("the reference name {name:?}: that of an array ends in `.npy`, `.txt` or `.npz/MEMBER`"),
        Ragged { shape: String } => (
            "the array's rows differ in length (shape {shape}), which NumPy's files cannot hold; use `assert_json`"
        ),
        NoArray { file: String, advice: Option<String> } => (
            "the array {file} is missing{}", advice.as_ref().map(|advice| format!("\n{advice}")).unwrap_or_default()
        ),
        Unfit { index: usize, number: String, wanted: &'static str } => ("its element {index} is {number}, which `{wanted}` cannot hold"),
        NoActual => ("there is none"),
        CannotWrite { file: String, cause: Error } => ("cannot write {file}: {cause}"),
        CannotPropose { folder: PathBuf, cause: io::Error } => ("cannot write to {}: {cause}", folder.display()),
        LinkLeadsOut { target: PathBuf } => ("a link leads outside the reference folder, to {}", target.display()),
        WholeReplacement { found: Vec<String> } => ("it would have to be replaced whole\n{}\n{BY_HAND}", found.join("\n")),
        WouldNotMatch { left: Vec<String> } => ("the value would not match what is written for it: {}", left.join("; ")),
        UsedElsewhere { file: String, tree: String, user: String } => (
            "{file} is kept: the actual folder for {tree} lacks it, but {user} uses it\n\
             help: move it out of {tree}, as `assert_dir` compares all that is there; if nothing uses it, delete it"
        ),
        Bookkeeping { cause: io::Error } => ("cannot keep track of the references that this run writes: {cause}"),
    }
}

pub(super) fn unreadable(what: &'static str, path: &Path, cause: impl Into<Error>) -> Error {
    ReferenceError::Unreadable { what, path: path.to_owned(), cause: cause.into() }.into()
}

pub(super) fn bookkeeping(cause: io::Error) -> Error {
    ReferenceError::Bookkeeping { cause }.into()
}
