//! Tables, data constraints and regex inference. Nothing here knows of tests.
//!
//! - A [`Table`] is made from [`Column`]s or serde rows, or read by [`csv::Reader`].
//! - A [`Comparison`] gives the [`Difference`] between two tables.
//! - [`constraints`] are discovered from, and checked against, any [`source`].
//! - [`rexpy`] infers regexes from examples.
//!
//! ```
//! use crosscheck_data::{Comparison, Table, constraints};
//!
//! let monday = Table::from_csv("town,rain\nOban,1.5\nMull,4.0\n")?;
//! let tuesday = Table::from_csv("town,rain\nOban,2.0\nMull,3.5\n")?;
//!
//! // The values differ, but stay within what Monday's showed.
//! assert!(Comparison::new().difference(&tuesday, &monday).is_some());
//! assert!(constraints::verify(&tuesday, &constraints::discover(&monday)?)?.passed());
//! # Ok::<(), crosscheck_data::Error>(())
//! ```

#![cfg_attr(docsrs, feature(doc_cfg))]
#![warn(missing_debug_implementations)]
#[cfg(feature = "arrow")]
mod arrow;
mod batch;
mod compare;
pub mod constraints;
pub mod csv;
pub mod database;
mod encoding;
mod error;
mod format;
mod parallel;
pub mod rexpy;
pub mod source;
mod storage;
mod table;
mod value;
mod wording;

pub use compare::{Columns, Comparison, Difference, Retyped, RowDifference};
pub use encoding::{Encoding, EncodingError};
pub use error::{Error, ErrorKind, Result};
pub use format::Format;
pub use table::{Column, Row, Table};
pub use value::{Timestamp, Type, Value};

/// What the harness and `cargo crosscheck` share with this crate. Not a public interface.
#[doc(hidden)]
pub mod __private {
    pub use crate::compare::streamed::{Streamed, stream};
    pub use crate::constraints::spelling::misspellings;
    pub use crate::csv::title::Title;
    pub use crate::source::traits::load;
    pub use crate::table::column::NULLS;

    pub mod encoding {
        pub use crate::encoding::{Decoded, Encoding, decode};
    }
}
