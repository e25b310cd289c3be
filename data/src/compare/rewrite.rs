//! Changing a CSV file as little as it takes to make it match a table.

use std::borrow::Cow;
use std::collections::HashMap;

use super::align::Sides;
use super::matching::Matching;
use super::options::Comparison;
use super::pair::Pair;
use crate::csv::document::Document;
use crate::csv::reader::Reader;
use crate::csv::writer::Writer;
use crate::table::Table;
use crate::table::column::Column;

impl Comparison {
    /// The content of a CSV file that matches `actual` and is as close to `old` as it can be.
    ///
    /// Cells that agree or are not checked keep their text, rows keep their order, and the file keeps its
    /// title, separator, encoding and line ends. If `old` cannot be read, it is replaced whole.
    #[must_use]
    #[doc(hidden)]
    pub fn rewrite(&self, actual: &Table, old: &[u8], reader: &Reader) -> Vec<u8> {
        let Ok(document) = Document::read(old, reader) else { return reader.content_for(actual) };
        let actual = &*self.visible(actual, &document.table);
        let matching = Matching::new(self, actual, &document.table);
        if matching.difference().is_none() {
            return old.to_vec();
        }
        // Cells that were kept can give a column another type than it needs, so the result is tried.
        let mut respelt: Vec<String> = Vec::new();
        for _ in 0..2 {
            let Some(new) = edit(&document, &matching, actual, &respelt) else { break };
            match reader.read(&new).map(|table| self.difference(actual, &table)) {
                Ok(None) => return new,
                Ok(Some(left)) => respelt = left.retyped.into_iter().map(|column| column.name).collect(),
                Err(_) => break,
            }
        }
        let separated = reader.clone().separator(document.separator()).content_for(actual);
        let matches = reader.read(&separated).is_ok_and(|table| self.difference(actual, &table).is_none());
        if matches { separated } else { reader.content_for(actual) }
    }
}

/// A column of the new file.
struct Planned<'a> {
    name: &'a str,
    /// Its place in the old file.
    old: Option<usize>,
    actual: Option<&'a Column>,
    /// Set if cells must agree to keep their text.
    checked: Option<&'a Pair<'a>>,
    respelt: bool,
}

fn plan<'a>(
    old: &'a Table,
    matching: &'a Matching<'a>,
    actual: &'a Table,
    respelt: &[String],
) -> Vec<Planned<'a>> {
    let header = &matching.header;
    let actual_places: HashMap<&str, usize> = actual.names().zip(0..).collect();
    let old_places: HashMap<&str, usize> = old.names().zip(0..).collect();
    let checked: HashMap<&str, _> = matching.checked().into_iter().map(|pair| (pair.name(), pair)).collect();
    let mut names: Vec<&str> =
        old.names().filter(|name| !header.missing.iter().any(|gone| gone == name)).collect();
    if !header.moved.is_empty() {
        names.sort_by_key(|name| actual_places.get(name).unwrap_or(&usize::MAX));
    }
    for extra in &header.extra {
        let mut before = actual.columns[..actual_places[extra.as_str()]].iter().rev();
        let neighbour = before.find_map(|column| names.iter().rposition(|name| *name == column.name));
        names.insert(neighbour.map_or(0, |place| place + 1), extra);
    }
    let planned = |name: &'a str| Planned {
        name,
        old: old_places.get(name).copied(),
        actual: actual_places.get(name).map(|place| &actual.columns[*place]),
        checked: checked.get(name).copied(),
        respelt: respelt.iter().any(|other| other == name),
    };
    names.into_iter().map(planned).collect()
}

/// The actual row and the old row behind each row of the new file.
fn rows(old_rows: usize, matching: &Matching<'_>) -> Option<Vec<(Option<usize>, Option<usize>)>> {
    let (actual, expected) = matching.rows.as_ref()?;
    let sides = Sides { pairs: matching.checked(), actual, expected };
    // A row that no step names was left out by a condition, and stays.
    let mut kept: Vec<_> = (0..old_rows).map(|row| Some((None, Some(row)))).collect();
    let (mut inserted, mut after) = (Vec::new(), 0);
    for step in sides.steps(&sides.align().runs) {
        match step {
            (_, None) => inserted.push((after, step)),
            (actual, Some(old)) => (kept[old], after) = (actual.and(Some(step)), old + 1),
        }
    }
    let mut rows = inserted;
    rows.extend(kept.into_iter().enumerate().filter_map(|(old, step)| Some((old, step?))));
    rows.sort_by_key(|(place, _)| *place);
    Some(rows.into_iter().map(|(_, step)| step).collect())
}

fn edit(document: &Document, matching: &Matching<'_>, actual: &Table, respelt: &[String]) -> Option<Vec<u8>> {
    let columns = plan(&document.table, matching, actual, respelt);
    let same_columns = columns.iter().map(|column| column.name).eq(document.table.names());
    let mut out = document.above_header().to_string();
    if document.has_header() {
        let name = |column: &Planned<'_>| match column.old {
            Some(place) => Cow::Borrowed(document.name(place)),
            None => Cow::Owned(Writer::new().separator(document.separator()).name(column.name)),
        };
        document.push_header(&Vec::from_iter(columns.iter().map(name)), same_columns, &mut out);
    }
    let mut cells = Vec::new();
    for (new_row, old_row) in rows(document.table.len(), matching)? {
        cells.clear();
        cells.extend(columns.iter().map(|column| {
            let stands = |new, old| !column.respelt && column.checked.is_none_or(|pair| pair.agree(new, old));
            match (column.actual.zip(new_row), column.old.zip(old_row)) {
                (Some((_, new)), Some((place, old))) if stands(new, old) => {
                    Cow::Borrowed(document.cell(old, place))
                }
                (Some((source, new)), _) => Cow::Owned(document.spell(source, new, columns.len() == 1)),
                (None, Some((place, old))) => Cow::Borrowed(document.cell(old, place)),
                (None, None) => Cow::Borrowed(""),
            }
        }));
        document.push_row(old_row, &cells, same_columns, &mut out);
    }
    document.encode(&document.finish(out))
}
