//! A JSON document whose values still know their own text, so that a rewrite can keep it.
//!
//! Numbers stay as written: none is rounded on the way in, whatever features `serde_json` was built with.

use std::borrow::Cow;
use std::fmt;

use serde::de::{Deserialize, Deserializer, MapAccess, Visitor};
use serde_json::value::RawValue;

use super::path::Key;
use crate::mismatch::difference::{clip, visible};

/// The deepest nesting that is compared: the limit of `serde_json` itself.
const MAX_DEPTH: usize = 128;

/// A value.
pub(crate) struct Node<'a> {
    pub(super) text: &'a str,
    pub(super) kind: Kind<'a>,
    /// What an array or object holds, as written.
    pub(super) items: Vec<Item<'a>>,
}

pub(super) enum Kind<'a> {
    /// `null`, `true` or `false`.
    Word,
    Number,
    String(Cow<'a, str>),
    Array,
    /// With the positions of its items, sorted by name.
    Object(Vec<usize>),
}

pub(super) struct Item<'a> {
    /// Empty in an array.
    pub(super) name: Cow<'a, str>,
    /// The name in its quotes. In an array, the empty text just before the value.
    pub(super) name_text: &'a str,
    pub(super) value: Node<'a>,
}

impl<'a> Node<'a> {
    /// Parses a document.
    pub(crate) fn parse(text: &'a str) -> Result<Node<'a>, String> {
        let text = text.strip_prefix('\u{feff}').unwrap_or(text);
        let root: &RawValue = serde_json::from_str(text).map_err(|error| quoted(&error, text))?;
        Node::at(root.get(), 0)
    }

    fn at(text: &'a str, depth: usize) -> Result<Node<'a>, String> {
        if depth > MAX_DEPTH {
            return Err(format!("it is nested more than {MAX_DEPTH} deep"));
        }
        let mut items = Vec::new();
        let kind = match text.as_bytes()[0] {
            b'n' | b't' | b'f' => Kind::Word,
            b'"' => Kind::String(unquote(text)?),
            b'[' => {
                for value in parsed::<Vec<&RawValue>>(text)? {
                    let value = Node::at(value.get(), depth + 1)?;
                    items.push(Item { name: "".into(), name_text: &value.text[..0], value });
                }
                Kind::Array
            }
            b'{' => {
                for (name, value) in parsed::<Members<'_>>(text)?.0 {
                    let value = Node::at(value.get(), depth + 1)?;
                    items.push(Item { name: unquote(name.get())?, name_text: name.get(), value });
                }
                let mut order: Vec<usize> = (0..items.len()).collect();
                order.sort_unstable_by_key(|&at| &items[at].name);
                // Letting one of the two win would hide a difference in the other.
                if let Some(pair) = order.windows(2).find(|pair| items[pair[0]].name == items[pair[1]].name) {
                    return Err(format!("an object has the key {} twice", items[pair[0]].name_text));
                }
                Kind::Object(order)
            }
            _ => Kind::Number,
        };
        Ok(Node { text, kind, items })
    }

    pub(super) fn is_same_container(&self, other: &Node<'_>) -> bool {
        matches!((&self.kind, &other.kind), (Kind::Array, Kind::Array) | (Kind::Object(_), Kind::Object(_)))
    }

    pub(super) fn key(&self, item: usize) -> Key<'_> {
        match self.kind {
            Kind::Object(_) => Key::Name(&self.items[item].name),
            _ => Key::Index(item),
        }
    }

    /// The position of an object's item.
    pub(super) fn find(&self, name: &str) -> Option<usize> {
        let Kind::Object(order) = &self.kind else { return None };
        order.binary_search_by_key(&name, |&at| &self.items[at].name).ok().map(|found| order[found])
    }

    /// The positions of the items: an object's by name, an array's in order.
    pub(super) fn sorted(&self) -> impl Iterator<Item = usize> {
        (0..self.items.len()).map(|at| if let Kind::Object(order) = &self.kind { order[at] } else { at })
    }
}

fn parsed<'a, T: Deserialize<'a>>(text: &'a str) -> Result<T, String> {
    serde_json::from_str(text).map_err(|error| error.to_string())
}

/// The error, with the text around its place.
fn quoted(error: &serde_json::Error, text: &str) -> String {
    const MARGIN: usize = 30;
    let line = text.split('\n').nth(error.line().saturating_sub(1)).unwrap_or_default();
    let start = line.floor_char_boundary(error.column().saturating_sub(MARGIN));
    match clip(&line[start..], 2 * MARGIN, 0).trim() {
        "" => error.to_string(),
        near => format!("{error}: {}", visible(near)),
    }
}

fn unquote(text: &str) -> Result<Cow<'_, str>, String> {
    if text.contains('\\') {
        parsed::<String>(text).map(Cow::Owned)
    } else {
        Ok(text[1..text.len() - 1].into())
    }
}

/// An object's members as written, repeated names included.
struct Members<'a>(Vec<(&'a RawValue, &'a RawValue)>);

impl<'a> Deserialize<'a> for Members<'a> {
    fn deserialize<D: Deserializer<'a>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_map(Members(Vec::new()))
    }
}

impl<'a> Visitor<'a> for Members<'a> {
    type Value = Self;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("an object")
    }

    fn visit_map<A: MapAccess<'a>>(mut self, mut map: A) -> Result<Self, A::Error> {
        while let Some(member) = map.next_entry()? {
            self.0.push(member);
        }
        Ok(self)
    }
}
