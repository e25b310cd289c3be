//! Parquet and Feather files, or the error that this build cannot read them.
#![cfg_attr(not(any(feature = "feather", feature = "parquet")), allow(unused_variables))]

use std::fs::File;

#[cfg(any(feature = "feather", feature = "parquet"))]
use crate::arrow::files::{self, Content};
use crate::batch::Batch;
use crate::error::Result;
use crate::format::Format;
use crate::parallel::Each;

/// The fields, and the hidden ones.
pub(super) fn fields(file: &File, format: Format) -> Result<(Vec<String>, Vec<String>)> {
    #[cfg(any(feature = "feather", feature = "parquet"))]
    return files::fields(format, Content::File(file));
    #[cfg(not(any(feature = "feather", feature = "parquet")))]
    Err(format.not_built())
}

pub(super) fn scan(file: &File, format: Format, fields: &[&str], each: Each<'_, Batch>) -> Result<()> {
    #[cfg(any(feature = "feather", feature = "parquet"))]
    return files::scan(format, Content::File(file), fields, each);
    #[cfg(not(any(feature = "feather", feature = "parquet")))]
    Err(format.not_built())
}
