//! What can go wrong, and the wording of each.

use std::error::Error as StdError;
use std::{fmt, io};

use crate::encoding::EncodingError;
use crate::wording::{count, list, shown};

/// What went wrong. `Display` says it without the file and line.
#[derive(Debug)]
#[non_exhaustive]
pub enum ErrorKind {
    /// Reading or writing failed.
    Io(io::Error),
    /// Bytes are not text in their encoding, or text cannot be stored in it.
    Encoding(EncodingError),
    /// The code for an input was left out of the build.
    #[non_exhaustive]
    MissingFeature {
        /// The cargo feature of this crate that adds it.
        feature: &'static str,
        /// Such as `Parquet files`.
        needed_by: String,
    },
    /// The file is of a kind that cannot be read as a table.
    #[non_exhaustive]
    NotATable {
        /// What it is, such as `an Excel workbook`.
        found: &'static str,
    },
    /// A row of a CSV file has too few cells or too many.
    #[non_exhaustive]
    RowLength {
        /// The number of its cells.
        cells: usize,
        /// The number of names in the header.
        names: usize,
        /// The start of its text.
        text: String,
        /// Whether it is refused only because the file ends in it, with no line end.
        is_cut_off: bool,
    },
    /// Two columns have this name.
    RepeatedName(String),
    /// A field was asked for that the data lacks.
    #[non_exhaustive]
    NoSuchField {
        /// The name that was given.
        name: String,
        /// The names that the data has.
        fields: Vec<String>,
    },
    /// An entry of a `.tdda` file has a value that makes no sense.
    #[non_exhaustive]
    InvalidConstraint {
        /// The part of the file, such as `field "price"` or `dataset`.
        place: String,
        /// The entry's key.
        key: String,
        /// What is wrong with its value.
        cause: String,
    },
    /// The input passes one of the limits that keep memory bounded.
    #[non_exhaustive]
    TooLarge {
        /// What is too large, such as `the header`.
        what: &'static str,
        /// The limit.
        most: usize,
        /// What the limit counts, such as `MiB` or `columns`.
        unit: &'static str,
    },
    /// A database server cannot be reached, or refuses the login.
    #[non_exhaustive]
    CannotConnect {
        /// The host or socket, without any password.
        host: String,
        /// The port, unless `host` is a socket or a whole address.
        port: Option<u16>,
        /// Why.
        cause: String,
    },
    /// Any other cause: a message, or the error of a driver, a decoder or a [`Source`](crate::source::Source).
    Other(Box<dyn StdError + Send + Sync>),
}

impl fmt::Display for ErrorKind {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            ErrorKind::Io(cause) => cause.fmt(f),
            ErrorKind::Encoding(cause) => cause.fmt(f),
            ErrorKind::MissingFeature { feature, needed_by } => {
                write!(f, "{needed_by} need the cargo feature `{feature}`")
            }
            ErrorKind::NotATable { found } => write!(f, "this is not CSV that can be read: it is {found}"),
            ErrorKind::RowLength { cells, names, text, is_cut_off } => {
                write!(f, "this row has {}, but the header names {names}: {text}", count(cells, "cell"))?;
                f.write_str(if *is_cut_off { " (it has no line end: is the file cut off?)" } else { "" })
            }
            ErrorKind::RepeatedName(name) => write!(f, "two columns are named \"{}\"", shown(name, 80)),
            ErrorKind::NoSuchField { name, fields } => {
                write!(f, "there is no field {name:?} to write; there are {}", list(fields))
            }
            ErrorKind::InvalidConstraint { place, key, cause } => write!(f, "{place}, {key}: {cause}"),
            ErrorKind::TooLarge { what, most, unit } => write!(f, "{what} has more than {most} {unit}"),
            ErrorKind::CannotConnect { host, port: Some(port), cause } => {
                write!(f, "cannot connect to {host}, port {port}: {cause}")
            }
            ErrorKind::CannotConnect { host, port: None, cause } => {
                write!(f, "cannot connect to {host}: {cause}")
            }
            ErrorKind::Other(cause) => cause.fmt(f),
        }
    }
}
