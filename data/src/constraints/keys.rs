//! Keys of several fields: spelling a record's key, and finding those that occur more than once.

use std::fmt::Write;

use foldhash::HashSet;

use super::seen::{Seen, key};
use super::survey::{Survey, scan};
use crate::error::Result;
use crate::source::traits::Source;
use crate::table::Table;
use crate::table::column::Column;
use crate::table::strings::Strings;
use crate::value::cell::Value;

/// Makes `out` a text that only records with equal values in `columns` share. False if one of them is null.
pub(super) fn write(surveys: &[&Survey], columns: &[&Column], row: usize, out: &mut String) -> bool {
    out.clear();
    for (survey, column) in surveys.iter().zip(columns) {
        if column.is_null(row) {
            return false;
        }
        // The length keeps ("ab", "c") apart from ("a", "bc").
        match survey.reading.value(column, row, survey.hints.style(column)).unwrap_or(Value::Null) {
            Value::String(text) => write!(out, "{}:{text}", text.len()),
            Value::Int(int) => write!(out, "{int},"),
            Value::Date(date) => write!(out, "{}.{},", date.unix().0, date.unix().1),
            other => write!(out, "{},", key(&other)),
        }
        .expect("a String takes anything");
    }
    true
}

/// The keys that several records have. Each field comes with its survey, and none comes twice.
pub(super) fn repeated(
    source: &mut dyn Source,
    fields: &[&str],
    surveys: &[&Survey],
) -> Result<HashSet<String>> {
    let keys = |table: Table| {
        let (columns, mut key, mut keys) =
            (Vec::from_iter(&table.columns), String::new(), Strings::default());
        for row in 0..table.len() {
            if write(surveys, &columns, row, &mut key) {
                keys.push(&key);
            }
        }
        Ok(keys)
    };
    let (mut seen, mut repeated) = (Seen::default(), HashSet::default());
    scan(source, fields, &keys, &mut |keys| {
        repeated
            .extend((0..keys.len()).map(|at| keys.get(at)).filter(|key| !seen.text(key)).map(String::from));
        Ok(())
    })?;
    Ok(repeated)
}
