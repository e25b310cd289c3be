//! Finds the columns of a CSV text that vary throughout, and whether its rows change places.

use std::collections::{BTreeMap, BTreeSet};

use crosscheck::__private::gentest::records;
use crosscheck::command::mask_column;

use super::text::{self, Today};

/// What to ignore. All else is compared as text, so that a change of delimiter or spelling shows.
#[derive(Debug, PartialEq)]
pub(super) struct Csv {
    pub(super) delimiter: char,
    /// The name of each column that varies, and a regex for its cells.
    pub(super) columns: Vec<(String, String)>,
    /// The rows below the header came in varying order.
    pub(super) sorted: bool,
}

type Rows<'a> = Vec<Vec<&'a str>>;

/// `None` unless whole columns vary, or the order of rows: for single cells, text patterns ignore less.
pub(super) fn rules(texts: &[&str], today: &Today) -> Option<Csv> {
    let today = &today.for_text(texts[0]);
    let joined: Vec<String> = texts.iter().map(|text| text::split(text).join("\n")).collect();
    let width = |delimiter: &char| {
        let rows = records(&joined[0], *delimiter);
        (rows[0].len() > 1 && rows.iter().all(|row| row.len() == rows[0].len()), rows[0].len())
    };
    let delimiter = ['|', ';', '\t', ','].into_iter().max_by_key(width)?;
    let mut tables: Vec<Rows<'_>> = joined.iter().map(|text| records(text, delimiter)).collect();
    let headers: Vec<Vec<&str>> = tables.iter_mut().map(|rows| rows.remove(0)).collect();
    let (header, height) = (&headers[0], tables[0].len());
    let names: Vec<&str> = header.iter().map(|name| name.trim_matches(['"', '\u{feff}'])).collect();
    let is_alike = |rows: &Rows<'_>| rows.len() == height && rows.iter().all(|row| row.len() == header.len());
    let is_table = tables.iter().all(is_alike)
        && headers.iter().all(|other| other == header)
        && names.iter().collect::<BTreeSet<_>>().len() == names.len()
        && !names.iter().any(|name| text::varies(&[name], today));
    is_table.then_some(())?;

    let sorted = align(&mut tables, names.len());
    // The test sorts lines, which would tear such rows apart.
    if sorted && joined[0].lines().count() != height + 1 {
        return None;
    }
    let mut columns = Vec::new();
    for (at, name) in names.iter().enumerate() {
        let cells: Rows<'_> =
            (0..height).map(|row| tables.iter().map(|rows| rows[row][at]).collect()).collect();
        if cells.iter().any(|values| text::varies(values, today)) {
            columns.push(((*name).to_owned(), pattern(&cells, today)?));
        }
    }
    let csv = Csv { delimiter, columns, sorted };
    let expected = csv.compared(texts[0]);
    texts[1..].iter().all(|text| csv.compared(text) == expected).then_some(csv)
}

/// If the rows changed places, sorts them by the columns that only moved, and says so.
fn align(tables: &mut [Rows<'_>], width: usize) -> bool {
    let agrees = |at: usize, in_any_order: bool| {
        let mut columns = tables.iter().map(|rows| {
            let mut cells: Vec<&str> = rows.iter().map(|row| row[at]).collect();
            if in_any_order {
                cells.sort_unstable();
            }
            cells
        });
        let first = columns.next();
        columns.all(|other| Some(other) == first)
    };
    let steady: Vec<usize> = (0..width).filter(|&at| agrees(at, true)).collect();
    if steady.iter().all(|&at| agrees(at, false)) {
        return false;
    }
    for rows in tables {
        rows.sort_by_cached_key(|row| steady.iter().map(|&at| row[at]).collect::<Vec<_>>());
    }
    true
}

/// One regex for a column, given each cell in each run, if nearly all vary and are of one form.
fn pattern(cells: &Rows<'_>, today: &Today) -> Option<String> {
    let mut forms: BTreeMap<Vec<&str>, Vec<&[&str]>> = BTreeMap::new();
    for values in cells.iter().filter(|values| text::varies(values, today)) {
        forms.entry(text::constants(values, today)).or_default().push(values);
    }
    let usual = forms.into_values().max_by_key(Vec::len)?;
    // A random column repeats some cells by chance, but a date that is not today's is meant.
    let is_random = usual.iter().any(|values| values.iter().any(|value| *value != values[0]));
    let is_whole = usual.len() == cells.len() || is_random && usual.len() * 10 >= cells.len() * 9;
    is_whole.then(|| text::common_pattern(&usual, today))
}

impl Csv {
    /// The lines that the generated test compares.
    fn compared(&self, text: &str) -> Vec<String> {
        let mut lines: Vec<String> = text::split(text).into_iter().map(str::to_owned).collect();
        for (name, regex) in &self.columns {
            lines = mask_column(self.delimiter, name, regex)(lines);
        }
        if let Some(rows) = lines.get_mut(1..).filter(|_| self.sorted) {
            rows.sort();
        }
        lines
    }
}

#[cfg(test)]
mod tests {
    use super::super::text::tests::today;
    use super::*;

    /// Rules from `runs` must accept `later`, and refuse it after each of the `changes`.
    #[track_caller]
    fn check(runs: &[&str], later: &str, changes: &[(&str, &str)]) {
        let csv = rules(runs, &today()).unwrap();
        assert_eq!(csv.compared(later), csv.compared(runs[0]), "{csv:?}");
        for (old, new) in changes {
            assert_ne!(csv.compared(&later.replace(old, new)), csv.compared(runs[0]), "{new:?} {csv:?}");
        }
    }

    #[test]
    fn delimiters_junk_and_spellings_count() {
        let changes = [(",", ";"), ("a,n", "# junk\na,n"), ("2.50", "2.5"), ("x", "\"x\""), ("x", "x ")];
        check(&["a,n\nx,2.50"], "a,n\nx,2.50", &changes);
        check(&["a,n,t\nx,2.50,7", "a,n,t\nx,2.50,8"], "a,n,t\nx,2.50,19", &changes);
    }

    #[test]
    fn a_column_that_varies_keeps_its_shape() {
        let uuid = |digit: &str| [8, 4, 4, 4, 12].map(|length| digit.repeat(length)).join("-");
        let table = |id, day, ms| format!("id\tday\ttook\tdue\n{}\t{day}\t\"{ms} ms\"\t1999-12-31", uuid(id));
        check(
            &[&table("1", "2027-03-04", 5), &table("2", "2027-03-04", 6)],
            &table("f", "2031-11-30", 777),
            &[(&uuid("f"), "ERROR"), ("2031-11-30", ""), (" ms", " s"), ("777", ""), ("1999", "1998")],
        );
    }

    #[test]
    fn rows_may_move_below_the_header() {
        let changes = [("b,", "d,"), ("k,pid\nc,3", "c,3\nk,pid")];
        check(&["k,pid\na,1\nb,1\nc,1", "k,pid\nb,2\nc,2\na,2"], "k,pid\nc,3\nb,3\na,3", &changes);
        check(&["k,pid\na,1\nb,1", "k,pid\na,2\nb,2"], "k,pid\na,3\nb,3", &[("a,3\nb,3", "b,3\na,3")]);
    }

    #[test]
    fn what_is_no_whole_column_is_left_to_text_patterns() {
        for runs in [["n\n1\n2", "n\n1\n3"], ["n\nann 1\nbob 2", "n\nann 3\nbob 4"], ["a,b\n1", "a,b\n2"]] {
            assert_eq!(rules(&runs, &today()), None, "{runs:?}");
        }
    }
}
