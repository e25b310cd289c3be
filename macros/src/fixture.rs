//! `#[fixture]`: turns a function into one of the same name that describes it to the harness.
//!
//! A function is used, not a constant or type, so that the name stays free for arguments and modules.

use proc_macro2::TokenStream;
use quote::{ToTokens, format_ident, quote, quote_spanned};
use syn::ext::IdentExt;
use syn::parse::Parser;
use syn::spanned::Spanned;
use syn::{Error, FnArg, Result, ReturnType, Type};

use crate::argument::{Arguments, Source, args};
use crate::function::{Function, find_impl};
use crate::option::unknown;

#[derive(Clone, Copy, PartialEq)]
enum Form {
    PerCase,
    Once,
    Params,
}

pub(crate) fn expand(options: TokenStream, item: TokenStream) -> Result<TokenStream> {
    let (form, autouse) = parse_options(options)?;
    let function = Function::parse(item, "fixture")?;
    let check = match form {
        Form::PerCase => None,
        Form::Once => Some("for_once"),
        Form::Params => Some("for_generator"),
    };
    let arguments = Arguments::parse(&function.signature, &[], check)?;
    let returned = returned_type(&function, form, &arguments)?;
    let Function { attributes, visibility, mut signature, body } = function;
    let (name, args, private) = (signature.ident.clone(), args(), quote!(::crosscheck::__private));

    signature.ident = format_ident!("__{}", name.unraw(), span = proc_macro2::Span::call_site());
    signature.inputs =
        arguments.list.iter().map(|argument| FnArg::Typed(argument.declared.clone())).collect();
    let (hidden, values) = (&signature.ident, arguments.list.iter().map(|argument| argument.local("value")));
    let mut call = quote!(#hidden(#(#values),*));
    if let Some(word) = signature.asyncness {
        call = quote_spanned!(word.span()=> ::crosscheck::__block_on!(_, #call));
    }
    let span = returned.span();
    let (value, kind, variant, erase) = match form {
        Form::PerCase => (returned, quote!(PerCase), quote!(PerCase), quote_spanned!(span=> per_case)),
        Form::Once => (returned, quote!(Once), quote!(Once), quote_spanned!(span=> once)),
        Form::Params => (
            quote_spanned!(span=> <#returned as ::crosscheck::__private::IsParams>::Value),
            quote!(Generator),
            quote!(Params),
            quote_spanned!(span=> params),
        ),
    };
    let binds = arguments.list.iter().map(|argument| argument.bind(&argument.local("value")));
    let (needs, look_up, text) = (arguments.needs(), arguments.look_up(), name.unraw().to_string());
    let (docs, attributes): (Vec<_>, Vec<_>) = attributes.iter().partition(|a| a.path().is_ident("doc"));
    let lints = attributes.iter().filter(|attribute| attribute.path().is_ident("allow"));
    let entry = autouse.then(|| {
        quote!(::crosscheck::__entry!(#private::Entry::Autouse {
            module: ::core::module_path!(),
            line: ::core::line!(),
            need: || #name().need(#private::Access::Borrow),
        });)
    });
    Ok(quote! {
        #(#docs)*
        #(#lints)*
        #visibility fn #name() -> #private::Fixture<#value, #private::kind::#kind> {
            #(#attributes)*
            #signature #body
            static __FIXTURE: #private::FixtureDef = #private::FixtureDef {
                name: #text,
                needs: #needs,
                make: #private::Make::#variant(|#args| { #look_up #(#binds)* #args.#erase(#call) }),
            };
            #private::Fixture::new(&__FIXTURE)
        }
        #entry
    })
}

fn parse_options(options: TokenStream) -> Result<(Form, bool)> {
    let (mut form, mut autouse) = (Form::PerCase, false);
    let parser = syn::meta::parser(|meta| {
        match meta.path.to_token_stream().to_string().as_str() {
            "once" | "params" if form != Form::PerCase => {
                return Err(meta.error("a fixture is `once` or `params`, not both"));
            }
            "once" => form = Form::Once,
            "params" => form = Form::Params,
            "autouse" => autouse = true,
            _ => return Err(unknown(&meta, &["once", "params", "autouse"])),
        }
        Ok(())
    });
    parser.parse2(options)?;
    Ok((form, autouse))
}

/// The return type, once the signature is known to suit the form.
fn returned_type(function: &Function, form: Form, arguments: &Arguments) -> Result<TokenStream> {
    let signature = &function.signature;
    if let (Form::Params, Some(word)) = (form, signature.asyncness) {
        let advice = "a generator cannot be async; generate a recipe, and await it in a plain fixture";
        return Err(Error::new_spanned(word, advice));
    }
    let inline = arguments.list.iter().find(|argument| !matches!(argument.source, Source::Fixture(_)));
    if let (Form::Once, Some(argument)) = (form, inline) {
        let advice = "a `once` fixture has one value, so it can use only other `once` fixtures";
        return Err(Error::new_spanned(&argument.declared.pat, advice));
    }
    let ReturnType::Type(_, ty) = &signature.output else {
        return Ok(quote_spanned!(signature.ident.span()=> ()));
    };
    if let Some(keyword) = find_impl(ty) {
        let advice = "those who ask for a fixture must name its type; return `Box<dyn Trait>` instead";
        return Err(Error::new_spanned(keyword, advice));
    }
    match &**ty {
        Type::Reference(to) if to.lifetime.as_ref().is_none_or(|life| life.ident != "static") => {
            Err(Error::new_spanned(ty, "a fixture's value borrows nothing; return an owned value"))
        }
        Type::Path(path) if form != Form::Params && is_params(&path.path) => {
            Err(Error::new_spanned(ty, "a fixture that returns `Params` needs `#[fixture(params)]`"))
        }
        _ => Ok(ty.to_token_stream()),
    }
}

fn is_params(path: &syn::Path) -> bool {
    path.segments.last().is_some_and(|last| last.ident == "Params" && !last.arguments.is_none())
}
