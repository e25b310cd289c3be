//! Says how two texts differ: the first changes that the rules do not ignore, and their likely cause.

use crosscheck_common::count;

use super::align::{Step, align};
use super::lines::Lines;
use super::rules::TextRules;
use super::words::{Fit, Piece, pieces};
use crate::addons::compare::invisible::cause;
use crate::protocol::difference::{Difference, Excerpt, MAX_ROWS, Row, Span, clip, visible, visible_in_full};

/// How many lines past the first change are diffed.
const WINDOW: usize = 5_000;
/// The unchanged lines shown on each side of a change.
const CONTEXT: usize = 2;
/// The characters shown on each side of a change within a line, and the changes shown in one line.
const MARGIN: usize = 40;
const MAX_CHANGES_IN_LINE: usize = 6;
const MAX_HINTS: usize = 4;
/// Stands for ignored text in a line that also has a real change.
const IGNORED: &str = "[…]";

/// A text, and its compared lines.
type Side<'a> = (&'a Lines<'a>, &'a [&'a str]);

pub(super) fn describe((new, actual): Side<'_>, (old, expected): Side<'_>, rules: &TextRules) -> Difference {
    let (steps, is_whole) = align(actual, expected, rules, WINDOW);
    let changes: Vec<usize> = (0..steps.len()).filter(|&at| steps[at].is_change()).collect();
    let mut difference = Difference::saying(summary(&steps, is_whole));
    if actual.len() != expected.len() {
        let lines = count(expected.len(), "line");
        difference.summary.push(format!("the reference has {lines} to compare, the actual {}", actual.len()));
    }

    let excerpt = |lines: &Lines<'_>, at, spans| Excerpt { place: lines.number(at).to_string(), spans };
    let shown = &changes[..changes.len().min(MAX_ROWS)];
    let end = changes.get(MAX_ROWS).copied().unwrap_or(steps.len());
    let mut last = None;
    let near = shown.iter().flat_map(|&at| at.saturating_sub(CONTEXT)..end.min(at + CONTEXT + 1));
    for at in near {
        if last.is_some_and(|last| at <= last) {
            continue;
        }
        let row = match steps[at] {
            Step::Settled(a, e) if actual[a] != expected[e] => continue,
            Step::Settled(_, e) => {
                Row::Same(excerpt(old, e, vec![Span::new(visible(&clip(expected[e], 2 * MARGIN, 0)), false)]))
            }
            Step::Added(a) => {
                Row::Changed { actual: Some(excerpt(new, a, whole(actual[a]))), expected: None }
            }
            Step::Removed(e) => {
                Row::Changed { actual: None, expected: Some(excerpt(old, e, whole(expected[e]))) }
            }
            Step::Changed(a, e) => {
                let pieces = pieces(actual[a], expected[e], rules);
                for hint in hints(&pieces, old.number(e), rules) {
                    difference.hint(hint);
                }
                Row::Changed {
                    actual: Some(excerpt(new, a, spans(&pieces, |piece| piece.actual))),
                    expected: Some(excerpt(old, e, spans(&pieces, |piece| piece.expected))),
                }
            }
        };
        if last.is_some_and(|last| at > last + 1) {
            difference.rows.push(Row::Gap);
        }
        difference.rows.push(row);
        last = Some(at);
    }

    difference.hints.truncate(MAX_HINTS);
    if actual.len() == expected.len()
        && let Some(moved) = rules.moved(actual, expected, WINDOW)
    {
        let allowed = rules.max_permutation_cases;
        difference.hint(format!(
            "only the order differs: {moved} lines moved, and max_permutation_cases is {allowed}"
        ));
    }
    if changes.len() > shown.len() {
        difference.hint(format!("only the first {MAX_ROWS} changes are shown"));
    }
    if !rules.preprocess.is_empty() {
        difference.hint("lines are shown as `preprocess` left them");
    }
    difference
}

fn summary(steps: &[Step], is_whole: bool) -> String {
    let tally = |wanted: fn(&Step) -> bool| steps.iter().filter(|step| wanted(step)).count();
    let tallies = [
        (tally(|step| matches!(step, Step::Changed(..))), "changed"),
        (tally(|step| matches!(step, Step::Added(_))), "added"),
        (tally(|step| matches!(step, Step::Removed(_))), "removed"),
    ];
    let parts = tallies.iter().filter(|(lines, _)| *lines > 0);
    let parts: Vec<String> = parts.map(|(lines, how)| format!("{} {how}", count(*lines, "line"))).collect();
    match (parts.join(", "), is_whole) {
        (parts, true) => parts,
        (parts, false) if parts.is_empty() => format!("the changes start more than {WINDOW} lines on"),
        (parts, false) => {
            format!("{parts} within {WINDOW} lines of the first change; later ones are not counted")
        }
    }
}

/// A line that only one side has.
fn whole(line: &str) -> Vec<Span> {
    spans(&[Piece { actual: line, expected: "", fit: Fit::Different }], |piece| piece.actual)
}

/// The spans that show where two strings differ: the actual's, then the expected's.
pub(crate) fn marked_pair(actual: &str, expected: &str) -> (Vec<Span>, Vec<Span>) {
    let pieces = pieces(actual, expected, &TextRules::default());
    (spans(&pieces, |piece| piece.actual), spans(&pieces, |piece| piece.expected))
}

fn spans<'a>(pieces: &[Piece<'a>], side: fn(&Piece<'a>) -> &'a str) -> Vec<Span> {
    if pieces.iter().all(|piece| side(piece).is_empty()) {
        return vec![Span::new("(empty line)", true)];
    }
    let mut spans = Vec::new();
    let mut unchanged = String::new();
    for (at, piece) in pieces.iter().enumerate() {
        match piece.fit {
            Fit::Equal => unchanged.push_str(piece.actual),
            Fit::Excused if piece.actual.trim().is_empty() => unchanged.push_str(side(piece)),
            Fit::Excused => unchanged.push_str(IGNORED),
            Fit::Different | Fit::OutOfTolerance if spans.len() == 2 * MAX_CHANGES_IN_LINE => {
                unchanged.push('…');
                break;
            }
            Fit::Different | Fit::OutOfTolerance => {
                let head = if spans.is_empty() { MARGIN / 2 } else { MARGIN };
                spans.push(Span::new(visible(&clip(&unchanged, head, MARGIN)), false));
                unchanged.clear();
                let is_last = pieces[at + 1..].iter().all(|piece| side(piece).is_empty());
                spans.push(Span::new(changed(piece, side(piece), is_last), true));
            }
        }
    }
    spans.push(Span::new(visible(&clip(&unchanged, MARGIN, MARGIN / 2)), false));
    spans.retain(|span| !span.text.is_empty());
    spans
}

