//! The attributes of the Crosscheck test harness. Use them through the `crosscheck` crate.
//!
//! They parse, check and emit a registration. All behaviour lives in the harness.

mod argument;
mod choice;
mod compiler;
mod fixture;
mod function;
mod generic;
mod helper_crates;
mod inline;
mod option;
mod plain;
mod test;
mod written;

use proc_macro::TokenStream;

/// Registers a test. The `crosscheck` crate documents its forms.
#[proc_macro_attribute]
pub fn test(options: TokenStream, item: TokenStream) -> TokenStream {
    if options.is_empty()
        && let Some(expanded) = plain::expand(&item)
    {
        return expanded;
    }
    test::expand(options.into(), item.into()).unwrap_or_else(syn::Error::into_compile_error).into()
}

/// Defines a fixture. The `crosscheck` crate documents its forms.
#[proc_macro_attribute]
pub fn fixture(options: TokenStream, item: TokenStream) -> TokenStream {
    fixture::expand(options.into(), item.into()).unwrap_or_else(syn::Error::into_compile_error).into()
}

/// For `main!`: the tests in the crate's text that Rust may have dropped.
#[doc(hidden)]
#[proc_macro]
pub fn written_tests(_: TokenStream) -> TokenStream {
    let list = compiler::test_root().map(|root| written::list(root.as_ref()));
    list.as_deref().unwrap_or("&[]").parse().expect("it is an expression")
}

/// For `doctests!`: how the compiler was called.
#[doc(hidden)]
#[proc_macro]
pub fn compiler_command(_: TokenStream) -> TokenStream {
    compiler::call().parse().expect("it is an expression")
}
