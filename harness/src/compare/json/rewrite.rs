//! Writes JSON references: a new one in a fixed layout, an old one in the layout that it has.

use super::tree::{Item, Kind, Node};
use super::{JsonRules, Walk};

const INDENT: &str = "  ";

/// A new reference: indented, with sorted keys, so that a hash map's order leaves no trace.
pub(crate) fn pretty(node: &Node<'_>) -> String {
    let mut text = String::new();
    print(node, Some("\n"), &mut text);
    text + "\n"
}

pub(super) fn compact(node: &Node<'_>) -> String {
    let mut text = String::new();
    print(node, None, &mut text);
    text
}

/// `newline` is a line end and the indent of the line that the value starts on; `None` prints one line.
fn print(node: &Node<'_>, newline: Option<&str>, text: &mut String) {
    let (open, close) = match node.kind {
        Kind::Array => ('[', ']'),
        Kind::Object(_) => ('{', '}'),
        _ => return text.push_str(node.text),
    };
    let inner = newline.map(|newline| format!("{newline}{INDENT}"));
    text.push(open);
    for (position, at) in node.sorted().enumerate() {
        if position > 0 {
            text.push(',');
        }
        text.push_str(inner.as_deref().unwrap_or(if position > 0 { " " } else { "" }));
        print_item(&node.items[at], inner.as_deref(), text);
    }
    text.push_str(newline.filter(|_| !node.items.is_empty()).unwrap_or(""));
    text.push(close);
}

fn print_item(item: &Item<'_>, newline: Option<&str>, text: &mut String) {
    if !item.name_text.is_empty() {
        text.extend([item.name_text, ": "]);
    }
    print(&item.value, newline, text);
}

/// `document`, from which `expected` was parsed, with only the values that differ replaced.
pub(crate) fn rewrite(
    actual: &Node<'_>,
    expected: &Node<'_>,
    document: &str,
    rules: JsonRules<'_>,
) -> String {
    let start = offset(document, expected.text);
    let mut text = document[..start].to_owned();
    let newline = if document.contains("\r\n") { "\r\n" } else { "\n" };
    Walk { rules, path: Vec::new() }.merge(actual, expected, Some(newline), &mut text);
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
        text: &mut String,
    ) {
        if self.settles(actual, expected) {
            return text.push_str(expected.text);
        }
        if !actual.is_same_container(expected) || actual.items.is_empty() || expected.items.is_empty() {
            return print(actual, newline, text);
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
                print_item(&actual.items[a], inner, text);
                continue;
            };
            text.push_str(&old[start(e)..value(e)]);
            let (new, old) = (&actual.items[a].value, &expected.items[e].value);
            self.within(actual.key(a), |walk| walk.merge(new, old, inner, text));
        }
        text.push_str(&old[end(expected.items.len() - 1)..]);
    }
}
