//! The generic parameters of a test: `#[types(…)]` on a type, and `#[values(…)]` on a constant.
//!
//! Names feed case ids and so seeds: the rules here must never change.

use proc_macro2::{TokenStream, TokenTree};
use quote::{ToTokens, quote};
use syn::ext::IdentExt;
use syn::punctuated::Punctuated;
use syn::{Attribute, Error, Expr, GenericParam, Generics, Ident, Result, Token, Type};

use crate::choice::{self, Naming};

/// One generic parameter, which is an axis of the test.
pub(crate) struct Parameter {
    name: Ident,
    choices: Choices,
}

enum Choices {
    Types(Vec<Type>),
    /// With the constant's type.
    Constants(Box<Type>, Vec<Expr>),
}

/// Takes our attributes off the parameters.
pub(crate) fn take(generics: &mut Generics) -> Result<Vec<Parameter>> {
    let mut parameters = Vec::new();
    for declared in &mut generics.params {
        let (name, choices) = match declared {
            GenericParam::Lifetime(_) => continue,
            GenericParam::Type(param) => {
                let list = take_list(&mut param.attrs, &param.ident, "types", "f32, f64")?;
                let types = list.parse_args_with(Punctuated::<Type, Token![,]>::parse_terminated)?;
                (&param.ident, Choices::Types(types.into_iter().collect()))
            }
            GenericParam::Const(param) => {
                let list = take_list(&mut param.attrs, &param.ident, "values", "2, 3")?;
                (&param.ident, Choices::Constants(Box::new(param.ty.clone()), choice::expressions(&list)?))
            }
        };
        parameters.push(Parameter { name: name.clone(), choices });
    }
    Ok(parameters)
}

fn take_list(attributes: &mut Vec<Attribute>, name: &Ident, word: &str, example: &str) -> Result<Attribute> {
    let is_ours =
        |attribute: &mut Attribute| ["types", "values"].iter().any(|it| attribute.path().is_ident(it));
    let mut ours = attributes.extract_if(.., is_ours);
    let advice = format!("say what `{name}` stands for, as in `#[{word}({example})]`");
    match (ours.next(), ours.next()) {
        (None, _) => Err(Error::new_spanned(name, advice)),
        (_, Some(second)) => {
            Err(Error::new_spanned(second, "a parameter has one list; remove one attribute"))
        }
        (Some(list), _) if !list.path().is_ident(word) || list.meta.require_list()?.tokens.is_empty() => {
            Err(Error::new_spanned(list, advice))
        }
        (Some(list), _) => Ok(list),
    }
}

impl Parameter {
    /// The `Need` for its choices, and that which names the axis.
    pub(crate) fn need(&self) -> TokenStream {
        let choices = match &self.choices {
            Choices::Types(types) => {
                let names = type_names(types);
                quote!(::crosscheck::__private::Need::Choices(&[#(#names),*]))
            }
            Choices::Constants(_, values) => choice::values_need(values),
        };
        let name = self.name.unraw().to_string();
        quote!(#choices, ::crosscheck::__private::Need::Argument(#name))
    }

    /// Each choice as a generic argument, and as an item that bears the parameter's name.
    fn choices(&self) -> Vec<(TokenStream, TokenStream)> {
        let name = &self.name;
        match &self.choices {
            Choices::Types(types) => {
                types.iter().map(|ty| (quote!(#ty), quote!(type #name = #ty;))).collect()
            }
            Choices::Constants(ty, values) => {
                values.iter().map(|value| (quote!({ #value }), quote!(const #name: #ty = #value;))).collect()
            }
        }
    }

    fn mentions(&self, other: &Parameter) -> bool {
        let name = other.name.unraw().to_string();
        self.choices().into_iter().any(|(argument, _)| words(argument, Paths::Whole).contains(&name))
    }
}

/// Calls `function` with the choices of the running case. The parameters are the test's first needs.
pub(crate) fn dispatch(parameters: &[Parameter], function: &TokenStream, args: &Ident) -> TokenStream {
    dispatch_after(&[], parameters, function, args)
}

fn dispatch_after(
    chosen: &[TokenStream],
    parameters: &[Parameter],
    function: &TokenStream,
    args: &Ident,
) -> TokenStream {
    // The types keep the user's spans, so a missed bound is reported at the type that misses it.
    let Some((parameter, later)) = parameters.split_first() else {
        return quote!(#function::<#(#chosen),*>(#args));
    };
    // As in `#[types(f32, f64)] T, #[types(Vec<T>, [T; 2])] C`.
    let is_named_later = later.iter().any(|other| other.mentions(parameter));
    let arms = parameter.choices().into_iter().enumerate().map(|(place, (argument, item))| {
        let call = dispatch_after(&[chosen, &[argument]].concat(), later, function, args);
        let item = is_named_later.then_some(item);
        quote!(#place => { #item #call })
    });
    let need = chosen.len();
    quote!(match #args.choice(#need) { #(#arms)* _ => ::crosscheck::__private::no_such_choice() })
}

fn type_names(types: &[Type]) -> Vec<String> {
    let ways: [Naming<Type>; 3] = [
        |ty| words(ty.to_token_stream(), Paths::LastPart).join("_"),
        |ty| words(ty.to_token_stream(), Paths::Whole).join("_"),
        choice::spelling,
    ];
    let names = choice::distinct(types, &ways);
    names.into_iter().map(|name| if name.is_empty() { "unit".to_owned() } else { name }).collect()
}

#[derive(Clone, Copy, PartialEq)]
enum Paths {
    Whole,
    LastPart,
}

/// The names and numbers in a type, without its lifetimes.
fn words(tokens: TokenStream, paths: Paths) -> Vec<String> {
    let tokens: Vec<TokenTree> = tokens.into_iter().collect();
    let is_sign = |place: Option<usize>, sign: char| matches!(place.and_then(|place| tokens.get(place)), Some(TokenTree::Punct(it)) if it.as_char() == sign);
    let of_token = |(place, token): (usize, &TokenTree)| match token {
        TokenTree::Group(group) => words(group.stream(), paths),
        TokenTree::Punct(_) => Vec::new(),
        _ if is_sign(place.checked_sub(1), '\'') => Vec::new(),
        _ if paths == Paths::LastPart && is_sign(Some(place + 1), ':') && !is_sign(Some(place + 3), '<') => {
            Vec::new()
        }
        TokenTree::Ident(word) => vec![word.unraw().to_string()],
        TokenTree::Literal(literal) => vec![literal.to_string()],
    };
    tokens.iter().enumerate().flat_map(of_token).collect()
}

#[cfg(test)]
mod tests {
    fn names(types: &[&str]) -> Vec<String> {
        super::type_names(&Vec::from_iter(types.iter().map(|ty| syn::parse_str(ty).unwrap())))
    }

    #[test]
    fn types_are_named_as_they_always_were() {
        assert_eq!(
            names(&["f32", "num::Complex<f64>", "[u8; 3]", "&'static str", "(i8, Vec::<u8>)", "()"]),
            ["f32", "Complex_f64", "u8_3", "str", "i8_Vec_u8", "unit"]
        );
    }

    #[test]
    fn only_types_that_would_share_a_name_get_a_longer_one() {
        assert_eq!(names(&["a::Real", "b::Real", "c::Whole"]), ["a_Real", "b_Real", "Whole"]);
        assert_eq!(names(&["u8", "&[u8]"]), ["u8", "&[u8]"]);
    }
}
