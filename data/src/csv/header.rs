//! The names of the columns, from a header that may repeat some, lack some, or be no header at all.

use std::borrow::Cow;

use foldhash::{HashMap, HashSet};

use super::sample::{Record, Sample, is_date, is_number, is_value};
use super::scanner::Span;
use crate::error::{Error, Result};
use crate::value::cell::parse_bool;
use crate::wording::{list, shown};

const MAX_COLUMNS: usize = 100_000;

pub(super) fn names(
    sample: &Sample<'_>,
    header: &Record,
    is_lenient: bool,
    notes: &mut Vec<String>,
) -> Result<Vec<String>> {
    let bare = |cell: &Span| !cell.raw(sample.text).starts_with('"');
    let name =
        |(cell, text): (&Span, Cow<'_, str>)| if bare(cell) { text.trim().into() } else { text.into() };
    let mut names: Vec<String> = header.cells.iter().zip(sample.cells(header)).map(name).collect();
    if names.iter().any(|name| name.contains('\0')) {
        return Err(Error::new("the header holds a zero byte, so this is not text"));
    }
    check_count(names.len())?;
    let unused = |place: usize| {
        let mut cells = sample.data().iter().filter_map(|record| record.cells.get(place));
        cells.all(|cell| cell.text(sample.text, sample.syntax).is_empty())
    };
    while names.len() > 1 && names[names.len() - 1].is_empty() && unused(names.len() - 1) {
        names.pop();
    }
    const ADVICE: &str = "if the header is further down, say how many rows to skip";
    let unnamed = names.iter().filter(|name| name.is_empty()).count();
    if unnamed > 1 && !is_lenient && sample.data().first().is_some_and(|next| sample.is_header(next)) {
        return Err(Error::new(format!("{unnamed} columns have no name; {ADVICE}")));
    } else if unnamed > 1 && is_lenient {
        notes.push(format!("{unnamed} columns have no name, and are called \"Unnamed: N\"; {ADVICE}"));
    }
    if is_lenient && is_wide_title(sample, names.len()) {
        return Err(Error::new(format!("every row below has fewer cells than this line; {ADVICE}")));
    }
    notes.extend(like_a_record(sample, &names).map(|name| {
        let (line, name) = (sample.line(header.start), shown(name, 40));
        format!("line {line} is read as the header, but \"{name}\" looks like a value: if the file has no header, say so (--no-header)")
    }));
    // These are the names that pandas gives, and so the ones in constraints that tdda discovered.
    for (place, name) in names.iter_mut().enumerate().filter(|(_, name)| name.is_empty()) {
        *name = format!("Unnamed: {place}");
    }
    if is_lenient {
        let renamed = number_repeats(&mut names);
        notes.extend(
            (!renamed.is_empty())
                .then(|| format!("the header repeats names, so there are columns called {}", list(renamed))),
        );
    }
    Ok(names)
}

/// The names for a file without a header.
pub(super) fn numbered(sample: &Sample<'_>) -> Result<Vec<String>> {
    check_count(sample.width())?;
    Ok((0..sample.width()).map(|place| place.to_string()).collect())
}

fn check_count(columns: usize) -> Result<()> {
    match columns {
        ..=MAX_COLUMNS => Ok(()),
        _ => Err(Error::too_large("the header", MAX_COLUMNS, "columns")),
    }
}

/// Whether the line that was taken for the header lies above a narrower table, which has a header of its own.
fn is_wide_title(sample: &Sample<'_>, width: usize) -> bool {
    let [next, rows @ ..] = sample.data() else { return false };
    sample.data().iter().all(|row| row.cells.len() < width)
        && sample.is_header(next)
        && (sample.cells(next).enumerate())
            .any(|(place, cell)| !cell.is_empty() && !is_value(&cell) && sample.holds(rows, place, is_value))
}

/// A name that is of the same kind as the numbers, dates or booleans below it, or is among its own values.
fn like_a_record<'a>(sample: &Sample<'_>, names: &'a [String]) -> Option<&'a str> {
    let is_year = |cell: &str| matches!(cell.parse(), Ok(1800..2200));
    let is_bool = |cell: &str| parse_bool(cell.as_bytes()).is_some();
    let holds = |place, is_of_kind| sample.holds(sample.data(), place, is_of_kind);
    // Columns are often numbered, or named after years.
    let numbers = Vec::from_iter(names.iter().enumerate().filter(|(_, name)| is_number(name)));
    let are_labels = numbers.iter().zip(0..).all(|((_, name), place)| name.parse() == Ok(place))
        && (numbers.len() > 1 || names.len() == 1)
        || numbers.len() > 1
            && numbers.iter().all(|(_, name)| is_year(name))
            && !numbers.iter().all(|(place, _)| holds(*place, is_year));
    let recurs = |place: usize, name: &str| {
        let mut cells = sample.data().iter().filter_map(|record| record.cells.get(place));
        !name.is_empty() && cells.any(|cell| cell.text(sample.text, sample.syntax) == name)
    };
    let is_like_the_rest = |(place, name): &(usize, &String)| {
        if is_number(name) {
            return !are_labels && holds(*place, is_number);
        }
        (is_date(name) && holds(*place, is_date))
            || (is_bool(name) && holds(*place, is_bool))
            || recurs(*place, name)
    };
    names.iter().enumerate().find(is_like_the_rest).map(|(_, name)| name.as_str())
}

/// Turns `a`, `a` into `a`, `a.1`, and returns the new names.
fn number_repeats(names: &mut [String]) -> Vec<String> {
    let (mut taken, mut renamed) = (HashSet::from_iter(names.iter().cloned()), Vec::new());
    let mut last_numbers: HashMap<String, usize> = HashMap::default();
    for name in names {
        let Some(number) = last_numbers.get_mut(name) else {
            last_numbers.insert(name.clone(), 0);
            continue;
        };
        *number += 1;
        while !taken.insert(format!("{name}.{number}")) {
            *number += 1;
        }
        *name = format!("{name}.{number}");
        renamed.push(name.clone());
    }
    renamed
}
