//! Tells from the text which tests bear a marker.

use proc_macro2::TokenTree;

use super::file::Source;
use super::modules::Crate;
use super::tokens::{inside, is, starts_with, visit};

impl Source {
    /// Whether `marks(…)` or `marks!(…)` names this marker anywhere.
    pub(crate) fn has_marker(&self, marker: &str) -> bool {
        has_marker(&self.tokens, marker)
    }
}

impl Crate {
    /// Whether one of its files has a test that bears none of these markers.
    pub(crate) fn has_test_without(&self, file: &Source, markers: &[&str]) -> bool {
        file.tests().iter().any(|test| {
            !markers.iter().any(|marker| {
                has_marker(&test.tokens, marker) || self.is_in_marked_module(file, test.range.start, marker)
            })
        })
    }

    fn is_in_marked_module(&self, file: &Source, offset: usize, marker: &str) -> bool {
        let mut found = false;
        file.visit(&mut |rest| {
            found |= starts_with(rest, &["marks", "!"])
                && names(rest, marker)
                && file.scope(rest[0].span().byte_range().start).contains(&offset);
        });
        found
            || self.parent(file).is_some_and(|(file, offset)| self.is_in_marked_module(file, offset, marker))
    }
}

fn has_marker(tokens: &[TokenTree], marker: &str) -> bool {
    let mut found = false;
    visit(tokens, &mut |rest| found |= starts_with(rest, &["marks"]) && names(rest, marker));
    found
}

/// Whether the list after `marks` or `marks!` has this marker.
fn names(call: &[TokenTree], marker: &str) -> bool {
    let list = call[1..].iter().find(|token| !is(token, "!"));
    matches!(list, Some(TokenTree::Group(list)) if inside(list).iter().any(|token| is(token, marker)))
}
