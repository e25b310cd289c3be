//! Paths into a JSON document: how they are printed, and the patterns that `ignore_path` and `ignore_order` take.

use std::fmt::Write;

use crosscheck_common::json::{quoted, split_string};

use super::error::JsonError;

/// One step of a path.
#[derive(Clone, Copy, Debug)]
pub(super) enum Key<'a> {
    Name(&'a str),
    Index(usize),
}

/// The path as JSONPath writes it. `ignore_path` takes it back.
pub(super) fn display(path: &[Key<'_>]) -> String {
    let mut text = String::from("$");
    for key in path {
        let _ = match key {
            Key::Index(index) => write!(text, "[{index}]"),
            Key::Name(name) if !name.is_empty() && name.chars().all(is_plain) => write!(text, ".{name}"),
            Key::Name(name) => write!(text, "[{}]", quoted(name)),
        };
    }
    text
}

fn is_plain(c: char) -> bool {
    c.is_alphanumeric() || matches!(c, '_' | '-')
}

/// A path in which `*` stands for any one step, and `..` for any number of steps.
#[derive(Clone, Debug)]
pub(crate) struct PathPattern(Vec<Part>);

#[derive(Clone, Debug)]
enum Part {
    Name(String),
    Index(usize),
    Any,
    AnyDepth,
}

impl PathPattern {
    pub(crate) fn parse(source: &str) -> Result<PathPattern, JsonError> {
        let invalid = |rest: &str| JsonError::Path { path: source.to_owned(), rest: rest.to_owned() };
        let dotted =
            if source.starts_with(['$', '.', '[']) { source.to_owned() } else { format!(".{source}") };
        let mut rest = dotted.strip_prefix('$').unwrap_or(&dotted);
        let mut parts = Vec::new();
        while !rest.is_empty() {
            if rest.starts_with("..") {
                parts.push(Part::AnyDepth);
                rest = &rest[if rest.starts_with("..[") { 2 } else { 1 }..];
            }
            let (part, after) = part(rest).ok_or_else(|| invalid(rest.trim_start_matches('.')))?;
            parts.push(part);
            rest = after;
        }
        Ok(PathPattern(parts))
    }

    /// Whether it is `$`, the whole document.
    pub(crate) fn is_root(&self) -> bool {
        self.0.is_empty()
    }

    pub(super) fn matches(&self, path: &[Key<'_>]) -> bool {
        matches(&self.0, path)
    }
}

/// The first part of `text`, and what follows it.
fn part(text: &str) -> Option<(Part, &str)> {
    if let Some(rest) = text.strip_prefix(".*").or(text.strip_prefix("[*]")) {
        return Some((Part::Any, rest));
    }
    if let Some(rest) = text.strip_prefix('.') {
        let (name, rest) = rest.split_at(rest.find(|c| !is_plain(c)).unwrap_or(rest.len()));
        return (!name.is_empty()).then(|| (Part::Name(name.into()), rest));
    }
    let inside = text.strip_prefix('[')?;
    if inside.starts_with('"') {
        let (name, rest) = split_string(inside)?;
        return Some((Part::Name(name), rest.strip_prefix(']')?));
    }
    let (index, rest) = inside.split_once(']')?;
    Some((Part::Index(index.parse().ok()?), rest))
}

fn matches(parts: &[Part], path: &[Key<'_>]) -> bool {
    let Some((part, rest)) = parts.split_first() else { return path.is_empty() };
    let fits = match (part, path.first()) {
        (Part::AnyDepth, _) => return (0..path.len()).any(|skipped| matches(rest, &path[skipped..])),
        (Part::Any, Some(_)) => true,
        (Part::Name(wanted), Some(Key::Name(name))) => wanted == name,
        (Part::Index(wanted), Some(Key::Index(index))) => wanted == index,
        _ => false,
    };
    fits && matches(rest, &path[1..])
}
