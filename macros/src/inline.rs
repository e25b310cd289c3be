//! The code for an argument whose values stand in an attribute.

use proc_macro2::TokenStream;
use quote::{quote, quote_spanned};
use syn::spanned::Spanned;
use syn::{Attribute, Error, Expr, Lit, Path, Result, Type, UnOp};

/// The expression that gives the value at `index`.
pub(crate) fn choose(index: TokenStream, values: &[Expr]) -> TokenStream {
    let places = 0..values.len();
    quote!(match #index { #(#places => #values,)* _ => ::crosscheck::__private::no_such_choice() })
}

/// Whether its name in the case's id says all about it, so that no code is needed to show it in a failure.
pub(crate) fn is_its_own_name(value: &Expr) -> bool {
    match value {
        Expr::Group(group) => is_its_own_name(&group.expr),
        Expr::Unary(unary) => matches!(unary.op, UnOp::Neg(_)) && is_its_own_name(&unary.expr),
        Expr::Lit(literal) => matches!(literal.lit, Lit::Int(_) | Lit::Float(_) | Lit::Bool(_)),
        _ => false,
    }
}

/// Takes `#[replaces(path)]` out of an argument's attributes.
pub(crate) fn take_replaces(attributes: &mut Vec<Attribute>) -> Result<Option<Path>> {
    let found: Vec<Attribute> = attributes.extract_if(.., |it| it.path().is_ident("replaces")).collect();
    if let Some(second) = found.get(1) {
        return Err(Error::new_spanned(second, "an argument replaces one fixture; remove one attribute"));
    }
    found.first().map(Attribute::parse_args).transpose()
}

/// The `Need` that has `values`, the test's need at the place `axis`, stand for `fixture`.
pub(crate) fn replacement(fixture: TokenStream, ty: &Type, axis: usize, values: &[Expr]) -> TokenStream {
    let value = choose(quote!(__crosscheck_index), values);
    let erased = quote_spanned!(ty.span()=> #fixture.erase::<#ty>(#value));
    quote!(#fixture.replaced_by_values(#axis, |__crosscheck_index| #erased))
}
