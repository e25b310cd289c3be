//! Discovering constraints from data, verifying data against them, and detecting the records that break them.
//!
//! Constraints are saved as `.tdda` files, in the format of the Python library tdda.
//!
//! ```
//! use crosscheck_data::{Table, constraints};
//!
//! let known = Table::from_csv("town,rain\nOban,1.5\nMull,4.0\n")?;
//! let rules = constraints::discover(&known)?;
//!
//! let new = Table::from_csv("town,rain\nSkye,2.0\nIona,9.5\n")?;
//! assert_eq!(constraints::verify(&new, &rules)?.failures(), 1);
//! assert_eq!(constraints::detect(&new, &rules)?.to_csv(), "town,rain,rain_max_ok,n_failures\nIona,9.5,false,1\n");
//! # Ok::<(), crosscheck_data::Error>(())
//! ```

// Fields are summarized first (`survey`, with `reading` and `seen`). That is all that discovery needs, and it
// settles most constraints (`plan`). Cells are looked at (`judge`) only for the rest, and to place blame.
mod conventions;
mod dataset;
mod detect;
mod discover;
mod json;
mod judge;
mod keys;
mod model;
mod plan;
mod reading;
mod report;
pub(crate) mod rex;
mod saving;
mod seen;
pub(crate) mod spelling;
mod stray;
mod survey;
mod suspect;
mod tdda;
mod verifier;
mod verify;

pub use detect::{Detection, Detector};
pub use discover::Discoverer;
pub use model::{Constraint, Constraints, Group, Limit, Precision, Sign};
pub use report::{Check, Verification};
pub use verifier::{TypeChecking, Verifier};

use crate::error::Result;
use crate::source::traits::Source;
use crate::table::Table;
pub use crate::value::layout::DateOrder;

/// The tightest constraints that `source` satisfies. A [`Discoverer`] has options.
pub fn discover(source: impl Source) -> Result<Constraints> {
    Discoverer::new().discover(source)
}

/// Which of `constraints` the records of `source` satisfy. A [`Verifier`] has options.
pub fn verify(source: impl Source, constraints: &Constraints) -> Result<Verification> {
    Verifier::new().verify(source, constraints)
}

/// The records of `source` that break `constraints`. A [`Detector`] has options.
pub fn detect(source: impl Source, constraints: &Constraints) -> Result<Table> {
    Detector::new().detect(source, constraints)
}
