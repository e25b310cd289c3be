//! What a comparison asks of a parsed document.

use crosscheck_common::json::{Kind, Node};

use super::error::JsonError;
use super::path::Key;
use crate::protocol::difference::{clip, visible};

/// Parses a document. An error quotes the text around its place.
pub(crate) fn parse(text: &str) -> Result<Node<'_>, JsonError> {
    const MARGIN: usize = 30;
    Node::parse(text).map_err(|error| {
        let line = text.split('\n').nth(error.line - 1).unwrap_or_default();
        let near: String = line.chars().skip(error.column.saturating_sub(MARGIN)).take(3 * MARGIN).collect();
        let near = visible(clip(&near, 2 * MARGIN, 0).trim());
        JsonError::Syntax { cause: error.cause.to_string(), line: error.line, column: error.column, near }
    })
}

pub(super) fn are_same_container(one: &Node<'_>, other: &Node<'_>) -> bool {
    matches!((&one.kind, &other.kind), (Kind::Array, Kind::Array) | (Kind::Object(_), Kind::Object(_)))
}

pub(super) fn key<'n>(container: &'n Node<'_>, item: usize) -> Key<'n> {
    match container.kind {
        Kind::Object(_) => Key::Name(&container.items[item].name),
        _ => Key::Index(item),
    }
}

/// The string that stands for a bare `NaN`, `Infinity` or `-Infinity` in standard JSON.
pub(super) fn quoted_name(bare: &str) -> &str {
    match bare {
        "Infinity" => "inf",
        "-Infinity" => "-inf",
        nan => nan,
    }
}
