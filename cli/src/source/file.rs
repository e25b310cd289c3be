//! One source file, as tokens.

use std::fs;
use std::ops::Range;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, anyhow};
use proc_macro2::{Delimiter, TokenStream, TokenTree};

use super::attribute::Attribute;
use super::item;
use super::item::Item;
use super::tokens::{group, is, starts_with, visit};

pub(crate) struct Source {
    pub(crate) path: PathBuf,
    pub(crate) text: String,
    pub(super) tokens: Vec<TokenTree>,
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
    pub(super) fn scope(&self, offset: usize) -> Range<usize> {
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
