//! References: files that hold what a test's output should be.
//!
//! A verb wraps its value as an `actual`, which knows how to `compare` itself with a file's content.
//! `check` finds the file, and fails or writes. `summary` reads the cases' attachments at the end of the run.

mod actual;
mod arrays;
mod builder;
mod charset;
mod check;
mod error;
mod failure;
mod files;
mod finding;
mod fixture;
mod kept;
mod letter_case;
mod margin;
pub(crate) mod name;
mod named;
mod neighbours;
mod options;
pub(crate) mod oracle;
pub mod review;
pub(crate) mod settings;
mod summary;
mod table_rules;
pub(crate) mod usage;
mod verbs;
mod write_lock;

use self::summary::Summary;
use crate::addon::{Addon, Planned};
use crate::report::reporter::Reporter;
use crate::support::error::Result;

pub use self::fixture::{Refs, refs};
pub(crate) use self::settings::References;

impl Addon for References {
    fn notices(&self) -> Vec<String> {
        Vec::from_iter(self.notice.clone())
    }

    fn reporter(&'static self, run: Planned) -> Result<Option<Box<dyn Reporter>>> {
        Ok(Summary::new(self, run).map(|summary| Box::new(summary) as Box<dyn Reporter>))
    }
}
