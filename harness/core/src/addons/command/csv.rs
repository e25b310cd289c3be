//! Frees one column of a CSV text, and leaves every other character to be compared.

use regex_automata::meta::Regex;
use regex_syntax::hir::{Hir, Look};

/// A step for [`Refs::preprocess`](crate::Refs::preprocess): in the CSV column headed `name`, each cell
/// that `regex` matches in full reads `<name>`. The first line is the header, and a cell includes its quotes.
///
/// ```
/// let mask = crosscheck::command::mask_column(',', "pid", "[0-9]+");
/// let lines = ["job,pid", "7,4021", "8,none"].map(String::from);
/// assert_eq!(mask(lines.to_vec()), ["job,pid", "7,<pid>", "8,none"]);
/// ```
///
/// # Panics
/// If `regex` is not valid in the syntax of the `regex` crate.
#[track_caller]
pub fn mask_column(
    delimiter: char,
    name: &str,
    regex: &str,
) -> impl Fn(Vec<String>) -> Vec<String> + Send + Sync + use<> {
    // Anchored after parsing, since `a)|(b` would escape anchors in the text.
    let whole = match regex_syntax::parse(regex) {
        Ok(hir) => Hir::concat(vec![Hir::look(Look::Start), hir, Hir::look(Look::End)]),
        Err(error) => panic!("mask_column: `{regex}` is not a valid regex: {error}"),
    };
    let Ok(whole) = Regex::builder().build_from_hir(&whole) else {
        panic!("mask_column: `{regex}` is too large")
    };
    let (name, placeholder) = (name.to_owned(), format!("<{name}>"));
    move |lines| {
        let text = lines.join("\n");
        let mut records = records(&text, delimiter);
        let column = records[0].iter().position(|cell| cell.trim_matches(['"', '\u{feff}']) == name);
        let Some(column) = column.filter(|_| !lines.is_empty()) else { return lines };
        for cell in records[1..].iter_mut().filter_map(|record| record.get_mut(column)) {
            if whole.is_match(*cell) {
                *cell = &placeholder;
            }
        }
        let records: Vec<String> = records.iter().map(|cells| cells.join(&delimiter.to_string())).collect();
        records.iter().flat_map(|record| record.split('\n')).map(str::to_owned).collect()
    }
}

/// The cells of each record as they are written, quotes and all. There is at least one record.
pub fn records(text: &str, delimiter: char) -> Vec<Vec<&str>> {
    let (mut records, mut cells, mut start, mut is_quoted) = (Vec::new(), Vec::new(), 0, false);
    for (at, c) in text.char_indices() {
        if c == '"' && text[start..].starts_with('"') {
            is_quoted = !is_quoted;
        } else if !is_quoted && (c == delimiter || c == '\n') {
            cells.push(&text[start..at]);
            start = at + c.len_utf8();
            if c == '\n' {
                records.push(std::mem::take(&mut cells));
            }
        }
    }
    cells.push(&text[start..]);
    records.push(cells);
    records
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;

    proptest! {
        #![proptest_config(test_support::seeded(256))]

        #[test]
        fn records_keep_every_character(text in "[a,;\"\né]{0,12}") {
            let lines = Vec::from_iter(records(&text, ',').iter().map(|cells| cells.join(",")));
            prop_assert_eq!(lines.join("\n"), text);
        }

        #[test]
        fn quoted_cells_stay_whole(rows in prop::collection::vec(prop::collection::vec("[a,\"\n]{0,4}", 1..4), 1..4)) {
            let quoted = |cell: &String| format!("\"{}\"", cell.replace('"', "\"\""));
            let rows = Vec::from_iter(rows.iter().map(|row| Vec::from_iter(row.iter().map(quoted))));
            let text = Vec::from_iter(rows.iter().map(|row| row.join(","))).join("\n");
            prop_assert_eq!(records(&text, ','), rows);
        }
    }

    #[test]
    fn only_whole_cells_of_the_named_column_are_masked() {
        let mask = mask_column(',', "n", "[0-9]+|x");
        for (text, expected) in [
            ("a,\"n\"\n1,2\n3,4y\n5,\n6", "a,\"n\"\n1,<n>\n3,4y\n5,\n6"),
            ("a,n\n\"1,\"\"\n2\",3\n5\" nail,4", "a,n\n\"1,\"\"\n2\",<n>\n5\" nail,<n>"),
            ("a;n\n1;2", "a;n\n1;2"),
            ("junk\na,n\n1,2", "junk\na,n\n1,2"),
            ("", ""),
        ] {
            assert_eq!(mask(text.lines().map(str::to_owned).collect()).join("\n"), expected);
        }
    }

    #[test]
    #[should_panic(expected = "is not a valid regex")]
    fn a_regex_cannot_escape_the_anchors() {
        let _ = mask_column(',', "n", "a)|(b");
    }
}
