//! Cuts a list of tokens into items.

use std::ops::Range;

use proc_macro2::{Delimiter, Spacing, TokenTree};

use super::attribute::Attribute;
use super::tokens::{group, inside, is, starts_with, visit};

pub(crate) struct Item<'a> {
    pub(crate) attributes: Vec<Attribute>,
    /// What follows the attributes. Never empty.
    tokens: &'a [TokenTree],
}

impl Item<'_> {
    /// The offset of its first attribute that is not a doc comment, or else of its first word.
    pub(crate) fn start(&self) -> usize {
        let first = self.attributes.iter().find(|attribute| attribute.name() != "doc");
        first.map_or(self.tokens[0].span().byte_range().start, |attribute| attribute.range.start)
    }

    /// What follows its attributes.
    pub(crate) fn range(&self) -> Range<usize> {
        self.tokens[0].span().byte_range().start..self.tokens[self.tokens.len() - 1].span().byte_range().end
    }

    /// The [`Item::body_start`] of each function of this name within it, at any depth.
    pub(crate) fn bodies_of(&self, function: &str) -> Vec<usize> {
        let mut found = Vec::new();
        visit(self.tokens, &mut |rest| {
            if starts_with(rest, &["fn", function]) {
                found.extend(Item { attributes: Vec::new(), tokens: &rest[..length(rest)] }.body_start());
            }
        });
        found
    }

    /// Whether these tokens follow one another, outside any brackets.
    pub(crate) fn holds(&self, words: &[&str]) -> bool {
        (0..self.tokens.len()).any(|at| starts_with(&self.tokens[at..], words))
    }

    /// The offset after its opening brace and any inner attributes.
    pub(crate) fn body_start(&self) -> Option<usize> {
        let body = group(self.tokens.last()?, Delimiter::Brace)?;
        let last = Attribute::leading(&inside(body), true).0.pop();
        Some(last.map_or(body.span().byte_range().start + 1, |attribute| attribute.range.end))
    }
}

pub(super) fn split(mut tokens: &[TokenTree]) -> Vec<Item<'_>> {
    let mut items = Vec::new();
    loop {
        let (attributes, rest) = Attribute::leading(tokens, false);
        if rest.is_empty() {
            return items;
        }
        let (own, later) = rest.split_at(length(rest));
        items.push(Item { attributes, tokens: own });
        tokens = later;
    }
}

/// An item ends at a semicolon, or at braces that are not part of a value, an import or generics.
fn length(tokens: &[TokenTree]) -> usize {
    let (mut angles, mut to_semicolon) = (0_usize, false);
    for (index, token) in tokens.iter().enumerate() {
        let after_dash = index > 0
            && matches!(&tokens[index - 1], TokenTree::Punct(last) if last.as_char() == '-' && last.spacing() == Spacing::Joint);
        if is(token, ";") || (angles == 0 && !to_semicolon && group(token, Delimiter::Brace).is_some()) {
            return index + 1;
        } else if is(token, "<") {
            angles += 1;
        } else if is(token, ">") && !after_dash {
            angles = angles.saturating_sub(1);
        } else if angles == 0 && (is(token, "=") || (is(token, "use") && index <= 2)) {
            to_semicolon = true;
        }
    }
    tokens.len()
}

#[cfg(test)]
mod tests {
    use std::path::Path;

    use proptest::prelude::*;

    use crate::source::Source;

    const ITEMS: [&str; 12] = [
        "pub(crate) use a::{b, c};",
        "const A: S = S { a: 1 };",
        "static B: bool = if 1 < 2 { true } else { false };",
        "const fn é() -> impl Fn() -> u8 { || 1 }",
        "impl<const N: usize> T for S<{ N }> where F: Fn() -> u8 {}",
        "fn f() -> impl Iterator<Item = u8> + use<> { loop {} }",
        "struct P(u8);",
        "#[test] #[ignore] fn async() { try!(x); }",
        "macro_rules! m { () => {}; }",
        "m!(a; b);",
        "extern \"C\" { fn g(); }",
        "type T<A = u8> = S<{ 1 }>;",
    ];

    proptest! {
        #![proptest_config(test_support::seeded(200))]

        #[test]
        fn items_are_found_where_they_were_put(
            head in prop::sample::select(&["", "\u{feff}", "#!/bin/run\n", "//! é\n#![no_std]\n"][..]),
            items in prop::collection::vec(prop::sample::select(&ITEMS[..]), 0..8),
        ) {
            let (mut text, mut starts) = (head.to_owned(), Vec::new());
            for item in items {
                text += "/// é }\r\n";
                starts.push(text.len());
                text += item;
            }
            let source = Source::parse(Path::new("a.rs"), text).unwrap();
            prop_assert_eq!(source.items().iter().map(|item| item.start()).collect::<Vec<_>>(), starts);
        }
    }
}
