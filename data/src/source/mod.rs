//! Where records come from: a [`Table`](crate::Table), a [`File`], or anything else that implements [`Source`].

mod file;
mod question;
mod traits;

pub use file::File;
pub use question::{Duplicates, Offenders, Relation, Request, Rule, Summary};
pub use traits::Source;

pub use crate::batch::Batch;
