//! The quick way for `#[test] fn name() { … }`. Macros are built without optimisation, so parsing each of
//! thousands of such tests would take longer than compiling them.

use proc_macro::{Delimiter, Group, Ident, Punct, Spacing, Span, TokenStream, TokenTree};

use crate::test::{PROBE, in_editor, sentinel_name};

/// `None` for any other form.
pub(crate) fn expand(item: &TokenStream) -> Option<TokenStream> {
    let mut tokens = item.clone().into_iter();
    let (Some(TokenTree::Ident(keyword)), Some(TokenTree::Ident(name)), Some(TokenTree::Group(arguments))) =
        (tokens.next(), tokens.next(), tokens.next())
    else {
        return None;
    };
    let (Some(TokenTree::Group(body)), None) = (tokens.next(), tokens.next()) else { return None };
    let text = name.to_string();
    if keyword.to_string() != "fn" || !arguments.stream().is_empty() || text == PROBE || in_editor() {
        return None;
    }
    if crate::helper_crates::may_show_in(&body.to_string()) {
        return None;
    }
    // The call bears the name's span, so that `line!()` is the function's.
    let span = name.span();

    let sentinel = Ident::new(&sentinel_name(&text), Span::call_site());
    let inside = TokenStream::from_iter([TokenTree::Ident(name), TokenTree::Ident(sentinel)]);
    let punct = |letter: char, spacing: Spacing| TokenTree::Punct(Punct::new(letter, spacing));
    let mut call = [
        punct(':', Spacing::Joint),
        punct(':', Spacing::Alone),
        TokenTree::Ident(Ident::new("crosscheck", span)),
        punct(':', Spacing::Joint),
        punct(':', Spacing::Alone),
        TokenTree::Ident(Ident::new("__plain_test", span)),
        punct('!', Spacing::Alone),
        TokenTree::Group(Group::new(Delimiter::Brace, inside)),
    ];
    call.iter_mut().for_each(|token| token.set_span(span));
    let mut expanded = item.clone();
    expanded.extend(call);
    Some(expanded)
}
