//! The options that a `Refs` holds.

use std::path::PathBuf;

use crosscheck_data::constraints::Verifier;

use super::charset::Charset;
use super::table_rules::TableRules;
use crate::addons::compare::json::PathPattern;
use crate::addons::compare::text::TextRules;

#[derive(Clone, Default)]
pub(super) struct Options {
    pub(super) kind: Option<String>,
    pub(super) location: Option<PathBuf>,
    pub(super) charset: Charset,
    pub(super) text: TextRules,
    pub(super) ignore_paths: Vec<PathPattern>,
    pub(super) ignore_orders: Vec<PathPattern>,
    pub(super) table: TableRules,
    pub(super) verifier: Verifier,
}
