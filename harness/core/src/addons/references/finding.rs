//! What a check finds: where a reference is, and how each of its files differs.

use std::path::{Path, PathBuf};
use std::rc::Rc;

use super::actual::value::Actual;
use super::error::{ReferenceError, unreadable};
use super::files;
use super::usage::Change;
use crate::protocol::difference::Difference;
use crate::support::error::{Error, Result};

/// One file that is not as it should be.
pub(super) struct Finding<'a> {
    pub(super) file: PathBuf,
    /// `None` if the file should not be there.
    pub(super) actual: Option<Rc<dyn Actual + 'a>>,
    /// `None` if the file is missing.
    pub(super) old: Option<Vec<u8>>,
    pub(super) difference: Difference,
    /// The difference is that the reference's content makes no sense.
    is_unreadable: bool,
    /// The actual file, if neither it nor the reference was read: the finding can be told, but not mended.
    pub(super) unread: Option<PathBuf>,
}

/// Compares a value with the reference at a site.
pub(super) type Examine<'e, 'a> = &'e dyn Fn(&Site<'_>) -> Result<Vec<Finding<'a>>>;

impl<'a> Finding<'a> {
    /// Compares `actual` with the reference `file`.
    pub(super) fn of(file: &Path, actual: Rc<dyn Actual + 'a>) -> Result<Option<Finding<'a>>> {
        let old = files::read(file).map_err(|error| unreadable("the reference", file, error))?;
        let Some(expected) = &old else { return Ok(Some(Finding::only_in_actual(file, actual))) };
        // Content that makes no sense, as after a bad merge, can be rewritten like any other.
        let as_difference =
            |cause| Some(Difference::saying(format!("the reference cannot be read: {cause}")));
        let compared = actual.compare(file, expected);
        let (is_unreadable, difference) = (compared.is_err(), compared.unwrap_or_else(as_difference));
        Ok(difference.map(|difference| Finding {
            file: file.into(),
            actual: Some(actual),
            old,
            difference,
            is_unreadable,
            unread: None,
        }))
    }

    pub(super) fn only_in_actual(file: &Path, actual: Rc<dyn Actual + 'a>) -> Finding<'a> {
        Finding {
            file: file.into(),
            actual: Some(actual),
            old: None,
            difference: Difference::default(),
            is_unreadable: false,
            unread: None,
        }
    }

    pub(super) fn only_in_reference(file: &Path) -> Result<Finding<'a>> {
        let old = files::read(file).map_err(|error| unreadable("the reference", file, error))?;
        Ok(Finding {
            file: file.into(),
            actual: None,
            old,
            difference: Difference::default(),
            is_unreadable: false,
            unread: None,
        })
    }

    pub(super) fn unread(file: &Path, actual: &Path, difference: Difference) -> Finding<'a> {
        Finding {
            file: file.into(),
            actual: None,
            old: None,
            difference,
            is_unreadable: false,
            unread: Some(actual.into()),
        }
    }

    pub(super) fn change(&self) -> Change {
        match (&self.old, &self.actual) {
            _ if self.unread.is_some() => Change::Updated,
            (None, _) => Change::Created,
            (_, None) => Change::Removed,
            _ => Change::Updated,
        }
    }

    /// Whether the reference makes no sense, and yet must be kept.
    pub(super) fn needs_a_person(&self) -> bool {
        let both = self.actual.as_ref().zip(self.old.as_ref());
        both.is_some_and(|(actual, old)| self.is_unreadable && !actual.may_replace(old))
    }

    /// What the file should hold. It is tried first, so that the run after a write passes.
    pub(super) fn mended(&self) -> Result<Option<Vec<u8>>> {
        assert!(self.unread.is_none(), "a run that mends references reads them");
        let Some(actual) = &self.actual else { return Ok(None) };
        let nearest = self.old.as_ref().and_then(|old| actual.rewrite(&self.file, old));
        if let Some(content) =
            nearest.filter(|content| matches!(actual.compare(&self.file, content), Ok(None)))
        {
            return Ok(Some(content));
        }
        if self.old.as_ref().is_some_and(|old| !actual.may_replace(old)) {
            return Err(ReferenceError::WholeReplacement { found: self.difference.summary.clone() }.into());
        }
        let content = actual.content(&self.file)?;
        let left = match actual.compare(&self.file, &content) {
            Ok(None) => return Ok(Some(content.into_owned())),
            Ok(Some(difference)) => difference.summary,
            Err(cause) => vec![cause.to_string()],
        };
        Err(ReferenceError::WouldNotMatch { left }.into())
    }
}

/// Why a verb fails.
pub(super) struct Failure {
    pub(super) message: String,
    /// Whether the case goes on, so that its later references are written or reviewed too.
    pub(super) can_wait: bool,
}

impl Failure {
    pub(super) fn and(self, other: Failure) -> Failure {
        Failure { message: self.message + "\n\n" + &other.message, can_wait: self.can_wait && other.can_wait }
    }
}

impl From<Error> for Failure {
    fn from(error: Error) -> Failure {
        Failure { message: error.to_string(), can_wait: false }
    }
}

/// Where a reference is.
pub(super) struct Site<'a> {
    pub(super) folder: PathBuf,
    /// With its placeholders.
    pub(super) template: &'a str,
    pub(super) name: String,
    pub(super) path: PathBuf,
}

impl Site<'_> {
    /// What each file should hold, unless a link leads one of them out of the folder.
    pub(super) fn mended(&self, findings: &[Finding<'_>], root: &Path) -> Result<Vec<Option<Vec<u8>>>> {
        let folder = files::resolve(&self.folder);
        let mend = |finding: &Finding<'_>| match files::resolve(&finding.file) {
            real if real.starts_with(&folder) => finding.mended(),
            target => Err(ReferenceError::LinkLeadsOut { target }.into()),
        };
        let refused =
            |file: &Path, cause| ReferenceError::CannotWrite { file: files::shown(file, root), cause }.into();
        findings.iter().map(|finding| mend(finding).map_err(|cause| refused(&finding.file, cause))).collect()
    }
}
