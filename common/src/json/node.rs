//! A parsed document, in which each value keeps its own text.

use std::borrow::Cow;

/// A value.
#[derive(Debug)]
pub struct Node<'a> {
    pub text: &'a str,
    pub kind: Kind<'a>,
    /// What an array or object holds, as written.
    pub items: Vec<Item<'a>>,
}

#[derive(Debug)]
pub enum Kind<'a> {
    /// `null`, `true` or `false`.
    Word,
    Number,
    /// `NaN`, `Infinity` or `-Infinity`.
    NonFinite,
    String(Cow<'a, str>),
    Array,
    /// With the positions of its items, sorted by name.
    Object(Vec<usize>),
}

#[derive(Debug)]
pub struct Item<'a> {
    /// Empty in an array.
    pub name: Cow<'a, str>,
    /// The name in its quotes. In an array, the empty text just before the value.
    pub name_text: &'a str,
    pub value: Node<'a>,
}

impl<'a> Node<'a> {
    /// The value of an object's item.
    pub fn get(&self, name: &str) -> Option<&Node<'a>> {
        let Kind::Object(order) = &self.kind else { return None };
        let found = order.binary_search_by_key(&name, |&at| &self.items[at].name).ok()?;
        Some(&self.items[order[found]].value)
    }

    /// The positions of the items: an object's by name, an array's in order.
    pub fn sorted(&self) -> impl Iterator<Item = usize> {
        (0..self.items.len()).map(|at| if let Kind::Object(order) = &self.kind { order[at] } else { at })
    }
}
