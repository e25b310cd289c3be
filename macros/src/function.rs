//! The function under an attribute. Its body is passed on unparsed, which keeps large suites quick to build.

use proc_macro2::{Delimiter, Group, TokenStream, TokenTree};
use quote::ToTokens;
use syn::parse::{ParseStream, Parser};
use syn::{Attribute, Error, Result, Signature, Visibility};

pub(crate) struct Function {
    pub(crate) attributes: Vec<Attribute>,
    pub(crate) visibility: Visibility,
    pub(crate) signature: Signature,
    pub(crate) body: Group,
}

impl Function {
    /// `role` is "test" or "fixture", for messages.
    pub(crate) fn parse(item: TokenStream, role: &str) -> Result<Function> {
        let not_a_function = || Error::new_spanned(&item, format!("only a function can be a {role}"));
        let mut tokens = flatten(item.clone());
        let body = match tokens.pop() {
            Some(TokenTree::Group(body)) if body.delimiter() == Delimiter::Brace => body,
            _ => return Err(not_a_function()),
        };
        let head = |input: ParseStream<'_>| -> Result<Function> {
            let attributes = input.call(Attribute::parse_outer)?;
            Ok(Function { attributes, visibility: input.parse()?, signature: input.parse()?, body })
        };
        let function = head.parse2(tokens.into_iter().collect()).map_err(|_| not_a_function())?;
        let generics = &function.signature.generics;
        if role != "test"
            && (generics.type_params().next().is_some() || generics.const_params().next().is_some())
        {
            return Err(Error::new_spanned(generics, format!("a {role} cannot be generic")));
        }
        Ok(function)
    }
}

/// `macro_rules!` wraps a `$body:block` or `$item:item` in an invisible group.
fn flatten(item: TokenStream) -> Vec<TokenTree> {
    let mut tokens: Vec<TokenTree> = item.into_iter().collect();
    while let Some(TokenTree::Group(last)) = tokens.last()
        && last.delimiter() == Delimiter::None
    {
        let inside = last.stream();
        tokens.pop();
        tokens.extend(inside);
    }
    tokens
}

/// The first `impl` keyword in a type.
pub(crate) fn find_impl(ty: &impl ToTokens) -> Option<TokenTree> {
    ty.to_token_stream().into_iter().find_map(|token| match &token {
        TokenTree::Ident(word) if word == "impl" => Some(token),
        TokenTree::Group(group) => find_impl(&group.stream()),
        _ => None,
    })
}
