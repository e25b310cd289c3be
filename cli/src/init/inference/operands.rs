//! What may be the right side of a comparison, which can be given a type whatever its form.

use std::ops::Range;

use proc_macro2::{Delimiter, Spacing, TokenTree};

use crate::source::{Source, group, is, starts_with};

pub(super) struct Operand {
    pub(super) range: Range<usize>,
    /// The operator before it, or the call of the macro that it is an argument of.
    comparison: Range<usize>,
    /// Whether it may name a value that must not be moved.
    is_place: bool,
}

impl Operand {
    fn new(tokens: &[TokenTree], comparison: &[TokenTree]) -> Option<Operand> {
        let is_field = matches!(tokens.last()?, TokenTree::Ident(_));
        let is_element =
            tokens.len() > 1 && group(tokens.last()?, Delimiter::Bracket).is_some() && !is(&tokens[1], "!");
        let is_place = (is_field || is_element || is(&tokens[0], "*")) && !is(&tokens[0], "&");
        Some(Operand { range: range(tokens)?, comparison: range(comparison)?, is_place })
    }

    pub(super) fn typed(&self, source: &Source, name: &str) -> String {
        match (&source.text[self.range.clone()], self.is_place) {
            (text, false) => format!("core::convert::identity::<{name}>({text})"),
            (text, true) if text.contains(' ') => format!("*core::convert::identity::<&{name}>(&({text}))"),
            (text, true) => format!("*core::convert::identity::<&{name}>(&{text})"),
        }
    }
}

fn range(tokens: &[TokenTree]) -> Option<Range<usize>> {
    Some(tokens.first()?.span().byte_range().start..tokens.last()?.span().byte_range().end)
}

/// What follows each `==` and `!=`, and each macro's arguments but the first. Naming a type changes no place in this list.
pub(super) fn operands(source: &Source) -> Vec<Operand> {
    let mut found = Vec::new();
    source.visit(&mut |rest| match rest {
        [TokenTree::Ident(_), bang, TokenTree::Group(list), ..] if is(bang, "!") => {
            let tokens: Vec<TokenTree> = list.stream().into_iter().collect();
            let mut start = length(&tokens, &|_| false) + 1;
            while start < tokens.len() {
                let end = start + length(&tokens[start..], &|_| false);
                found.extend(Operand::new(&tokens[start..end], &rest[..3]));
                start = end + 1;
            }
        }
        [TokenTree::Punct(first), second, after @ ..]
            if matches!(first.as_char(), '=' | '!')
                && first.spacing() == Spacing::Joint
                && is(second, "=") =>
        {
            let ends = |rest: &[TokenTree]| {
                let is_block = group(&rest[0], Delimiter::Brace).is_some();
                is_block
                    || [&[";"][..], &["&", "&"], &["|", "|"], &["=", ">"]]
                        .iter()
                        .any(|end| starts_with(rest, end))
            };
            found.extend(Operand::new(&after[..length(after, &ends)], &rest[..2]));
        }
        _ => {}
    });
    found
}

/// How many tokens make up the first expression, which a comma ends too.
fn length(tokens: &[TokenTree], ends: &dyn Fn(&[TokenTree]) -> bool) -> usize {
    let mut angles = 0;
    for (at, token) in tokens.iter().enumerate() {
        if is(token, "<") && (angles > 0 || at == 0 || is(&tokens[at - 1], ":")) {
            angles += 1;
        } else if angles > 0 {
            angles -= usize::from(is(token, ">") && !is(&tokens[at - 1], "-"));
        } else if is(token, ",") || (at > 0 && ends(&tokens[at..])) {
            return at;
        }
    }
    tokens.len()
}

/// The operand of the comparison that an error points to. The first of its `places` is what lacks a type.
pub(super) fn compared(operands: &[Operand], places: &[Range<usize>]) -> Option<usize> {
    let holds =
        |outer: &Range<usize>, inner: &Range<usize>| outer.start <= inner.start && inner.end <= outer.end;
    let is_named = |operand: &Operand| {
        places.iter().any(|place| holds(place, &operand.comparison) && place.end == operand.comparison.end)
    };
    let named = || operands.iter().enumerate().filter(|(_, operand)| is_named(operand));
    named()
        .find(|(_, operand)| holds(&operand.range, &places[0]))
        .or_else(|| named().next())
        .map(|(at, _)| at)
}

#[cfg(test)]
mod tests {
    use std::path::Path;

    use super::*;

    #[test]
    fn an_operand_ends_where_its_expression_does() {
        let text =
            "m!(a, f::<A, B>(1), \"why\"); if a == b.c() && d != *e { x == v[0] } n!(one); y == vec![1];";
        let source = Source::parse(Path::new("a.rs"), text.to_owned()).unwrap();
        let typed = operands(&source)
            .into_iter()
            .map(|operand| operand.typed(&source, "T").replace("core::convert::identity", "id"));
        assert_eq!(
            typed.collect::<Vec<_>>(),
            [
                "id::<T>(f::<A, B>(1))",
                "id::<T>(\"why\")",
                "id::<T>(b.c())",
                "*id::<&T>(&*e)",
                "*id::<&T>(&v[0])",
                "id::<T>(vec![1])"
            ]
        );
    }
}
