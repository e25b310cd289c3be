//! Arguments of tests and fixtures: what each one asks for, and the code that fetches it.

use proc_macro2::{Span, TokenStream};
use quote::{ToTokens, format_ident, quote, quote_spanned};
use syn::ext::IdentExt;
use syn::spanned::Spanned;
use syn::{Error, Expr, FnArg, Ident, LitStr, Pat, PatType, Path, Result, Signature, Type};

use crate::choice::{self, Row};
use crate::function::find_impl;
use crate::inline;

pub(crate) struct Argument {
    /// As written, less our attributes.
    pub(crate) declared: PatType,
    pub(crate) source: Source,
    /// Its place in the function's list of needs. All cells of a row share one.
    pub(crate) need: usize,
    /// The fixture that `#[replaces(…)]` names.
    pub(crate) replaces: Option<Path>,
}

pub(crate) enum Source {
    Fixture(Path),
    Values(Vec<Expr>),
    /// This argument's column of the table.
    Column(Vec<Expr>),
    Files(LitStr),
}

enum Access<'a> {
    Take,
    Borrow(&'a Type),
    BorrowMut(&'a Type),
}

/// The arguments of a function, and an expression for each thing that they need.
pub(crate) struct Arguments {
    pub(crate) list: Vec<Argument>,
    needs: Vec<TokenStream>,
}

/// The name of the harness's `Args` in generated code, out of the reach of the user's.
pub(crate) fn args() -> Ident {
    Ident::new("args", Span::mixed_site())
}

impl Arguments {
    /// `check` names a method that each fixture must offer, to limit what this function may use.
    pub(crate) fn parse(signature: &Signature, rows: &[Row], check: Option<&str>) -> Result<Arguments> {
        let mut parsed = Arguments { list: Vec::new(), needs: Vec::new() };
        let (mut table, mut width) = (None, 0);
        for input in &signature.inputs {
            let FnArg::Typed(declared) = input else {
                return Err(Error::new_spanned(input, "a test or fixture cannot take `self`"));
            };
            let mut declared = declared.clone();
            let replaces = inline::take_replaces(&mut declared.attrs)?;
            let mut source = source_of(&mut declared)?;
            if let (Some(path), Source::Fixture(_) | Source::Files(_)) = (&replaces, &source) {
                let advice = "`#[replaces]` needs `#[values(…)]` or `#[case]` on the same argument";
                return Err(Error::new_spanned(path, advice));
            }
            let mut need = parsed.needs.len();
            match &mut source {
                Source::Fixture(path) => parsed.needs.push(fixture_need(path, &declared.ty, check)),
                Source::Values(values) => parsed.needs.push(choice::values_need(values)),
                Source::Files(pattern) => {
                    parsed.needs.push(quote!(::crosscheck::__private::Need::Files(#pattern)))
                }
                Source::Column(_) if rows.is_empty() => {
                    let advice = "`#[case]` needs rows: put `#[case::name(…)]` below `#[test]`";
                    return Err(Error::new_spanned(&declared.pat, advice));
                }
                Source::Column(cells) => {
                    cells.extend(rows.iter().filter_map(|row| row.cells.get(width).cloned()));
                    width += 1;
                    if table.is_none() {
                        parsed.needs.push(TokenStream::new());
                    }
                    need = *table.get_or_insert(need);
                }
            }
            parsed.list.push(Argument { declared, source, need, replaces });
        }
        match (table, rows.first()) {
            (Some(need), _) => parsed.needs[need] = choice::rows_need(rows, width)?,
            (None, Some(row)) => {
                let advice = "no argument takes this row; mark those that do with `#[case]`";
                return Err(Error::new_spanned(&row.source, advice));
            }
            (None, None) => {}
        }
        parsed.needs.extend(signature.asyncness.map(|_| quote!(::crosscheck::__private::Need::Runtime)));
        Ok(parsed)
    }

    /// Puts these needs before those of the arguments.
    pub(crate) fn after(mut self, first: Vec<TokenStream>) -> Arguments {
        self.list.iter_mut().for_each(|argument| argument.need += first.len());
        self.needs.splice(..0, first);
        self
    }

    /// The place of the table among the needs.
    pub(crate) fn table(&self) -> Option<usize> {
        self.list
            .iter()
            .find(|argument| matches!(argument.source, Source::Column(_)))
            .map(|column| column.need)
    }

    /// A `fn() -> Vec<Need>`.
    pub(crate) fn needs(&self) -> TokenStream {
        let needs = self.needs.iter().enumerate().map(|(place, need)| {
            let own = self.list.iter().filter(|argument| argument.need == place);
            let inline = own.filter(|argument| !matches!(argument.source, Source::Fixture(_)));
            let name = inline.map(Argument::name).collect::<Vec<_>>().join(", ");
            if name.is_empty() {
                need.clone()
            } else {
                quote!(#need, ::crosscheck::__private::Need::Argument(#name))
            }
        });
        let replacements = self.list.iter().filter_map(|argument| {
            let (Source::Values(values) | Source::Column(values)) = &argument.source else { return None };
            let original = fixture(argument.replaces.as_ref()?);
            Some(inline::replacement(original, &argument.declared.ty, argument.need, values))
        });
        let needs = needs.chain(replacements);
        quote!(|| ::crosscheck::__private::vec![#(#needs),*])
    }

    /// Looks up every fixture before any argument's name can shadow it.
    pub(crate) fn look_up(&self) -> TokenStream {
        let lookups = self.list.iter().filter_map(|argument| {
            let Source::Fixture(path) = &argument.source else { return None };
            let (handle, fixture) = (argument.local("fixture"), fixture(path));
            Some(quote!(let #handle = #fixture;))
        });
        lookups.collect()
    }
}

impl Argument {
    /// What reports call it.
    pub(crate) fn name(&self) -> String {
        match &*self.declared.pat {
            Pat::Ident(binding) => binding.ident.unraw().to_string(),
            pattern => pattern.to_token_stream().to_string(),
        }
    }

    /// Whether this argument takes a fixture's value away from the case.
    pub(crate) fn moves(&self) -> bool {
        matches!(self.source, Source::Fixture(_)) && matches!(access(&self.declared.ty), Access::Take)
    }

    /// Checks the type, and leaves the value where it is.
    pub(crate) fn leave(&self) -> TokenStream {
        let (handle, ty) = (self.local("fixture"), &self.declared.ty);
        quote_spanned!(ty.span()=> #handle.check::<#ty>();)
    }

    /// Statements that bind the value to `pattern`.
    pub(crate) fn bind(&self, pattern: &impl ToTokens) -> TokenStream {
        let (args, need, ty) = (args(), self.need, &self.declared.ty);
        let (handle, guard) = (self.local("fixture"), self.local("guard"));
        let span = ty.span();
        let (first, value) = match (&self.source, access(ty)) {
            (Source::Fixture(_), Access::Take) => {
                (None, quote_spanned!(span=> #handle.take::<#ty>(#args, #need)))
            }
            (Source::Fixture(_), Access::Borrow(inner)) => (
                Some(quote_spanned!(span=> let #guard = #handle.lend(#args, #need);)),
                quote_spanned!(span=> #guard.get::<#inner>()),
            ),
            (Source::Fixture(_), Access::BorrowMut(inner)) => (
                Some(quote_spanned!(span=> let mut #guard = #handle.lend_mut(#args, #need);)),
                quote_spanned!(span=> #guard.get::<#inner>()),
            ),
            (Source::Files(_), Access::Take) => (None, quote_spanned!(span=> #args.file(#need))),
            (Source::Files(_), _) => {
                (Some(quote!(let #guard = #args.file(#need);)), quote_spanned!(span=> &#guard))
            }
            (Source::Values(values) | Source::Column(values), _) => {
                let value = inline::choose(quote!(#args.choice(#need)), values);
                if matches!(self.source, Source::Values(_)) && values.iter().all(inline::is_its_own_name) {
                    (None, value)
                } else {
                    let (local, name) = (self.local("inline"), self.name());
                    let note = quote!(::crosscheck::__private::Inline(&#local).note(#args, #need, #name););
                    let lints = &self.declared.attrs;
                    let lints = lints.iter().filter(|lint| lint.path().is_ident("allow"));
                    (Some(quote!(#(#lints)* let #local: #ty = #value; #note)), local.into_token_stream())
                }
            }
        };
        let attributes = &self.declared.attrs;
        quote!(#first #(#attributes)* let #pattern: #ty = #value;)
    }

    /// A variable of the generated code. With a hygienic span, errors would point at the attribute, not the type.
    pub(crate) fn local(&self, role: &str) -> Ident {
        format_ident!("__crosscheck_{role}{}", self.need, span = self.declared.ty.span())
    }
}

pub(crate) fn fixture(path: &Path) -> TokenStream {
    quote_spanned!(path.span()=> ::crosscheck::__private::fixture(#path))
}

fn fixture_need(path: &Path, ty: &Type, check: Option<&str>) -> TokenStream {
    let access = match access(ty) {
        Access::Take => quote!(Take),
        Access::Borrow(_) => quote!(Borrow),
        Access::BorrowMut(_) => quote!(BorrowMut),
    };
    let (fixture, check) = (fixture(path), check.map(|name| Ident::new(name, path.span())).into_iter());
    quote!(#fixture #(.#check())* .need(::crosscheck::__private::Access::#access))
}

fn access(ty: &Type) -> Access<'_> {
    match ty {
        Type::Group(group) => access(&group.elem),
        // No case lends for ever, so `&'static T` must be the fixture's own type.
        Type::Reference(to) if to.lifetime.as_ref().is_some_and(|life| life.ident == "static") => {
            Access::Take
        }
        Type::Reference(to) if to.mutability.is_some() => Access::BorrowMut(&to.elem),
        Type::Reference(to) => Access::Borrow(&to.elem),
        _ => Access::Take,
    }
}

/// Takes our attribute, if any, off the argument.
fn source_of(declared: &mut PatType) -> Result<Source> {
    if let Some(keyword) = find_impl(&declared.ty) {
        return Err(Error::new_spanned(
            keyword,
            "name the argument's type; `impl Trait` cannot be used here",
        ));
    }
    let mut source = None;
    for attribute in std::mem::take(&mut declared.attrs) {
        let found = match attribute.path().to_token_stream().to_string().as_str() {
            "from" => Source::Fixture(attribute.parse_args()?),
            "values" => Source::Values(choice::expressions(&attribute)?),
            "files" => Source::Files(attribute.parse_args()?),
            "case" => attribute.meta.require_path_only().map(|_| Source::Column(Vec::new()))?,
            "allow" | "expect" | "warn" | "deny" | "forbid" => {
                declared.attrs.push(attribute);
                continue;
            }
            other => {
                let message = format!(
                    "unknown attribute `{other}`; expected `values`, `case`, `files`, `from` or `replaces`"
                );
                return Err(Error::new_spanned(attribute.path(), message));
            }
        };
        if source.replace(found).is_some() {
            return Err(Error::new_spanned(attribute, "an argument has one source; remove one attribute"));
        }
    }
    source.map_or_else(|| by_name(&declared.pat), Ok)
}

fn by_name(pattern: &Pat) -> Result<Source> {
    let advice =
        || Error::new_spanned(pattern, "name the argument after its fixture, or add `#[from(fixture)]`");
    let Pat::Ident(binding) = pattern else { return Err(advice()) };
    let mut name = match binding.ident.unraw().to_string().strip_prefix('_') {
        Some(bare) => syn::parse_str::<Ident>(bare)
            .or_else(|_| syn::parse_str(&format!("r#{bare}")))
            .map_err(|_| advice())?,
        None => binding.ident.clone(),
    };
    name.set_span(binding.ident.span());
    Ok(Source::Fixture(name.into()))
}
