//! Explaining why a field that looks like numbers or dates is text: a total row, a unit, a thousands mark.

use super::reading::Reading;
use crate::table::column::Column;
use crate::value::layout::Layout;
use crate::value::number::Style;
use crate::wording;

/// How many cells show what a column looks like.
const SAMPLE: usize = 16;

/// A note on the first cell that is not what most of the first cells look like.
pub(super) fn note(column: &Column) -> Option<String> {
    // Codes with leading zeros are text by design.
    let style = Style { leading_zeros: true, ..column.style() };
    let cells = || (0..column.len()).filter(|row| !column.is_null(*row)).map(|row| column.text(row));
    let mostly = |fits: &dyn Fn(&str) -> bool| {
        2 * cells().take(SAMPLE).filter(|cell| fits(cell)).count() > cells().take(SAMPLE).count()
    };
    let (reading, noun) = if mostly(&|cell| Reading::Real.parse(cell, style).is_some()) {
        (Reading::Real, "a plain number")
    } else if let Some(dates) =
        Layout::all(true).map(Reading::Date).find(|dates| mostly(&|cell| dates.parse(cell, style).is_some()))
    {
        (dates, "a date like the others")
    } else if mostly(&|cell| Layout::all(true).any(|layout| layout.starts(cell.as_bytes()))) {
        (Reading::Date(Layout::ISO), "a date and time in a known layout")
    } else {
        mostly(&is_dressed_number).then_some((Reading::Real, "a plain number"))?
    };
    let stray = cells().find(|cell| reading.parse(cell, style).is_none())?;
    Some(format!("{:?} is read as text: \"{}\" is not {noun}", column.name(), wording::shown(&stray, 40)))
}

/// Whether `cell` is like `1,200`, `$5`, `(3.5)`, `12 kg` or `7%`.
fn is_dressed_number(cell: &str) -> bool {
    let rest = cell.trim_start_matches(['(', '-', '−', '+', '$', '€', '£', '¥', ' ']);
    let unit = rest.trim_start_matches(|c: char| c.is_numeric() || ".,' \u{a0}．".contains(c));
    rest.starts_with(char::is_numeric) && unit.chars().count() <= 3 && !unit.contains(char::is_numeric)
}
