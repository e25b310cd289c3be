//! A folder that lasts as long as its case, unless that fails.

use std::borrow::Borrow;
use std::ops::Deref;
use std::path::{Path, PathBuf};
use std::{fs, io};

use super::context::CaseContext;
use super::has_failed::has_failed;
use super::seed;

/// An empty folder for one case, and the type of the `tmp_dir` fixture. It derefs to [`Path`].
///
/// The folder is removed when this is dropped. That of a case that has failed is kept until the case next runs.
#[derive(Debug)]
pub struct TmpDir(PathBuf);

impl TmpDir {
    pub(crate) fn of_case(context: &CaseContext) -> TmpDir {
        TmpDir::among(context, names(context.id(), context.salt()))
    }

    /// A further folder, for an add-on's own use. It is never kept.
    #[cfg(feature = "console")]
    pub(crate) fn extra(context: &CaseContext) -> TmpDir {
        TmpDir::among(context, names(context.id(), context.salt()).map(|name| name + "x"))
    }

    /// Takes the first of the names that is free.
    fn among(context: &CaseContext, names: impl Iterator<Item = String>) -> TmpDir {
        let made = context.settings().run.scratch.create().and_then(|scratch| {
            let mut tried =
                names.map(|name| scratch.join(name)).map(|path| fs::create_dir(&path).map(|()| path));
            tried
                .find(|made| !made.as_ref().is_err_and(|error| error.kind() == io::ErrorKind::AlreadyExists))
                .expect("the names have no end")
        });
        TmpDir(made.unwrap_or_else(|error| panic!("cannot make a temporary folder: {error}")))
    }
}

/// The names that a case's folder may have, by which the run finds it even after a crash. They are short, since
/// the path of a socket in it must be.
pub(crate) fn names(id: &str, salt: &str) -> impl Iterator<Item = String> + use<> {
    let hash = seed::derive("tmp_dir", salt, id) >> 24;
    (0_u64..).map(move |number| format!("{hash:010x}-{number}"))
}

impl Deref for TmpDir {
    type Target = Path;

    fn deref(&self) -> &Path {
        &self.0
    }
}

impl AsRef<Path> for TmpDir {
    fn as_ref(&self) -> &Path {
        self
    }
}

impl Borrow<Path> for TmpDir {
    fn borrow(&self) -> &Path {
        self
    }
}

impl Drop for TmpDir {
    fn drop(&mut self) {
        // What is left here and not kept goes at the end of the run.
        if !has_failed() {
            // The test may have removed it already.
            let _ = crate::support::folder::remove(&self.0);
        }
    }
}
