//! Puts what `crosscheck-data` found between two tables into the form that the reporters draw.

use crosscheck_data::RowDifference;

use super::invisible::cause;
use crate::protocol::difference::{Difference, Excerpt, Row, Span, clip, visible, visible_in_full};

/// What fits a terminal.
const MAX_ROWS: usize = 6;
const MAX_COLUMNS: usize = 8;
const MAX_CELL: usize = 28;

pub(crate) fn describe(found: &crosscheck_data::Difference) -> Difference {
    let mut without_rows = found.clone();
    without_rows.rows.clear();
    let rows = &found.rows[..found.rows.len().min(MAX_ROWS)];
    // The first column often names the row. Then come those that differ soonest.
    let mut columns = Vec::from_iter((0..found.columns.len()).filter(|_| !rows.is_empty()));
    columns.sort_by_key(|&at| (at > 0, rows.iter().position(|row| row.differs[at]).unwrap_or(usize::MAX)));
    columns.truncate(MAX_COLUMNS);
    columns.sort_unstable();
    let mut difference = Difference {
        summary: without_rows.to_string().lines().map(String::from).collect(),
        columns: columns.iter().map(|&at| visible(&clip(&found.columns[at], MAX_CELL, 0))).collect(),
        rows: rows.iter().map(|row| side_by_side(row, &columns)).collect(),
        ..Difference::default()
    };
    let names =
        found.missing.iter().take(MAX_COLUMNS).flat_map(|old| found.extra.iter().map(move |new| (new, old)));
    let of_name = names.into_iter().find_map(|(new, old)| {
        Some(format!("the name {new:?} differs from {old:?} only in {}", cause(new, old)?))
    });
    difference
        .hints
        .extend(of_name.into_iter().chain(rows.iter().find_map(|row| unseen_in(row, &found.columns))));
    if found.rows.len() > rows.len() {
        difference.hint(format!("only the first {MAX_ROWS} rows that differ are shown"));
    }
    difference
}

fn unseen_in(row: &RowDifference, columns: &[String]) -> Option<String> {
    let ((place, new), (_, old)) = row.actual.as_ref().zip(row.expected.as_ref())?;
    let mut differing = (0..columns.len()).filter(|&at| row.differs[at] && new[at] != old[at]);
    let (at, cause) = differing.find_map(|at| Some((at, cause(&new[at], &old[at])?)))?;
    Some(format!(
        "in row {}, {} differs only in {cause}",
        place + 1,
        visible(&clip(&columns[at], MAX_CELL, 0))
    ))
}

type Side = Option<(usize, Vec<String>)>;

fn side_by_side(row: &RowDifference, columns: &[usize]) -> Row {
    let excerpt = |side: &Side, other: &Side| {
        let (place, cells) = side.as_ref()?;
        let span = |&at: &usize| match other.as_ref().filter(|_| row.differs[at]) {
            Some((_, others)) => Span::new(contrasted(&cells[at], &others[at]), true),
            None => Span::new(visible(&clip(&cells[at], MAX_CELL, 0)), false),
        };
        Some(Excerpt { place: (place + 1).to_string(), spans: columns.iter().map(span).collect() })
    };
    Row::Changed {
        actual: excerpt(&row.actual, &row.expected),
        expected: excerpt(&row.expected, &row.actual),
    }
}

/// A cell, shown so that the place where it parts from `other` can be seen.
fn contrasted(cell: &str, other: &str) -> String {
    let common = cell.chars().zip(other.chars()).take_while(|(a, b)| a == b).count();
    let skipped = if common + 4 > MAX_CELL { common - MAX_CELL / 4 } else { 0 };
    let rest: String = cell.chars().skip(skipped).take(2 * MAX_CELL).collect();
    let text =
        format!("{}{}", if skipped > 0 { "…" } else { "" }, visible_in_full(&clip(&rest, MAX_CELL, 0)));
    match cell {
        "" => "(null)".into(),
        _ if cell.trim() != cell => format!("\"{text}\""),
        _ => text,
    }
}
