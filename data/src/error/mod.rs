//! The one error type: a cause, and the place where it was met.

mod kind;

use std::error::Error as StdError;
use std::path::{Path, PathBuf};
use std::{fmt, io};

pub use self::kind::ErrorKind;
use crate::encoding::EncodingError;

/// A result whose error is [`Error`].
pub type Result<T, E = Error> = std::result::Result<T, E>;

/// Input that cannot be read, or output that cannot be written.
///
/// ```
/// use crosscheck_data::{ErrorKind, Table};
///
/// let error = Table::from_csv("town,rain\nOban,1.5\nMull,2.5,wet\n").unwrap_err();
/// assert_eq!(error.line(), Some(3));
/// assert!(matches!(error.kind(), ErrorKind::RowLength { cells: 3, names: 2, .. }));
/// ```
#[derive(Debug)]
pub struct Error(Box<Inner>);

#[derive(Debug)]
struct Inner {
    kind: ErrorKind,
    path: Option<PathBuf>,
    line: Option<u64>,
}

impl Error {
    /// An error from a message or from another error.
    pub fn new(cause: impl Into<Box<dyn StdError + Send + Sync>>) -> Error {
        let kind = match cause.into().downcast() {
            Ok(failure) => ErrorKind::Io(*failure),
            Err(other) => other.downcast().map_or_else(ErrorKind::Other, |it| ErrorKind::Encoding(*it)),
        };
        Error::of(kind)
    }

    pub(crate) fn of(kind: ErrorKind) -> Error {
        Error(Box::new(Inner { kind, path: None, line: None }))
    }

    pub(crate) fn too_large(what: &'static str, most: usize, unit: &'static str) -> Error {
        Error::of(ErrorKind::TooLarge { what, most, unit })
    }

    pub(crate) fn invalid_constraint(place: &str, key: &str, cause: String) -> Error {
        Error::of(ErrorKind::InvalidConstraint { place: place.into(), key: key.into(), cause })
    }

    /// What went wrong.
    pub fn kind(&self) -> &ErrorKind {
        &self.0.kind
    }

    /// Names the file, unless one is named already.
    pub fn in_file(mut self, path: impl AsRef<Path>) -> Error {
        self.0.path.get_or_insert_with(|| path.as_ref().into());
        self
    }

    pub(crate) fn at_line(mut self, line: u64) -> Error {
        self.0.line = Some(line);
        self
    }

    /// The file at fault, if known.
    pub fn path(&self) -> Option<&Path> {
        self.0.path.as_deref()
    }

    /// The line at fault, from 1, if known.
    pub fn line(&self) -> Option<u64> {
        self.0.line
    }

    /// The failure of input or output behind this error, if that is its cause.
    pub fn io(&self) -> Option<&io::Error> {
        if let ErrorKind::Io(failure) = &self.0.kind { Some(failure) } else { None }
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match (&self.0.path, self.0.line) {
            (Some(path), Some(line)) => write!(f, "{}, line {line}: ", path.display())?,
            (Some(path), None) => write!(f, "{}: ", path.display())?,
            (None, Some(line)) => write!(f, "line {line}: ")?,
            (None, None) => {}
        }
        self.0.kind.fmt(f)
    }
}

impl StdError for Error {
    // `Display` has told the cause itself.
    fn source(&self) -> Option<&(dyn StdError + 'static)> {
        match &self.0.kind {
            ErrorKind::Io(cause) => cause.source(),
            ErrorKind::Other(cause) => cause.source(),
            _ => None,
        }
    }
}

impl From<io::Error> for Error {
    fn from(error: io::Error) -> Error {
        Error::new(error)
    }
}

impl From<EncodingError> for Error {
    fn from(error: EncodingError) -> Error {
        Error::new(error)
    }
}
