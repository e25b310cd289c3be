//! Inline values and table rows, and the names that they give to cases.
//!
//! Names feed case ids and so seeds: the rules here must never change.

use std::collections::HashSet;

use proc_macro2::TokenStream;
use quote::{ToTokens, quote};
use syn::ext::IdentExt;
use syn::punctuated::Punctuated;
use syn::{Attribute, Error, Expr, Lit, Result, Token};

/// One `#[case::name(…)]` attribute.
pub(crate) struct Row {
    pub(crate) label: Option<String>,
    pub(crate) cells: Vec<Expr>,
    pub(crate) source: TokenStream,
    /// The `TestOption`s that stand between it and the row above.
    pub(crate) options: Vec<TokenStream>,
}

impl Row {
    /// `None` if this is some other attribute.
    pub(crate) fn parse(attribute: &Attribute) -> Result<Option<Row>> {
        let path = attribute.path();
        let words: Vec<String> = path.segments.iter().map(|part| part.ident.unraw().to_string()).collect();
        let label = match &words[..] {
            [first] if first == "case" => None,
            [first, label] if first == "case" => Some(label.clone()),
            _ => return Ok(None),
        };
        let (cells, source) = (expressions(attribute)?, attribute.meta.to_token_stream());
        Ok(Some(Row { label, cells, source, options: Vec::new() }))
    }

    fn name(&self, of_cell: fn(&Expr) -> String, between: &str) -> String {
        let cells = || self.cells.iter().map(of_cell).collect::<Vec<_>>().join(between);
        self.label.clone().unwrap_or_else(cells)
    }
}

pub(crate) fn expressions(attribute: &Attribute) -> Result<Vec<Expr>> {
    let list = attribute.parse_args_with(Punctuated::<Expr, Token![,]>::parse_terminated)?;
    Ok(list.into_iter().collect())
}

/// The `Need` for a list of inline values. The harness refuses equal names.
pub(crate) fn values_need(values: &[Expr]) -> TokenStream {
    // Values such as `(1, 2)` and `[1, 2]` shorten to one name, so they keep their punctuation.
    let ways: [Naming<Expr>; 3] =
        [name_of, |value| literal(value).unwrap_or_else(|| spelling(value)), spelling];
    let names = distinct(values, &ways);
    quote!(::crosscheck::__private::Need::Choices(&[#(#names),*]))
}

/// The `Need` for a table's rows, each of which must have `width` cells.
pub(crate) fn rows_need(rows: &[Row], width: usize) -> Result<TokenStream> {
    if let Some(row) = rows.iter().find(|row| row.cells.len() != width) {
        let message = format!(
            "this row has {} value(s), but the test has {width} argument(s) marked `#[case]`",
            row.cells.len()
        );
        return Err(Error::new_spanned(&row.source, message));
    }
    let names = row_names(rows);
    Ok(quote!(::crosscheck::__private::Need::Choices(&[#(#names),*])))
}

pub(crate) fn row_names(rows: &[Row]) -> Vec<String> {
    // Rows such as `([1, 2], [3])` and `([1], [2, 3])` shorten to one name, so they show where a cell ends.
    let ways: [Naming<Row>; 3] =
        [|row| row.name(name_of, ","), |row| row.name(name_of, "+"), |row| row.name(spelling, ",")];
    distinct(rows, &ways)
}

pub(crate) type Naming<T> = fn(&T) -> String;

/// Names each item in the first way, and those that then share a name in the next.
pub(crate) fn distinct<T>(items: &[T], ways: &[Naming<T>]) -> Vec<String> {
    let mut names: Vec<String> = items.iter().map(ways[0]).collect();
    for way in &ways[1..] {
        let mut seen = HashSet::new();
        let shared: HashSet<String> = names.iter().filter(|name| !seen.insert(*name)).cloned().collect();
        if shared.is_empty() {
            break;
        }
        for (name, item) in names.iter_mut().zip(items).filter(|(name, _)| shared.contains(*name)) {
            *name = way(item);
        }
    }
    names
}

fn name_of(value: &Expr) -> String {
    literal(value).unwrap_or_else(|| {
        let dotted = spelling(value).replace("::", ".").replace(['(', '[', '{'], ".");
        let name = dotted.replace([')', ']', '}', '"', '\'', '&'], "").replace("!.", ".");
        name.trim_matches('.').to_owned()
    })
}

fn literal(value: &Expr) -> Option<String> {
    match value {
        Expr::Group(group) => literal(&group.expr),
        Expr::Lit(literal) => Some(match &literal.lit {
            Lit::Str(text) => text.value(),
            Lit::Char(letter) => letter.value().to_string(),
            Lit::ByteStr(bytes) => bytes.value().escape_ascii().to_string(),
            Lit::Byte(byte) => byte.value().escape_ascii().to_string(),
            other => other.to_token_stream().to_string(),
        }),
        _ => None,
    }
}

/// The tokens with no space between them, since the compiler's spacing may change.
pub(crate) fn spelling(value: &impl ToTokens) -> String {
    use proc_macro2::{Delimiter, TokenTree};
    let spell = |token: TokenTree| match token {
        TokenTree::Group(group) => {
            let inside = spelling(&group.stream());
            match group.delimiter() {
                Delimiter::Parenthesis => format!("({inside})"),
                Delimiter::Bracket => format!("[{inside}]"),
                Delimiter::Brace => format!("{{{inside}}}"),
                Delimiter::None => inside,
            }
        }
        other => other.to_string(),
    };
    value.to_token_stream().into_iter().map(spell).collect()
}
