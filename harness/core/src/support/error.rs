//! A mistake in flags, configuration or the suite itself, which ends the run with status 2.
//!
//! Each stage lists its own kinds of mistake with [`error_type!`]. [`Error`] adds where the mistake is.

use std::path::{Path, PathBuf};
use std::{error, fmt, io};

pub(crate) type Result<T, E = Error> = std::result::Result<T, E>;

/// Defines an enum of errors. Each variant is followed by its message, as arguments of `format!` that see its fields.
macro_rules! error_type {
    ($(#[$doc:meta])* $visibility:vis enum $name:ident {
        $($(#[$attribute:meta])* $variant:ident $({ $($field:ident: $type:ty),+ })? => ($($message:tt)+),)+
    }) => {
        $(#[$doc])*
        #[derive(Debug)]
        $visibility enum $name {
            $($(#[$attribute])* $variant $({ $($field: $type),+ })?,)+
        }

        impl std::fmt::Display for $name {
            fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
                match self {
                    $($name::$variant $({ $($field),+ })? => write!(f, $($message)+),)+
                }
            }
        }

        impl std::error::Error for $name {}
    };
}
pub(crate) use error_type;

#[derive(Debug)]
pub(crate) struct Error {
    cause: Box<dyn error::Error + Send + Sync>,
    /// The innermost first.
    locations: Vec<Location>,
}

#[derive(Clone, Debug)]
pub(crate) enum Location {
    File(PathBuf),
    Position(Position),
    Flag(&'static str),
    Variable(String),
    Test { path: String, file: &'static str, line: u32 },
}

/// A place in a file of settings. Both numbers start at 1.
#[derive(Clone, Debug)]
pub(crate) struct Position {
    pub(crate) file: PathBuf,
    pub(crate) line: usize,
    pub(crate) column: usize,
}

/// Says where a mistake is.
pub(crate) trait At {
    fn at(self, location: impl Into<Location>) -> Error;
}

impl<E: Into<Error>> At for E {
    fn at(self, location: impl Into<Location>) -> Error {
        let mut error = self.into();
        error.locations.push(location.into());
        error
    }
}

impl<E: error::Error + Send + Sync + 'static> From<E> for Error {
    fn from(cause: E) -> Error {
        Error { cause: Box::new(cause), locations: Vec::new() }
    }
}

impl From<Error> for io::Error {
    fn from(error: Error) -> io::Error {
        io::Error::other(error.to_string())
    }
}

impl From<&Path> for Location {
    fn from(file: &Path) -> Location {
        Location::File(file.to_owned())
    }
}

impl From<Position> for Location {
    fn from(position: Position) -> Location {
        Location::Position(position)
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.locations.iter().rev().try_for_each(|location| write!(f, "{location}: "))?;
        self.cause.fmt(f)
    }
}

impl fmt::Display for Location {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Location::File(file) => file.display().fmt(f),
            Location::Position(position) => position.fmt(f),
            Location::Flag(name) => write!(f, "--{name}"),
            Location::Variable(name) => f.write_str(name),
            Location::Test { path, file, line } => write!(f, "{file}:{line}: test `{path}`"),
        }
    }
}

impl fmt::Display for Position {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}:{}:{}", self.file.display(), self.line, self.column)
    }
}

/// A name that is none of the valid ones. Its message suggests the nearest, or else lists them.
#[derive(Debug)]
pub(crate) struct Unknown {
    what: &'static str,
    name: String,
    valid: Vec<String>,
}

impl Unknown {
    pub(crate) fn new(what: &'static str, name: &str, valid: impl IntoIterator<Item: AsRef<str>>) -> Unknown {
        Unknown {
            what,
            name: name.to_owned(),
            valid: valid.into_iter().map(|it| it.as_ref().to_owned()).collect(),
        }
    }
}

impl fmt::Display for Unknown {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Unknown { what, name, valid } = self;
        write!(f, "unknown {what} `{name}`\n  help: ")?;
        match nearest(name, &Vec::from_iter(valid.iter().map(String::as_str))) {
            Some(nearest) => write!(f, "did you mean `{nearest}`?"),
            None if valid.is_empty() => write!(f, "crosscheck.toml declares no {what}"),
            None => write!(f, "expected one of `{}`", valid.join("`, `")),
        }
    }
}

impl error::Error for Unknown {}

/// The valid name that `name` is most likely a slip for.
pub(crate) fn nearest<'a>(name: &str, valid: &[&'a str]) -> Option<&'a str> {
    let name = name.to_lowercase();
    let distances = valid.iter().map(|valid| (strsim::osa_distance(&name, &valid.to_lowercase()), *valid));
    distances.min().filter(|(distance, _)| *distance <= 1 + name.len() / 4).map(|(_, valid)| valid)
}
