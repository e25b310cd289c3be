//! One attribute of the source.

use std::ops::Range;

use proc_macro2::{Delimiter, Group, TokenTree};

use super::tokens::{group, inside, is};

/// `#[…]`, `#![…]` or a doc comment.
pub(crate) struct Attribute {
    pub(crate) range: Range<usize>,
    pub(crate) inner: bool,
    /// What stands between the brackets.
    pub(super) tokens: Vec<TokenTree>,
}

impl Attribute {
    pub(super) fn first(tokens: &[TokenTree]) -> Option<(Attribute, &[TokenTree])> {
        let hash = tokens.first().filter(|token| is(token, "#"))?;
        let inner = is(tokens.get(1)?, "!");
        let at = 1 + usize::from(inner);
        let brackets = group(tokens.get(at)?, Delimiter::Bracket)?;
        let range = hash.span().byte_range().start..brackets.span().byte_range().end;
        Some((Attribute { range, inner, tokens: inside(brackets) }, &tokens[at + 1..]))
    }

    pub(super) fn leading(mut tokens: &[TokenTree], inner: bool) -> (Vec<Attribute>, &[TokenTree]) {
        let mut found = Vec::new();
        while let Some((attribute, rest)) = Attribute::first(tokens).filter(|(first, _)| first.inner == inner)
        {
            found.push(attribute);
            tokens = rest;
        }
        (found, tokens)
    }

    /// Its name, such as `tokio::test`, without a leading `::`.
    pub(crate) fn name(&self) -> String {
        let path =
            self.tokens.iter().take_while(|token| matches!(token, TokenTree::Ident(_)) || is(token, ":"));
        path.map(TokenTree::to_string).collect::<String>().trim_start_matches(':').to_owned()
    }

    /// The offset of its name.
    pub(crate) fn name_start(&self) -> usize {
        self.tokens.first().map_or(self.range.start, |token| token.span().byte_range().start)
    }

    /// What stands between its parentheses, as written.
    pub(crate) fn arguments<'a>(&self, text: &'a str) -> &'a str {
        let range = self.parentheses().map(|list| list.span().byte_range());
        range.map_or("", |range| text[range.start + 1..range.end - 1].trim())
    }

    /// For `cfg_attr`, the attributes that it may stand for.
    pub(crate) fn conditional(&self) -> Vec<Attribute> {
        let list = self.parentheses().filter(|_| self.name() == "cfg_attr").map(inside).unwrap_or_default();
        let parts = list.split(|token| is(token, ",")).skip(1);
        parts
            .map(|part| Attribute { range: self.range.clone(), inner: self.inner, tokens: part.to_vec() })
            .collect()
    }

    fn parentheses(&self) -> Option<&Group> {
        group(self.tokens.last()?, Delimiter::Parenthesis)
    }
}
