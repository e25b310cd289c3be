//! JSON Lines: an object on each line. Nested keys are dotted, an array is its text, and a missing key is null.

use std::borrow::Cow;
use std::io::Read;
use std::mem;
use std::sync::Arc;

use crosscheck_common::json::{Kind, Node};
use foldhash::{HashMap, HashSet};

use crate::batch::Batch;
use crate::csv::decode::Input;
use crate::encoding::Encoding;
use crate::error::{Error, Result};
use crate::parallel::{self, Each};
use crate::table::Table;
use crate::table::column::{Column, Origin};
use crate::value::cell::Value;
use crate::value::number::{self, Style};

const CHUNK_BYTES: usize = 256 << 10;
const MAX_LINE_BYTES: usize = 256 << 20;
/// More than this are keys of a map, not fields.
const MAX_FIELDS: usize = 10_000;

/// Whole lines, and the number of the first.
type Chunk = (String, u64);

/// The keys of all lines, in the order in which they first appear.
pub(super) fn fields(bytes: &mut dyn Read, encoding: Option<Encoding>) -> Result<Vec<String>> {
    let mut all = Keys::default();
    let keys = |chunk: Chunk| {
        let mut keys = Keys::default();
        records(&chunk, &mut |_, name, node| keys.add(name, node.text != "null")).map(|_| keys)
    };
    let merge =
        &mut |keys: Keys| keys.found.iter().try_for_each(|(name, has_value)| all.add(name, *has_value));
    parallel::pipeline(&mut |each| chunks(bytes, encoding, each), &keys, merge)?;
    // A null in place of an object is a null in each of its fields, not one more field.
    let parents: HashSet<&str> =
        all.places.keys().flat_map(|name| name.match_indices('.').map(|(at, _)| &name[..at])).collect();
    let kept = all.found.iter().filter(|(name, has_value)| *has_value || !parents.contains(name.as_str()));
    Ok(kept.map(|(name, _)| name.clone()).collect())
}

#[derive(Default)]
struct Keys {
    /// Each name, and whether it was ever more than null.
    found: Vec<(String, bool)>,
    places: HashMap<String, usize>,
}

impl Keys {
    fn add(&mut self, name: &str, has_value: bool) -> Result<()> {
        match self.places.get(name) {
            Some(place) => self.found[*place].1 |= has_value,
            None if name.is_empty() => return Err(Error::new("a key is empty")),
            None if self.found.len() == MAX_FIELDS => {
                return Err(Error::too_large("the file", MAX_FIELDS, "different keys"));
            }
            None => {
                self.places.insert(name.into(), self.found.len());
                self.found.push((name.into(), has_value));
            }
        }
        Ok(())
    }
}

pub(super) fn scan(
    bytes: &mut dyn Read,
    encoding: Option<Encoding>,
    fields: &[&str],
    each: Each<'_, Batch>,
) -> Result<()> {
    let names: Arc<[String]> = fields.iter().map(|name| name.to_string()).collect();
    chunks(bytes, encoding, &mut |chunk| {
        let names = names.clone();
        each(Batch::deferred(move || table(&chunk, &names)))
    })
}

fn table(chunk: &Chunk, names: &[String]) -> Result<Table> {
    let places: HashMap<&str, usize> = names.iter().map(String::as_str).zip(0..).collect();
    let mut columns: Vec<Column> = names.iter().cloned().map(Column::empty).collect();
    let pad = |column: &mut Column, rows: usize| (column.len()..rows).for_each(|_| column.push(&Value::Null));
    let rows = records(chunk, &mut |row, name, node| {
        let Some(column) = places.get(name).map(|place| &mut columns[*place]) else { return Ok(()) };
        if column.len() > row {
            return Err(Error::new(format!("the key {name:?} is given twice")));
        }
        pad(column, row);
        column.push(&value(node));
        Ok(())
    })?;
    for column in &mut columns {
        pad(column, rows);
        column.origin = Origin::Json;
    }
    Ok(Table::of(columns))
}

fn value<'a>(node: &'a Node<'_>) -> Value<'a> {
    match (&node.kind, node.text) {
        (Kind::Word, "null") | (Kind::NonFinite, "NaN") => Value::Null,
        (Kind::Word, word) => Value::Bool(word == "true"),
        (Kind::Number | Kind::NonFinite, text) => number::value(text, Style::default()).into(),
        (Kind::String(text), _) => Value::String(Cow::Borrowed(text)),
        (Kind::Array | Kind::Object(_), text) => text.into(),
    }
}

fn chunks(bytes: &mut dyn Read, encoding: Option<Encoding>, each: Each<'_, Chunk>) -> Result<()> {
    let (mut input, mut line, mut wanted) = (Input::open(bytes, encoding)?, 1, CHUNK_BYTES);
    while !(input.at_end && input.buffer.is_empty()) {
        input.fill(wanted)?;
        let past_last_line = input.buffer.iter().rposition(|byte| *byte == b'\n').map(|at| at + 1);
        let Some(end) = input.at_end.then_some(input.buffer.len()).or(past_last_line) else {
            if wanted >= MAX_LINE_BYTES {
                return Err(Error::too_large("the line", MAX_LINE_BYTES >> 20, "MiB").at_line(line));
            }
            wanted *= 2;
            continue;
        };
        let rest = input.buffer.split_off(end);
        let whole = mem::replace(&mut input.buffer, rest);
        let text = input.text(whole, line)?;
        let lines = text.bytes().filter(|byte| *byte == b'\n').count() as u64;
        each((text, line))?;
        (line, wanted) = (line + lines, CHUNK_BYTES);
    }
    Ok(())
}

/// Gives `put` each value with the place of its record and its dotted name, and returns the number of records.
fn records(
    (text, first): &Chunk,
    put: &mut dyn FnMut(usize, &str, &Node<'_>) -> Result<()>,
) -> Result<usize> {
    let invalid =
        |cause: &str| Error::new(format!("JSON Lines has one whole object on each line, but here {cause}"));
    let (mut rows, mut path) = (0, String::new());
    for (line, number) in text.lines().zip(*first..).filter(|(line, _)| !line.trim_ascii().is_empty()) {
        let read = match Node::parse(line) {
            Ok(object @ Node { kind: Kind::Object(_), .. }) => {
                walk(&object, &mut path, &mut |name, node| put(rows, name, node))
            }
            Ok(_) => Err(invalid("is another value")),
            Err(error) => Err(invalid(&format!("at column {}: {}", error.column, error.cause))),
        };
        read.map_err(|error| error.at_line(number))?;
        rows += 1;
    }
    Ok(rows)
}

fn walk(
    object: &Node<'_>,
    path: &mut String,
    put: &mut dyn FnMut(&str, &Node<'_>) -> Result<()>,
) -> Result<()> {
    let outer = path.len();
    for item in &object.items {
        path.push_str(&item.name);
        if let Kind::Object(_) = item.value.kind {
            path.push('.');
            walk(&item.value, path, put)?;
        } else {
            put(path, &item.value)?;
        }
        path.truncate(outer);
    }
    Ok(())
}
