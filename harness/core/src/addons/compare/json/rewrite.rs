//! Writes JSON references: a new one in a fixed layout, an old one in the layout that it has.

use crosscheck_common::json::{Item, Kind, Node};

use super::tree::{are_same_container, key, quoted_name};
use super::walk::{JsonRules, Walk};

const INDENT: &str = "  ";

/// How NaN and the infinities are written.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum NonFinite {
    /// As strings, which any reader takes.
    Quoted,
    /// As Python writes them.
    Bare,
}

impl NonFinite {
    /// The way of this document.
    pub(crate) fn of(node: &Node<'_>) -> NonFinite {
        let is_bare = matches!(node.kind, Kind::NonFinite)
            || node.items.iter().any(|item| NonFinite::of(&item.value) == NonFinite::Bare);
        if is_bare { NonFinite::Bare } else { NonFinite::Quoted }
    }
}

/// A new reference: indented, with sorted keys, so that a hash map's order leaves no trace.
pub(crate) fn pretty(node: &Node<'_>) -> String {
    let mut text = String::new();
    print(node, Some("\n"), NonFinite::Quoted, &mut text);
    text + "\n"
}

pub(super) fn compact(node: &Node<'_>) -> String {
    let mut text = String::new();
    print(node, None, NonFinite::Bare, &mut text);
    text
}

/// `newline` is a line end and the indent of the line that the value starts on; `None` prints one line.
fn print(node: &Node<'_>, newline: Option<&str>, non_finite: NonFinite, text: &mut String) {
    let (open, close) = match node.kind {
        Kind::Array => ('[', ']'),
        Kind::Object(_) => ('{', '}'),
        Kind::NonFinite if non_finite == NonFinite::Quoted => {
            return text.extend(["\"", quoted_name(node.text), "\""]);
        }
        _ => return text.push_str(node.text),
    };
    let inner = newline.map(|newline| format!("{newline}{INDENT}"));
    text.push(open);
    for (position, at) in node.sorted().enumerate() {
        if position > 0 {
            text.push(',');
        }
        text.push_str(inner.as_deref().unwrap_or(if position > 0 { " " } else { "" }));
        print_item(&node.items[at], inner.as_deref(), non_finite, text);
    }
    text.push_str(newline.filter(|_| !node.items.is_empty()).unwrap_or(""));
    text.push(close);
}

fn print_item(item: &Item<'_>, newline: Option<&str>, non_finite: NonFinite, text: &mut String) {
    if !item.name_text.is_empty() {
        text.extend([item.name_text, ": "]);
    }
    print(&item.value, newline, non_finite, text);
}

/// `document`, from which `expected` was parsed, with only the values that differ replaced.
pub(crate) fn rewrite(
    actual: &Node<'_>,
    expected: &Node<'_>,
    document: &str,
    rules: JsonRules<'_>,
    non_finite: NonFinite,
) -> String {
    let start = offset(document, expected.text);
    let mut text = document[..start].to_owned();
    let newline = if document.contains("\r\n") { "\r\n" } else { "\n" };
    Walk::new(rules, actual).merge(actual, expected, Some(newline), non_finite, &mut text);
    text + &document[start + expected.text.len()..]
}

/// Where `part`, a slice of `whole`, starts.
fn offset(whole: &str, part: &str) -> usize {
    part.as_ptr().addr() - whole.as_ptr().addr()
}

impl<'n> Walk<'_, 'n> {
    fn merge(
        &mut self,
        actual: &'n Node<'_>,
        expected: &'n Node<'_>,
        newline: Option<&str>,
        non_finite: NonFinite,
        text: &mut String,
    ) {
        if self.settles(actual, expected) {
            return text.push_str(expected.text);
        }
        if !are_same_container(actual, expected) || actual.items.is_empty() || expected.items.is_empty() {
            return print(actual, newline, non_finite, text);
        }
        let old = expected.text;
        let start = |e: usize| offset(old, expected.items[e].name_text);
        let value = |e: usize| offset(old, expected.items[e].value.text);
        let end = |e: usize| value(e) + expected.items[e].value.text.len();
        let opening = &old[..start(0)];
        let inner = opening.find(['\r', '\n']).map(|at| &opening[at..]);
        let usual_comma = match expected.items.len() {
            1 => format!(",{}", inner.unwrap_or(" ")),
            _ => old[end(0)..start(1)].to_owned(),
        };

        text.push_str(opening);
        let pairs = self.pairs(actual, expected).into_iter().filter_map(|(a, e)| Some((a?, e)));
        for (position, (a, e)) in pairs.enumerate() {
            if position > 0 {
                text.push_str(e.filter(|&e| e > 0).map_or(&usual_comma, |e| &old[end(e - 1)..start(e)]));
            }
            let Some(e) = e else {
                print_item(&actual.items[a], inner, non_finite, text);
                continue;
            };
            text.push_str(&old[start(e)..value(e)]);
            let (new, old) = (&actual.items[a].value, &expected.items[e].value);
            self.within(key(actual, a), |walk| walk.merge(new, old, inner, non_finite, text));
        }
        text.push_str(&old[end(expected.items.len() - 1)..]);
    }
}