/// Changed text, with the spaces that could go unseen as dots.
fn changed(piece: &Piece<'_>, text: &str, ends_line: bool) -> String {
    // In one very long word, start near the first letter that differs.
    let same = piece.actual.chars().zip(piece.expected.chars()).take_while(|(a, e)| a == e).count();
    let start = text.char_indices().nth(same.saturating_sub(MARGIN)).map_or(0, |(at, _)| at);
    let text =
        format!("{}{}", if start > 0 { "…" } else { "" }, clip(&text[start..], 3 * MARGIN, MARGIN / 2));
    let shown = if ends_line || text.trim().is_empty() { text.trim_end() } else { &text };
    visible_in_full(shown) + &visible(&text[shown.len()..]).replace(' ', "·")
}

fn hints(pieces: &[Piece<'_>], line: usize, rules: &TextRules) -> Vec<String> {
    let counts = |piece: &&Piece<'_>| piece.fit != Fit::Excused;
    let actual: String = pieces.iter().filter(counts).map(|piece| piece.actual).collect();
    let expected: String = pieces.iter().filter(counts).map(|piece| piece.expected).collect();
    let missed = pieces.iter().find(|piece| piece.fit == Fit::OutOfTolerance);
    let missed =
        missed.zip(rules.tolerance).and_then(|(it, tolerance)| tolerance.explain(it.actual, it.expected));
    let mut hints = Vec::new();
    hints.extend(missed.map(|how| format!("line {line}: {}", clip(&how, 200, 0))));
    let advice = match () {
        () if actual.trim_end() == expected.trim_end() => ", which rstrip() ignores",
        () if actual.trim_start() == expected.trim_start() => ", which lstrip() ignores",
        () => "",
    };
    hints.extend(
        cause(&actual, &expected).map(|cause| format!("line {line} differs only in {cause}{advice}")),
    );
    if pieces.iter().any(|piece| piece.fit == Fit::Excused && !piece.actual.trim().is_empty()) {
        hints.push(format!("{IGNORED} stands for a difference that is ignored"));
    }
    hints
}
