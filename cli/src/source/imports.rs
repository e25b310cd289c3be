//! The names that `use` declarations bring in.

use std::ops::Range;

use proc_macro2::{Delimiter, TokenTree};

use super::file::Source;
use super::tokens::{group, inside, is};

pub(crate) struct Import {
    /// Such as `tokio::test` or `std::io::*`, without a leading `::`.
    pub(crate) path: String,
    /// What it is called here.
    pub(crate) name: String,
    /// Its own part of the declaration, with any comma that follows.
    pub(crate) range: Range<usize>,
    /// Whether it stands in braces, where others may stand too.
    pub(crate) is_listed: bool,
}

impl Source {
    /// Every import at any depth.
    pub(crate) fn imports(&self) -> Vec<Import> {
        let mut found = Vec::new();
        self.visit(&mut |rest| {
            if is(&rest[0], "use") && !rest.get(1).is_some_and(|next| is(next, "<")) {
                let end = rest.iter().position(|token| is(token, ";")).unwrap_or(rest.len());
                flatten(&rest[1..end], None, &mut found);
            }
        });
        found
    }

    /// Whether the block or module of this import holds an offset.
    pub(crate) fn reaches(&self, import: &Import, offset: usize) -> bool {
        let mut keyword = 0;
        self.visit(&mut |rest| {
            let start = rest[0].span().byte_range().start;
            if is(&rest[0], "use") && start < import.range.start {
                keyword = start;
            }
        });
        self.scope(keyword).contains(&offset)
    }
}

/// `prefix` is the path before the braces that `tree` stands in.
fn flatten(tree: &[TokenTree], prefix: Option<&str>, found: &mut Vec<Import>) {
    let (Some(first), Some(last)) = (tree.first(), tree.last()) else { return };
    let mut parts = tree.split(|token| is(token, "as"));
    let own = parts.next().unwrap_or_default();
    let words = own.iter().take_while(|token| !is(token, ",") && !matches!(token, TokenTree::Group(_)));
    let path = prefix.unwrap_or_default().to_owned() + &words.map(TokenTree::to_string).collect::<String>();
    if let Some(list) = own.iter().find_map(|token| group(token, Delimiter::Brace)) {
        for tree in inside(list).split_inclusive(|token| is(token, ",")) {
            flatten(tree, Some(&path), found);
        }
        return;
    }
    let path = path.trim_start_matches(':').trim_end_matches("::self").to_owned();
    let alias = parts.next().and_then(<[_]>::first).map(TokenTree::to_string);
    found.push(Import {
        name: alias.unwrap_or_else(|| path.rsplit("::").next().unwrap_or_default().to_owned()),
        path,
        range: first.span().byte_range().start..last.span().byte_range().end,
        is_listed: prefix.is_some(),
    });
}

#[cfg(test)]
mod tests {
    use std::path::Path;

    use super::*;

    #[test]
    fn a_declaration_is_taken_apart() {
        let text = "use ::a::b as c; fn f() -> impl S + use<> { use d::{self, e::{f as g, *}, h}; }";
        let source = Source::parse(Path::new("a.rs"), text.to_owned()).unwrap();
        let imports = source.imports();
        let found: Vec<_> =
            imports.iter().map(|one| (&*one.path, &*one.name, &text[one.range.clone()])).collect();
        assert_eq!(
            found,
            [
                ("a::b", "c", "::a::b as c"),
                ("d", "d", "self,"),
                ("d::e::f", "g", "f as g,"),
                ("d::e::*", "*", "*"),
                ("d::h", "h", "h")
            ]
        );
        assert_eq!([source.reaches(&imports[0], 20), source.reaches(&imports[2], 20)], [true, false]);
    }
}
