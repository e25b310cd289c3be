//! Changes a reference as little as will make it match.

use std::borrow::Cow;

use super::align::{Step, align};
use super::lines::{Lines, matches};
use super::rules::TextRules;
use super::words::{Fit, pieces};

/// The new reference. Line ends, and whatever the rules ignore, stay as they are in `expected`.
pub(crate) fn rewrite(actual: &str, expected: &str, rules: &TextRules) -> String {
    // `preprocess` can do anything to the lines, so the merged text is checked before it is trusted.
    merge(actual, expected, rules)
        .filter(|merged| matches(actual, merged, rules))
        .unwrap_or_else(|| actual.into())
}

fn merge(actual: &str, expected: &str, rules: &TextRules) -> Option<String> {
    let (new, old) = (Lines::new(actual, rules), Lines::new(expected, rules));
    let (new_origins, old_origins) = (new.origins()?, old.origins()?);
    let usual_end = old.written.iter().chain(&new.written).map(|(_, end)| *end).find(|end| !end.is_empty());
    let usual_end = usual_end.unwrap_or("\n");

    let mut lines: Vec<(Cow<'_, str>, &str)> = Vec::new();
    let mut copied = 0;
    for step in align(&new.compared(), &old.compared(), rules, usize::MAX).0 {
        let e = match step {
            Step::Added(a) => {
                lines.push((new.written[new_origins[a]].0.into(), usual_end));
                continue;
            }
            Step::Settled(_, e) | Step::Changed(_, e) | Step::Removed(e) => old_origins[e],
        };
        // Lines that were left out of the comparison stay.
        lines.extend(old.written[copied..e].iter().map(|&(line, end)| (line.into(), end)));
        copied = e + 1;
        let (line, end) = old.written[e];
        match step {
            Step::Settled(..) => lines.push((line.into(), end)),
            Step::Changed(a, _) => lines.push((merge_line(new.written[new_origins[a]].0, line, rules), end)),
            _ => {}
        }
    }
    lines.extend(old.written[copied..].iter().map(|&(line, end)| (line.into(), end)));

    let ends_open = old.written.last().or(new.written.last()).is_some_and(|(_, end)| end.is_empty());
    let mut text = String::with_capacity(actual.len());
    for (at, (line, end)) in lines.iter().enumerate() {
        text.push_str(line);
        // An empty last line exists only through its line end.
        if !(ends_open && at + 1 == lines.len() && !line.is_empty()) {
            text.push_str(if end.is_empty() { usual_end } else { end });
        }
    }
    Some(text)
}

fn merge_line<'a>(actual: &'a str, expected: &'a str, rules: &TextRules) -> Cow<'a, str> {
    if rules.ignore_patterns.is_empty() && rules.tolerance.is_none() && !rules.lstrip && !rules.rstrip {
        return actual.into();
    }
    let pieces = pieces(actual, expected, rules);
    let merged: String = pieces
        .iter()
        .map(|piece| if piece.fit == Fit::Excused { piece.expected } else { piece.actual })
        .collect();
    if rules.settles(actual, &merged) { merged.into() } else { actual.into() }
}
