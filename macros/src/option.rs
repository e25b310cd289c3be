//! The options of a test: those inside `#[test(…)]`, and libtest's `#[ignore]` and `#[should_panic]`.

use proc_macro2::TokenStream;
use quote::{ToTokens, quote, quote_spanned};
use syn::ext::IdentExt;
use syn::meta::ParseNestedMeta;
use syn::parse::Parser;
use syn::punctuated::Punctuated;
use syn::spanned::Spanned;
use syn::{Attribute, Error, Expr, Ident, LitStr, Meta, Result, Token};

const OPTIONS: [&str; 9] =
    ["marks", "tag", "xfail", "fails_with", "may_fail", "requires", "timeout", "exclusive", "salt"];

/// One `TestOption` expression for each option in `#[test(…)]`.
pub(crate) fn parse(options: TokenStream) -> Result<Vec<TokenStream>> {
    let mut parsed = Vec::new();
    if options.is_empty() {
        return Ok(parsed);
    }
    let option = quote!(::crosscheck::__private::TestOption);
    let (mut seen, mut fails_with) = (Vec::new(), None);
    let parser = syn::meta::parser(|meta| {
        let name = meta.path.to_token_stream().to_string();
        let mut text = |example: &str| {
            if seen.contains(&name) {
                return Err(meta.error(format!("`{name}` is given twice")));
            }
            seen.push(name.clone());
            let literal = meta.value().and_then(|value| value.parse::<LitStr>());
            literal.map_err(|_| meta.error(format!("expected `{name} = \"{example}\"`")))
        };
        match name.as_str() {
            "tag" => parsed.push(quote!(#option::Marker("tag"))),
            "marks" => parsed.extend(names(&meta)?.iter().map(|name| quote!(#option::Marker(#name)))),
            "requires" => parsed.extend(names(&meta)?.iter().map(|name| quote!(#option::Requires(#name)))),
            "xfail" => parsed.push(text("reason").map(|text| quote!(#option::Xfail(#text)))?),
            "fails_with" => fails_with = Some(text("part of the message")?),
            "may_fail" => parsed.push(percent(&text("5%")?).map(|rate| quote!(#option::MayFail(#rate)))?),
            "exclusive" => parsed.push(text("group").map(|text| quote!(#option::Exclusive(#text)))?),
            "salt" => parsed.push(text("any text").map(|text| quote!(#option::Salt(#text)))?),
            "timeout" => {
                let text = text("5s")?;
                parsed.push(quote_spanned!(text.span()=> ::crosscheck::__timeout!(#text)));
            }
            _ => return Err(unknown(&meta, &OPTIONS)),
        }
        Ok(())
    });
    parser.parse2(options)?;
    if let Some(text) = fails_with {
        if !seen.iter().any(|name| name == "xfail") {
            return Err(Error::new_spanned(text, "`fails_with` needs `xfail = \"reason\"` beside it"));
        }
        if text.value().trim().is_empty() {
            return Err(Error::new_spanned(
                text,
                "`fails_with` is empty; give a part of the failure's message",
            ));
        }
        parsed.push(quote!(#option::FailsWith(#text)));
    }
    Ok(parsed)
}

fn percent(text: &LitStr) -> Result<f64> {
    let number = text.value().strip_suffix('%').and_then(|number| number.trim().parse().ok());
    let advice = "expected a rate above 0% and below 100%, as in `may_fail = \"5%\"`";
    number.filter(|number| 0.0 < *number && *number < 100.0).ok_or_else(|| Error::new_spanned(text, advice))
}

fn names(meta: &ParseNestedMeta<'_>) -> Result<Vec<String>> {
    if !meta.input.peek(syn::token::Paren) {
        return Err(meta.error(format!("expected `{}(name, …)`", meta.path.to_token_stream())));
    }
    let list;
    syn::parenthesized!(list in meta.input);
    let names = Punctuated::<Ident, Token![,]>::parse_terminated(&list)?;
    Ok(names.iter().map(|name| name.unraw().to_string()).collect())
}

pub(crate) fn unknown(meta: &ParseNestedMeta<'_>, valid: &[&str]) -> Error {
    let name = meta.path.to_token_stream().to_string();
    let nearest = valid.iter().min_by_key(|option| strsim::osa_distance(option, &name));
    let advice = match nearest.filter(|option| strsim::osa_distance(option, &name) <= 2) {
        Some(option) => format!("did you mean `{option}`?"),
        None => format!("expected one of `{}`", valid.join("`, `")),
    };
    Error::new_spanned(&meta.path, format!("unknown option `{name}`; {advice}"))
}

/// The `TestOption` for `#[ignore]` or `#[should_panic]`, and `None` for any other attribute.
pub(crate) fn from_libtest(attribute: &Attribute) -> Result<Option<TokenStream>> {
    let (variant, text) = if attribute.path().is_ident("ignore") {
        (quote!(Ignore), ignore_reason(&attribute.meta)?)
    } else if attribute.path().is_ident("should_panic") {
        (quote!(ShouldPanic), expected_panic(attribute)?)
    } else {
        return Ok(None);
    };
    let text = text.map_or_else(|| quote!(""), ToTokens::into_token_stream);
    Ok(Some(quote!(::crosscheck::__private::TestOption::#variant(#text))))
}

fn ignore_reason(meta: &Meta) -> Result<Option<Expr>> {
    match meta {
        Meta::Path(_) => Ok(None),
        Meta::NameValue(pair) => Ok(Some(pair.value.clone())),
        Meta::List(_) => Err(Error::new_spanned(meta, "expected `#[ignore]` or `#[ignore = \"reason\"]`")),
    }
}

fn expected_panic(attribute: &Attribute) -> Result<Option<Expr>> {
    match &attribute.meta {
        Meta::Path(_) => Ok(None),
        Meta::NameValue(pair) => Ok(Some(pair.value.clone())),
        Meta::List(list) => match list.parse_args::<syn::MetaNameValue>() {
            Ok(pair) if pair.path.is_ident("expected") => Ok(Some(pair.value)),
            _ => Err(Error::new(list.tokens.span(), "expected `#[should_panic(expected = \"text\")]`")),
        },
    }
}
