//! Compares JSON documents by value: key order and layout do not count.

mod error;
mod path;
mod rewrite;
mod serialize;
#[cfg(test)]
mod tests;
mod tree;
mod unordered;
mod walk;

use crosscheck_common::count;

use self::path::display;
use self::walk::Walk;
use super::invisible::cause;
use super::text::marked_pair;
use crate::protocol::difference::{Difference, Excerpt, MAX_ROWS, Row, Span, clip, visible};

pub(crate) use self::path::PathPattern;
pub(crate) use self::rewrite::{NonFinite, pretty, rewrite};
pub(crate) use self::serialize::to_text;
pub(crate) use self::tree::parse;
pub(crate) use self::walk::JsonRules;
pub(crate) use crosscheck_common::json::{Item, Kind, Node};

/// How the documents differ, by path, or `None` if they match.
pub(crate) fn compare(actual: &Node<'_>, expected: &Node<'_>, rules: JsonRules<'_>) -> Option<Difference> {
    let mut walk = Walk::new(rules, actual);
    let (mut difference, mut found) = (Difference::default(), 0);
    walk.differences(actual, expected, &mut |path, actual, expected| {
        found += 1;
        if found <= MAX_ROWS {
            describe(&mut difference, &display(path), actual, expected, rules);
        }
    });
    difference.summary.push(format!("the JSON differs at {}", count(found, "path")));
    if found > MAX_ROWS {
        difference.hint(format!("only the first {MAX_ROWS} are shown"));
    }
    if walk.probes == 0 {
        difference
            .hint("the search for partners among unordered items was cut short; sort the array instead");
    }
    (found > 0).then_some(difference)
}

fn describe(
    difference: &mut Difference,
    path: &str,
    actual: Option<&Node<'_>>,
    expected: Option<&Node<'_>>,
    rules: JsonRules<'_>,
) {
    let place = visible(&clip(path, 30, 60));
    let brief = |node: &Node<'_>| vec![Span::new(visible(&clip(&rewrite::compact(node), 100, 20)), true)];
    let mut spans = (actual.map(brief), expected.map(brief));
    match actual.zip(expected).map(|(a, e)| (&a.kind, &e.kind, a.text, e.text)) {
        Some((Kind::String(new), Kind::String(old), a, e)) => {
            if let Some(cause) = cause(new, old).filter(|_| difference.hints.is_empty()) {
                difference.hint(format!("{place} differs only in {cause}"));
            }
            let (a, e) = marked_pair(a, e);
            spans = (Some(a), Some(e));
        }
        Some((Kind::Number, Kind::Number, a, e)) => {
            if let Some(how) =
                rules.tolerance.and_then(|it| it.explain(a, e)).filter(|_| difference.hints.is_empty())
            {
                difference.hint(format!("{place}: {}", clip(&how, 200, 0)));
            }
        }
        _ => {}
    }
    let excerpt = |spans| Excerpt { place: place.clone(), spans };
    difference.rows.push(Row::Changed { actual: spans.0.map(excerpt), expected: spans.1.map(excerpt) });
}
