//! The expressions that have a usual spelling with a type.

use std::ops::Range;

use proc_macro2::{Delimiter, TokenTree};

use crate::source::{Source, group, is, starts_with};

/// An expression that takes its type from its use, and how to write it with a type `T`.
pub(super) struct Hole {
    pub(super) range: Range<usize>,
    pub(super) typed: String,
    /// Whether `T` is the type of its elements, and not its own.
    pub(super) is_list: bool,
}

/// In the order of the text. A hole that is filled is no longer one.
pub(super) fn holes(source: &Source) -> Vec<Hole> {
    let mut holes = Vec::new();
    source.visit(&mut |rest| {
        let is_empty = |at: usize, delimiter| {
            rest.get(at)
                .and_then(|token| group(token, delimiter))
                .is_some_and(|list| list.stream().is_empty())
        };
        let is_call =
            |words: &[&str]| starts_with(rest, words) && is_empty(words.len(), Delimiter::Parenthesis);
        let range = |first: usize, last: usize| {
            rest[first].span().byte_range().start..rest[last].span().byte_range().end
        };
        let (range, typed): (_, String) =
            if starts_with(rest, &["vec", "!"]) && is_empty(2, Delimiter::Bracket) {
                (range(0, 2), "Vec::<T>::new()".into())
            } else if is_call(&["Vec", ":", ":", "new"]) {
                (range(0, 4), "Vec::<T>::new()".into())
            } else if is_call(&["Default", ":", ":", "default"]) {
                (range(0, 4), "T::default()".into())
            } else if let Some(method) =
                ["parse", "sum", "product"].into_iter().find(|method| is_call(&[".", method]))
            {
                (range(1, 2), format!("{method}::<T>()"))
            } else if let Some(at) = empty_array(rest) {
                let is_alone = at == 1 && is(&rest[0], ",") || at == 0;
                (
                    range(at, at),
                    if is_alone && rest.get(at + 1).is_none_or(|next| is(next, ",")) {
                        "[] as [T; 0]"
                    } else {
                        "([] as [T; 0])"
                    }
                    .into(),
                )
            } else {
                return;
            };
        holes.push(Hole { range, is_list: typed.starts_with("Vec") || typed.contains("[]"), typed });
    });
    // An array is seen first from the token before it, which tells whether it needs parentheses.
    holes.dedup_by_key(|hole| hole.range.clone());
    holes.retain(|hole| !source.text[..hole.range.start].ends_with("vec!"));
    holes
}

/// Where `[]` stands, if it is the first or second token and has no type yet.
fn empty_array(rest: &[TokenTree]) -> Option<usize> {
    let is_empty =
        |token: &TokenTree| group(token, Delimiter::Bracket).is_some_and(|list| list.stream().is_empty());
    let at = rest.iter().take(2).position(is_empty)?;
    rest.get(at + 1).is_none_or(|next| !is(next, "as")).then_some(at)
}

#[cfg(test)]
mod tests {
    use std::path::Path;

    use super::*;

    #[test]
    fn each_hole_is_filled_once() {
        let read = |text: &str| Source::parse(Path::new("a.rs"), text.to_owned()).unwrap();
        let mut text =
            "f([], &[], vec![], [1], Vec::new(), a.sum(), Default::default(), [][..], [])".to_owned();
        for hole in holes(&read(&text)).into_iter().rev() {
            text.replace_range(hole.range, &hole.typed);
        }
        let filled = "f([] as [T; 0], &([] as [T; 0]), Vec::<T>::new(), [1], Vec::<T>::new(), a.sum::<T>(), T::default(), \
                      ([] as [T; 0])[..], [] as [T; 0])";
        assert_eq!(text, filled);
        assert_eq!(holes(&read(&text)).len(), 0);
    }
}
