//! Reads flags, variables and `crosscheck.toml` once, into checked settings for each stage.

pub(crate) mod cargo_config;
pub(crate) mod cfg;
pub(crate) mod child;
pub(crate) mod config;
pub(crate) mod duration;
pub(crate) mod error;
pub(crate) mod feature;
pub(crate) mod file_pattern;
pub(crate) mod filter;
pub(crate) mod flags;
pub(crate) mod libtest;
pub(crate) mod manifest;
pub(crate) mod marker;
mod members;
mod notices;
pub(crate) mod package;
pub(crate) mod read;
pub(crate) mod requirement;
pub(crate) mod rerun;
pub(crate) mod run;
pub(crate) mod salts;
pub(crate) mod scratch;
pub(crate) mod sources;
pub(crate) mod stages;
pub(crate) mod style;
pub(crate) mod toml_value;
pub(crate) mod values;
