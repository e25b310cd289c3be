//! Where records come from: a [`Table`](crate::Table), a [`File`], or anything else that implements [`Source`].

mod columnar;
mod compressed;
pub(crate) mod file;
mod folder;
#[cfg(feature = "gzip")]
mod gzip;
mod json_lines;
pub(crate) mod question;
mod text;
pub(crate) mod traits;

pub use file::File;
pub use question::{Duplicates, Offenders, Relation, Request, Rule, Summary};
pub use traits::Source;

pub use crate::batch::Batch;
