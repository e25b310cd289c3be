//! `#[test]`: the function, its registration, and the sentinel that keeps it from vanishing.

use proc_macro2::{Span, TokenStream};
use quote::{ToTokens, format_ident, quote, quote_spanned};
use syn::spanned::Spanned;
use syn::{Error, Ident, Pat, Result, ReturnType, Signature};

use crate::argument::{Argument, Arguments, args};
use crate::choice::{self, Row};
use crate::function::Function;
use crate::generic::{self, Parameter};
use crate::{helper_crates, option};

/// The function through which `main!` learns whose `#[test]` is in scope.
pub(crate) const PROBE: &str = "__crosscheck_probe";

pub(crate) fn expand(options: TokenStream, item: TokenStream) -> Result<TokenStream> {
    let mut function = Function::parse(item.clone(), "test")?;
    let name = function.signature.ident.clone();
    if name == PROBE {
        let sentinel = sentinel(&format_ident!("suite"));
        return Ok(quote!(#item #sentinel));
    }
    let mut options = option::parse(options)?;
    let (mut rows, mut below_a_row) = (Vec::new(), Vec::new());
    for attribute in std::mem::take(&mut function.attributes) {
        if let Some(option) = option::from_libtest(&attribute)? {
            if rows.is_empty() { &mut options } else { &mut below_a_row }.push(option);
        } else if let Some(row) = Row::parse(&attribute)? {
            rows.push(Row { options: std::mem::take(&mut below_a_row), ..row });
        } else if !is_test(attribute.path()) {
            function.attributes.push(attribute);
        } else if attribute.meta.require_path_only().is_err() {
            return Err(Error::new_spanned(attribute, "give all options in one `#[test(…)]`"));
        }
    }
    let parameters = generic::take(&mut function.signature.generics)?;
    let arguments = Arguments::parse(&function.signature, &rows, None)?;
    let arguments = arguments.after(parameters.iter().map(Parameter::need).collect());
    options.extend(below_a_row);
    options.extend(row_options(&rows, &arguments));
    options.extend(helper_crates::options(&function));
    let (kept, body) = if arguments.list.is_empty() && parameters.is_empty() {
        without_arguments(&function, &arguments)
    } else {
        with_arguments(&function, &arguments, &parameters)
    };
    let sentinel = (!in_editor()).then(|| sentinel(&name));
    let text = name.to_string();
    // In edition 2015, `::core` at the user's span would be sought at the root of their crate.
    let place = quote_spanned!(name.span()=> file: ::crosscheck::__private::file!(), line: ::crosscheck::__private::line!());
    Ok(quote! {
        #kept
        #sentinel
        ::crosscheck::__entry!(::crosscheck::__private::Entry::Test(::crosscheck::__private::TestDef {
            module: ::core::module_path!(),
            name: #text,
            #place,
            options: &[#(#options),*],
            body: #body,
        }));
    })
}

/// Whether it is a second `#[test]`, as another macro may have added.
fn is_test(path: &syn::Path) -> bool {
    let names: Vec<String> = path.segments.iter().map(|segment| segment.ident.to_string()).collect();
    let names: Vec<&str> = names.iter().map(String::as_str).collect();
    matches!(names[..], ["test"] | ["core" | "std", "prelude", _, "test"])
}

/// As in rstest, an attribute between two rows belongs to the second.
fn row_options(rows: &[Row], arguments: &Arguments) -> Vec<TokenStream> {
    let Some(need) = arguments.table().filter(|_| rows.iter().any(|row| !row.options.is_empty())) else {
        return Vec::new();
    };
    let named = rows.iter().zip(choice::row_names(rows)).filter(|(row, _)| !row.options.is_empty());
    let option = |(Row { options, .. }, name): (&Row, String)| quote!(::crosscheck::__private::TestOption::Row { need: #need, name: #name, options: &[#(#options),*] });
    named.map(option).collect()
}

/// A built-in test that `harness = false` strips, and that otherwise fails with advice.
fn sentinel(test: &Ident) -> TokenStream {
    let name = Ident::new(&sentinel_name(&test.to_string()), Span::call_site());
    quote!(#[::crosscheck::__private::core::prelude::v1::test] fn #name() { ::crosscheck::__private::wrong_harness() })
}

pub(crate) fn sentinel_name(test: &str) -> String {
    format!("{}_needs_harness_false", test.trim_start_matches("r#"))
}

/// rust-analyzer gives a run button to a function with the built-in attribute and runs it by that
/// name. A real build would strip such a function, so only its macro server is shown one.
pub(crate) fn in_editor() -> bool {
    std::env::var_os("RUST_ANALYZER_INTERNALS_DO_NOT_USE").is_some()
}

/// The function stays as written, so that other tests can call it, as under libtest.
fn without_arguments(function: &Function, arguments: &Arguments) -> (TokenStream, TokenStream) {
    let Function { attributes, visibility, signature, body } = function;
    let button = in_editor().then(|| quote!(#[::crosscheck::__private::core::prelude::v1::test]));
    let kept = quote!(#button #(#attributes)* #visibility #signature #body);
    let (name, args) = (&signature.ident, args());
    if signature.asyncness.is_none() && matches!(signature.output, ReturnType::Default) {
        return (kept, quote!(::crosscheck::__private::Body::Plain(#name)));
    }
    let (needs, run) = (arguments.needs(), run_body(signature, quote!(#name())));
    let body = quote!(::crosscheck::__private::Body::Arguments { needs: #needs, run: |#args| { #run } });
    (kept, body)
}

/// The body becomes a closure inside one scope for each value that it takes. Unless the body
/// consumes it, such a value outlives a panic and is dropped in its turn, not while unwinding,
/// where a second panic would abort.
fn with_arguments(
    function: &Function,
    arguments: &Arguments,
    parameters: &[Parameter],
) -> (TokenStream, TokenStream) {
    let Function { attributes, signature, body, .. } = function;
    let (name, output, args) = (&signature.ident, &signature.output, args());
    let call = match (signature.asyncness, output) {
        (Some(_), _) => quote!(async #body),
        (None, ReturnType::Default) => body.to_token_stream(),
        (None, ReturnType::Type(..)) => quote!(::crosscheck::__private::call(|| #output #body)),
    };
    let (moved, others): (Vec<&Argument>, Vec<&Argument>) = arguments.list.iter().partition(|a| a.moves());
    let others = others.iter().map(|argument| argument.bind(&argument.declared.pat));
    let run = run_body(signature, call);
    let mut scope = quote!(#args.scope(::crosscheck::__private::Box::new(|| { #(#others)* #run })););
    for argument in moved.iter().rev() {
        scope = if is_unused(argument, function) {
            let check = argument.leave();
            quote!(#check #scope)
        } else {
            let (bind, need) = (argument.bind(&argument.declared.pat), argument.need);
            quote!(#args.scope(::crosscheck::__private::Box::new(|| { #bind #scope #args.drop_later_than(#need); }));)
        };
    }
    let (needs, look_up) = (arguments.needs(), arguments.look_up());
    // serial_test would drop the function's argument. The harness keeps the cases apart, and an empty
    // function takes the attribute, so that its import is still used.
    let (serial, attributes): (Vec<_>, Vec<_>) = attributes.iter().partition(|a| helper_crates::is_serial(a));
    let serial = (!serial.is_empty()).then(|| quote!(#[allow(dead_code)] #(#serial)* fn __serial() {}));
    let generics = Some(&signature.generics).filter(|_| !parameters.is_empty());
    let bounds = generics.map(|generics| &generics.where_clause);
    let mut run = quote!(__Test::#name);
    if generics.is_some() {
        let call = generic::dispatch(parameters, &run, &args);
        run = quote!(|#args| { #[allow(unused_braces)] #call });
    }
    // insta names a snapshot after the function around it. As a method, this one can bear the test's name
    // and hide no fixture or function of that name.
    let body = quote!({
        #serial
        struct __Test;
        impl __Test {
            #[allow(non_snake_case, clippy::new_ret_no_self, clippy::wrong_self_convention)]
            #(#attributes)*
            fn #name #generics(#args: &::crosscheck::__private::Args<'_>) #bounds { #look_up #scope }
        }
        ::crosscheck::__private::Body::Arguments { needs: #needs, run: #run }
    });
    let button =
        in_editor().then(|| quote!(#[::crosscheck::__private::core::prelude::v1::test] fn #name() {}));
    (button.unwrap_or_default(), body)
}

fn is_unused(argument: &Argument, function: &Function) -> bool {
    match &*argument.declared.pat {
        Pat::Wild(_) => true,
        Pat::Ident(binding) => {
            let name = binding.ident.to_string();
            name.starts_with('_') && !function.body.to_string().contains(&name)
        }
        _ => false,
    }
}

/// A statement that evaluates `call` as the test's body, and judges what it returns.
fn run_body(signature: &Signature, call: TokenStream) -> TokenStream {
    let args = args();
    let returned = match &signature.output {
        ReturnType::Default => None,
        ReturnType::Type(_, ty) => Some(ty),
    };
    let named = returned.filter(|ty| crate::function::find_impl(ty).is_none());
    let mut call = match (signature.asyncness, returned, named) {
        (None, ..) => call,
        (Some(word), None, _) => quote_spanned!(word.span()=> ::crosscheck::__block_on!((), #call)),
        (Some(word), _, None) => quote_spanned!(word.span()=> ::crosscheck::__block_on!(_, #call)),
        (Some(word), _, Some(ty)) => quote_spanned!(word.span()=> ::crosscheck::__block_on!(#ty, #call)),
    };
    if let Some(ty) = returned {
        let judge = quote_spanned!(ty.span()=> .judge(#args));
        call = quote!({ use ::crosscheck::__private::Judge as _; ::crosscheck::__private::Returned(#call) #judge });
    }
    quote!(#args.body(::crosscheck::__private::Box::new(|| #call));)
}
