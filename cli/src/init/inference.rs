//! Names the types that the compiler can no longer infer once the harness is linked.
//!
//! The harness brings `serde_json`, which lets numbers be compared with its values, so
//! `assert_eq!(bytes, [])` becomes ambiguous. The compiler's message says which type was meant.

use std::collections::BTreeMap;
use std::ops::Range;
use std::path::{Path, PathBuf};

use proc_macro2::{Delimiter, TokenTree};

use crate::cargo::build::Diagnostic;
use crate::source::{Source, group, is, starts_with};

/// For each file, the type for each of its [`holes`] that needs one.
#[derive(Clone, Default, PartialEq)]
pub(super) struct Types(BTreeMap<PathBuf, BTreeMap<usize, String>>);

/// An expression that takes its type from its use, and how to write it with a type `T`.
struct Hole {
    range: Range<usize>,
    typed: String,
}

impl Types {
    /// Learns from an error about the files as they are now, which is with `applied`.
    pub(super) fn learn(&mut self, applied: &Types, root: &Path, error: &Diagnostic) -> Option<()> {
        let bound = error
            .notes()
            .find_map(|note| note.strip_prefix("multiple `impl`s satisfying `")?.split('`').next())?;
        let meant = bound.strip_suffix(": PartialEq<_>")?;
        let span = error.place()?;
        let path = root.join(&span.file_name).canonicalize().ok()?;
        let source = Source::read(&path).ok()?;
        let holes = holes(&source);
        let touches = |hole: &Hole| hole.range.start < span.byte_end && span.byte_start < hole.range.end;
        let on_line = |hole: &Hole| source.line(hole.range.start) == source.line(span.byte_start);
        let among_open = holes.iter().rposition(touches).or_else(|| holes.iter().rposition(on_line))?;
        let is_open = |index: &usize| applied.0.get(&path).is_none_or(|filled| !filled.contains_key(index));
        let index = (0..).filter(is_open).nth(among_open)?;
        self.0.entry(path).or_default().insert(index, meant.to_owned());
        Some(())
    }

    /// The replacements in a file as it was at first.
    pub(super) fn edits(&self, source: &Source) -> Vec<(Range<usize>, String)> {
        let Some(types) = self.0.get(&source.path) else { return Vec::new() };
        let holes = holes(source).into_iter().enumerate();
        holes
            .filter_map(|(index, hole)| Some((hole.range, hole.typed.replace('T', types.get(&index)?))))
            .collect()
    }
}

/// In the order of the text. A hole that is filled is no longer one.
fn holes(source: &Source) -> Vec<Hole> {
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
        let (range, typed) = if starts_with(rest, &["vec", "!"]) && is_empty(2, Delimiter::Bracket) {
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
        holes.push(Hole { range, typed });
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
