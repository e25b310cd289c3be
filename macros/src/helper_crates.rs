//! What other test crates assume of a single process, and the harness must provide across its workers.

use proc_macro2::{Delimiter, TokenStream, TokenTree};
use quote::quote;
use syn::{Attribute, LitStr, Meta};

use crate::function::Function;

/// In a body, these words suggest that it starts the test binary again. A wrong guess costs only time.
const FORKING: [&str; 3] = ["fork", "current_exe", "proptest"];

/// Whether [`options`] could find anything in this body.
pub(crate) fn may_show_in(body: &str) -> bool {
    body.contains("l_core") || FORKING.iter().any(|word| body.contains(word))
}

/// The `TestOption`s that the function's attributes and body call for.
pub(crate) fn options(function: &Function) -> Vec<TokenStream> {
    let mut options = Vec::new();
    for attribute in &function.attributes {
        if let Some(role) = role_of_attribute(attribute) {
            options.extend(groups(&role, keys_of_attribute(attribute)));
        }
    }
    let body = function.body.to_string();
    if body.contains("l_core") {
        find_expanded(function.body.stream(), &mut options);
    }
    if FORKING.iter().any(|word| body.contains(word)) {
        options.push(quote!(::crosscheck::__private::TestOption::MayFork));
    }
    options
}

/// Whether it is one of serial_test's that lock within a process.
pub(crate) fn is_serial(attribute: &Attribute) -> bool {
    role_of_attribute(attribute).is_some()
}

fn role_of_attribute(attribute: &Attribute) -> Option<TokenStream> {
    role(&attribute.path().segments.last()?.ident.to_string())
}

fn role(word: &str) -> Option<TokenStream> {
    match word {
        "serial" => Some(quote!(Serial)),
        "parallel" => Some(quote!(Parallel)),
        _ => None,
    }
}

/// The keys are the lone words. The other arguments are settings, as in `crate = path`.
fn keys_of_attribute(attribute: &Attribute) -> Vec<String> {
    let Meta::List(list) = &attribute.meta else { return Vec::new() };
    let tokens: Vec<TokenTree> = list.tokens.clone().into_iter().collect();
    let key = |argument: &[TokenTree]| match argument {
        [TokenTree::Ident(key)] => Some(key.to_string()),
        _ => None,
    };
    tokens.split(is_comma).filter_map(key).collect()
}

/// An attribute above `#[test]`, or on a module, has already become a call such as
/// `local_serial_core(vec!["key"], …)`.
fn find_expanded(tokens: TokenStream, options: &mut Vec<TokenStream>) {
    let mut called = None;
    for token in tokens {
        match (&token, called.take()) {
            (TokenTree::Ident(name), _) => called = role_of_call(&name.to_string()),
            (TokenTree::Group(group), role) => {
                if let Some(role) = role.filter(|_| group.delimiter() == Delimiter::Parenthesis) {
                    let first = group.stream().into_iter().take_while(|token| !is_comma(token));
                    options.extend(groups(&role, strings(first.collect())));
                }
                find_expanded(group.stream(), options);
            }
            _ => {}
        }
    }
}

fn role_of_call(name: &str) -> Option<TokenStream> {
    let name = name.trim_start_matches("local_").trim_start_matches("async_");
    role(name.trim_end_matches("_with_return").strip_suffix("_core")?)
}

fn strings(tokens: TokenStream) -> Vec<String> {
    let of_token = |token: TokenTree| match token {
        TokenTree::Group(group) => strings(group.stream()),
        other => syn::parse2::<LitStr>(other.into()).iter().map(LitStr::value).collect(),
    };
    tokens.into_iter().flat_map(of_token).collect()
}

fn groups(role: &TokenStream, mut keys: Vec<String>) -> Vec<TokenStream> {
    if keys.is_empty() {
        keys.push(String::new());
    }
    keys.iter().map(|key| quote!(::crosscheck::__private::TestOption::#role(#key))).collect()
}

fn is_comma(token: &TokenTree) -> bool {
    matches!(token, TokenTree::Punct(sign) if sign.as_char() == ',')
}
