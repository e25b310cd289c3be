//! The one error type: a cause, and the place where it was met.

use std::error::Error as StdError;
use std::path::{Path, PathBuf};
use std::{fmt, io};

/// A result whose error is [`Error`].
pub type Result<T, E = Error> = std::result::Result<T, E>;

/// Input that cannot be read, or output that cannot be written.
#[derive(Debug)]
pub struct Error(Box<Inner>);

#[derive(Debug)]
struct Inner {
    cause: Box<dyn StdError + Send + Sync>,
    path: Option<PathBuf>,
    line: Option<u64>,
}

impl Error {
    /// An error from a message or from another error.
    pub fn new(cause: impl Into<Box<dyn StdError + Send + Sync>>) -> Error {
        Error(Box::new(Inner { cause: cause.into(), path: None, line: None }))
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
        self.0.cause.downcast_ref()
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
        self.0.cause.fmt(f)
    }
}

impl StdError for Error {
    // `Display` has told the cause itself.
    fn source(&self) -> Option<&(dyn StdError + 'static)> {
        self.0.cause.source()
    }
}

impl From<io::Error> for Error {
    fn from(error: io::Error) -> Error {
        Error::new(error)
    }
}

impl From<crate::encoding::EncodingError> for Error {
    fn from(error: crate::encoding::EncodingError) -> Error {
        Error::new(error)
    }
}

/// The cause of an error when the code for an input was left out of the build.
#[derive(Debug)]
pub(crate) struct MissingFeature {
    pub(crate) feature: &'static str,
    /// Such as `Parquet files`.
    pub(crate) needed_by: String,
}

impl fmt::Display for MissingFeature {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} need the cargo feature `{}`", self.needed_by, self.feature)
    }
}

impl StdError for MissingFeature {}

/// The cargo feature of this crate whose absence caused `error`, if that is its cause.
pub fn missing_feature(error: &Error) -> Option<&'static str> {
    error.0.cause.downcast_ref::<MissingFeature>().map(|missing| missing.feature)
}
