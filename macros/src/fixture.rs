//! `#[fixture]`: turns a function into one of the same name that describes it to the harness.
//!
//! A function is used, not a constant or type, so that the name stays free for arguments and modules.

use proc_macro2::TokenStream;
use quote::{ToTokens, format_ident, quote, quote_spanned};
use syn::ext::IdentExt;
use syn::parse::Parser;
use syn::spanned::Spanned;
use syn::{Attribute, Error, Expr, FnArg, Lit, Meta, Path, Result, ReturnType, Type, Visibility};

use crate::argument::{Arguments, Source, args, fixture};
use crate::function::{Function, find_impl};
use crate::option::unknown;

#[derive(Clone, Copy, Default, PartialEq)]
enum Form {
    #[default]
    PerCase,
    Once,
    Shared,
    Params,
}

#[derive(Default)]
struct Options {
    form: Form,
    autouse: bool,
    fallible: bool,
    replaces: Option<Path>,
}

pub(crate) fn expand(options: TokenStream, item: TokenStream) -> Result<TokenStream> {
    let options = parse_options(options)?;
    let function = Function::parse(item, "fixture")?;
    let check = match options.form {
        Form::PerCase => None,
        Form::Once => Some("for_once"),
        Form::Shared => Some("for_shared"),
        Form::Params => Some("for_generator"),
    };
    let arguments = Arguments::parse(&function.signature, &[], check)?;
    let mut returned = returned_type(&function, options.form, &arguments)?;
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
    if options.fallible {
        returned = quote_spanned!(span=> <#returned as ::crosscheck::__private::IsResult>::Value);
        let explain = quote_spanned!(span=> .explain());
        call = quote!(#private::IsResult::into_result(#call).unwrap_or_else(|error| {
            use #private::Explain as _;
            __FIXTURE.fail(#private::Failed(error) #explain)
        }));
    }
    let (value, kind, erase) = match options.form {
        Form::PerCase => (returned, quote!(PerCase), quote_spanned!(span=> per_case)),
        Form::Once => (returned, quote!(Once), quote_spanned!(span=> once)),
        Form::Shared => (
            quote_spanned!(span=> <#returned as ::crosscheck::__private::IsShared>::Value),
            quote!(Shared),
            quote_spanned!(span=> shared),
        ),
        Form::Params => (
            quote_spanned!(span=> <#returned as ::crosscheck::__private::IsParams>::Value),
            quote!(Generator),
            quote_spanned!(span=> params),
        ),
    };
    let binds = arguments.list.iter().map(|argument| argument.bind(&argument.local("value")));
    let (needs, look_up, text) = (arguments.needs(), arguments.look_up(), name.unraw().to_string());
    let build = quote!(|#args| { #look_up #(#binds)* #args.#erase(#call) });
    let make = match options.form {
        Form::Shared => quote!(Shared(#build, #private::read_shared::<#value>)),
        Form::Params => quote!(Params(#build)),
        Form::PerCase | Form::Once => quote!(#kind(#build)),
    };
    let (docs, attributes): (Vec<_>, Vec<_>) = attributes.iter().partition(|a| a.path().is_ident("doc"));
    let lints = attributes.iter().filter(|attribute| attribute.path().is_ident("allow"));
    let (about, entries) = (about(&name, &visibility, &docs), entries(&name, &options));
    Ok(quote! {
        #(#docs)*
        #(#lints)*
        #visibility fn #name() -> #private::Fixture<#value, #private::kind::#kind> {
            #(#attributes)*
            #signature #body
            static __FIXTURE: #private::FixtureDef = #private::FixtureDef {
                name: #text,
                about: #about,
                needs: #needs,
                make: #private::Make::#make,
                show: { use #private::MaybeDebug as _; <#private::ShowOf<#value>>::SHOW },
            };
            ::crosscheck::__entry!(#private::Entry::Fixture(&__FIXTURE));
            #private::Fixture::new(&__FIXTURE)
        }
        #entries
    })
}

/// What `--fixtures` says of it.
fn about(name: &syn::Ident, visibility: &Visibility, docs: &[&Attribute]) -> TokenStream {
    let is_blank = |text: &Expr| matches!(text, Expr::Lit(it) if matches!(&it.lit, Lit::Str(it) if it.value().trim().is_empty()));
    let mut texts = docs.iter().filter_map(|doc| Some(&doc.meta.require_name_value().ok()?.value));
    let doc = texts.find(|text| !is_blank(text)).map_or_else(|| quote!(""), ToTokens::into_token_stream);
    let is_hidden =
        |doc: &&Attribute| matches!(&doc.meta, Meta::List(list) if list.tokens.to_string() == "hidden");
    let is_public = matches!(visibility, Visibility::Public(_)) && !docs.iter().any(is_hidden);
    let place = quote_spanned!(name.span()=> file: ::crosscheck::__private::file!(), line: ::crosscheck::__private::line!());
    quote!(::crosscheck::__private::About { module: ::core::module_path!(), #place, doc: #doc, is_public: #is_public })
}

/// Those through which it reaches the tests of its module.
fn entries(name: &syn::Ident, options: &Options) -> TokenStream {
    let private = quote!(::crosscheck::__private);
    let autouse = options.autouse.then(|| {
        quote!(::crosscheck::__entry!(#private::Entry::Autouse {
            module: ::core::module_path!(),
            line: ::core::line!(),
            need: || #name().need(#private::Access::Borrow),
        });)
    });
    let replaces = options.replaces.as_ref().map(|path| {
        let original = fixture(path);
        let pair = quote_spanned!(path.span()=> #original.replaced_by(#name()));
        quote!(::crosscheck::__entry!(#private::Entry::Replaces(|| #pair));)
    });
    quote!(#autouse #replaces)
}

fn parse_options(tokens: TokenStream) -> Result<Options> {
    let mut options = Options::default();
    let parser = syn::meta::parser(|meta| {
        match meta.path.to_token_stream().to_string().as_str() {
            "once" | "shared" | "params" if options.form != Form::PerCase => {
                return Err(meta.error("a fixture is only one of `once`, `shared` and `params`"));
            }
            "once" => options.form = Form::Once,
            "shared" => options.form = Form::Shared,
            "params" => options.form = Form::Params,
            "autouse" => options.autouse = true,
            "fallible" => options.fallible = true,
            "replaces" if options.replaces.is_some() => return Err(meta.error("`replaces` is given twice")),
            "replaces" => {
                let path = meta.value().and_then(|value| value.parse());
                options.replaces =
                    Some(path.map_err(|_| meta.error("expected `replaces = path::to::fixture`"))?);
            }
            _ => {
                return Err(unknown(&meta, &["once", "shared", "params", "autouse", "fallible", "replaces"]));
            }
        }
        Ok(())
    });
    parser.parse2(tokens)?;
    Ok(options)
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
    if let (Form::Shared, Some(argument)) = (form, inline) {
        let advice = "a `shared` fixture has one value, so it can use only other `shared` fixtures";
        return Err(Error::new_spanned(&argument.declared.pat, advice));
    }
    if let Some(path) = arguments.list.iter().find_map(|argument| argument.replaces.as_ref()) {
        let advice = "`#[replaces]` is for a test's argument; a fixture says `#[fixture(replaces = path)]`";
        return Err(Error::new_spanned(path, advice));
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
