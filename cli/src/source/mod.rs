//! Reads Rust source as tokens, so that every edition, and the inside of macros, can be read alike.

mod imports;
mod item;
mod marks;
mod modules;

use std::fs;
use std::ops::Range;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, anyhow};
use proc_macro2::{Delimiter, Group, TokenStream, TokenTree};

pub(crate) use self::imports::Import;
pub(crate) use self::item::Item;
pub(crate) use self::modules::{Crate, files_of_crate};

pub(crate) struct Source {
    pub(crate) path: PathBuf,
    pub(crate) text: String,
    tokens: Vec<TokenTree>,
}

/// `#[…]`, `#![…]` or a doc comment.
pub(crate) struct Attribute {
    pub(crate) range: Range<usize>,
    pub(crate) inner: bool,
    /// What stands between the brackets.
    tokens: Vec<TokenTree>,
}

impl Source {
    pub(crate) fn read(path: &Path) -> Result<Source> {
        let text = fs::read_to_string(path).with_context(|| format!("cannot read {}", path.display()))?;
        Source::parse(path, text)
    }

    pub(crate) fn parse(path: &Path, text: String) -> Result<Source> {
        let is_script = text.strip_prefix("#!").is_some_and(|rest| !rest.trim_start().starts_with('['));
        // A comment of the same length keeps every offset.
        let code = if is_script { text.replacen("#!", "//", 1) } else { text.clone() };
        let tokens: TokenStream = code.parse().map_err(|error: proc_macro2::LexError| {
            anyhow!("{}:{}: this is not valid Rust", path.display(), error.span().start().line)
        })?;
        Ok(Source { path: path.to_owned(), text, tokens: tokens.into_iter().collect() })
    }

    /// The `#![…]` attributes and `//!` comments at the top.
    pub(crate) fn inner_attributes(&self) -> Vec<Attribute> {
        Attribute::leading(&self.tokens, true).0
    }

    /// The items at the top level.
    pub(crate) fn items(&self) -> Vec<Item<'_>> {
        item::split(Attribute::leading(&self.tokens, true).1)
    }

    /// Every outer attribute at any depth, with the name of the next function.
    pub(crate) fn attributes(&self) -> Vec<(Attribute, Option<String>)> {
        let mut found = Vec::new();
        self.visit(&mut |rest| {
            if let Some((attribute, _)) = Attribute::first(rest).filter(|(attribute, _)| !attribute.inner) {
                let function =
                    rest.windows(2).find(|pair| is(&pair[0], "fn")).map(|pair| pair[1].to_string());
                found.push((attribute, function));
            }
        });
        found
    }

    /// Whether these tokens follow one another anywhere.
    pub(crate) fn holds(&self, words: &[&str]) -> bool {
        let mut found = false;
        self.visit(&mut |rest| found |= starts_with(rest, words));
        found
    }

    /// Whether any attribute is a `#[test]`, ours or another.
    pub(crate) fn has_tests(&self) -> bool {
        !self.tests().is_empty()
    }

    /// Each `#[test]`, ours or another, also where `cfg_attr` stands for it.
    pub(crate) fn tests(&self) -> Vec<Attribute> {
        let all =
            self.attributes().into_iter().flat_map(|(one, _)| one.conditional().into_iter().chain([one]));
        all.filter(|attribute| attribute.name().rsplit("::").next() == Some("test")).collect()
    }

    /// Calls `look` with the tokens from each place on, at every depth.
    pub(crate) fn visit(&self, look: &mut impl FnMut(&[TokenTree])) {
        visit(&self.tokens, look);
    }

    /// The innermost braces around an offset, or else the whole file.
    fn scope(&self, offset: usize) -> Range<usize> {
        let mut scope = 0..self.text.len();
        self.visit(&mut |rest| {
            let braces = group(&rest[0], Delimiter::Brace).map(|body| body.span().byte_range());
            if let Some(braces) = braces.filter(|braces| braces.contains(&offset)) {
                scope = braces;
            }
        });
        scope
    }

    /// The line of an offset, from 1.
    pub(crate) fn line(&self, offset: usize) -> usize {
        self.text.bytes().take(offset).filter(|byte| *byte == b'\n').count() + 1
    }
}

impl Attribute {
    fn first(tokens: &[TokenTree]) -> Option<(Attribute, &[TokenTree])> {
        let hash = tokens.first().filter(|token| is(token, "#"))?;
        let inner = is(tokens.get(1)?, "!");
        let at = 1 + usize::from(inner);
        let brackets = group(tokens.get(at)?, Delimiter::Bracket)?;
        let range = hash.span().byte_range().start..brackets.span().byte_range().end;
        Some((Attribute { range, inner, tokens: inside(brackets) }, &tokens[at + 1..]))
    }

    fn leading(mut tokens: &[TokenTree], inner: bool) -> (Vec<Attribute>, &[TokenTree]) {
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
    pub(crate) fn arguments<'a>(&self, source: &'a Source) -> &'a str {
        let range = self.parentheses().map(|list| list.span().byte_range());
        range.map_or("", |range| source.text[range.start + 1..range.end - 1].trim())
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

fn visit(tokens: &[TokenTree], look: &mut impl FnMut(&[TokenTree])) {
    for (index, token) in tokens.iter().enumerate() {
        look(&tokens[index..]);
        if let TokenTree::Group(group) = token {
            visit(&inside(group), look);
        }
    }
}

pub(crate) fn is(token: &TokenTree, word: &str) -> bool {
    match token {
        TokenTree::Ident(ident) => ident == word,
        TokenTree::Punct(punct) => word.chars().eq([punct.as_char()]),
        _ => false,
    }
}

pub(crate) fn starts_with(tokens: &[TokenTree], words: &[&str]) -> bool {
    tokens.len() >= words.len() && tokens.iter().zip(words).all(|(token, word)| is(token, word))
}

pub(crate) fn group(token: &TokenTree, delimiter: Delimiter) -> Option<&Group> {
    match token {
        TokenTree::Group(group) if group.delimiter() == delimiter => Some(group),
        _ => None,
    }
}

fn inside(group: &Group) -> Vec<TokenTree> {
    group.stream().into_iter().collect()
}
