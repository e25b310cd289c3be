//! Turns the message of a failed `assert_eq!` into a diff of its two sides.

mod align;
mod lines;
#[cfg(test)]
mod tests;

use self::align::Pair;
use self::lines::Line;
use crate::protocol::difference::{Difference, Excerpt, MAX_ROWS, Row, Span, clip, visible};

/// Sides of up to this many bytes are easy to compare as they stand.
const SHORT: usize = 60;
/// How many equal lines are shown on each side of a change.
const CONTEXT: usize = 1;
/// How many characters of a line are shown on each side of a change.
const AROUND: usize = 40;

/// `None` for any other message, and for short values.
pub(super) fn difference(message: &str) -> Option<Difference> {
    let (left, right) = sides(message)?;
    if left.len().max(right.len()) <= SHORT {
        return None;
    }
    if left == right {
        return Some(Difference::saying("the two sides print alike; a NaN, for one, is not equal to itself"));
    }
    let [mut lefts, mut rights] = lines::split_both([left, right]);
    let mut pairs = align::align(&lefts, &rights);
    if pairs.iter().all(|pair| matches!(pair, Pair::Same(_))) {
        // They differ only in the spaces that splitting drops.
        (lefts, rights) = (vec![Line::whole(left)], vec![Line::whole(right)]);
        pairs = vec![Pair::Changed(Some(0), Some(0))];
    }
    Some(describe(&pairs, &lefts, &rights))
}

fn sides(message: &str) -> Option<(&str, &str)> {
    let (_, rest) = message.split_once("assertion `left == right` failed")?;
    let (rest, right) = rest.rsplit_once("\n right: ")?;
    Some((rest.rsplit_once("\n  left: ")?.1, right))
}

fn describe(pairs: &[Pair], left: &[Line<'_>], right: &[Line<'_>]) -> Difference {
    let changed: Vec<usize> = (0..pairs.len()).filter(|&at| matches!(pairs[at], Pair::Changed(..))).collect();
    let (mut difference, mut done) = (Difference::default(), 0);
    for (number, &at) in changed.iter().take(MAX_ROWS).enumerate() {
        let start = at.saturating_sub(CONTEXT).max(done);
        difference.rows.extend((start > done).then_some(Row::Gap));
        done = (at + 1 + CONTEXT).min(changed.get(number + 1).copied().unwrap_or(pairs.len()));
        difference.rows.extend(pairs[start..done].iter().map(|pair| match *pair {
            Pair::Same(line) => Row::Same(excerpt(&left[line], Some(&left[line]))),
            Pair::Changed(one, other) => {
                let (one, other) = (one.map(|line| &left[line]), other.map(|line| &right[line]));
                Row::Changed {
                    expected: one.map(|line| excerpt(line, other)),
                    actual: other.map(|line| excerpt(line, one)),
                }
            }
        }));
    }
    difference.rows.extend((done < pairs.len()).then_some(Row::Gap));
    if changed.len() > MAX_ROWS {
        difference.hint(format!("{} lines differ; the first {MAX_ROWS} are shown", changed.len()));
    }
    difference
}

/// The line, in which what `other` lacks is marked.
fn excerpt(line: &Line<'_>, other: Option<&Line<'_>>) -> Excerpt {
    let (text, other) = (line.text, other.map_or("", |other| other.text));
    let start = text.floor_char_boundary(text.bytes().zip(other.bytes()).take_while(|(a, b)| a == b).count());
    let ends = text[start..].bytes().rev().zip(other[start..].bytes().rev());
    let end = text.ceil_char_boundary(text.len() - ends.take_while(|(a, b)| a == b).count());
    let head =
        if text == other { clip(text, 2 * AROUND, 0) } else { clip(&text[..start], AROUND / 2, AROUND) };
    let spans = [
        Span::new("  ".repeat(line.depth.min(8)) + &visible(&head), false),
        Span::new(visible(&clip(&text[start..end], AROUND, AROUND / 2)), true),
        Span::new(visible(&clip(&text[end..], AROUND, 0)), false),
    ];
    Excerpt {
        place: clip(&line.path, 0, AROUND),
        spans: spans.into_iter().filter(|it| !it.text.is_empty()).collect(),
    }
}
