//! TOML values that know their place, so that every mistake is reported with file, line and column.

use std::ops::Range;
use std::path::Path;

use toml::Spanned;
use toml::de::DeValue;

use crate::error::{Error, Result};

pub(super) struct Source<'a> {
    pub(super) path: &'a Path,
    pub(super) text: &'a str,
}

impl Source<'_> {
    pub(super) fn place(&self, span: &Range<usize>) -> String {
        let before = self.text.get(..span.start).unwrap_or(self.text);
        let column = before.rsplit('\n').next().unwrap_or_default().chars().count() + 1;
        format!("{}:{}:{column}", self.path.display(), before.matches('\n').count() + 1)
    }
}

#[derive(Clone, Copy)]
pub(super) struct Value<'a> {
    pub(super) source: &'a Source<'a>,
    pub(super) key: &'a str,
    pub(super) value: &'a Spanned<DeValue<'a>>,
}

impl<'a> Value<'a> {
    pub(super) fn place(self) -> String {
        self.source.place(&self.value.span())
    }

    pub(super) fn error(self, message: impl Into<String>) -> Error {
        Error::new(message).at(self.place())
    }

    fn mistyped(self, wanted: &str) -> Error {
        self.error(format!(
            "`{}` must be {wanted}, but its type is {}",
            self.key,
            self.value.get_ref().type_str()
        ))
    }

    pub(super) fn text(self) -> Result<&'a str> {
        self.value.get_ref().as_str().ok_or_else(|| self.mistyped("a string"))
    }

    pub(super) fn boolean(self) -> Result<bool> {
        self.value.get_ref().as_bool().ok_or_else(|| self.mistyped("true or false"))
    }

    /// The items of an array. Any other value stands for an array of itself.
    pub(super) fn items(self) -> Vec<Value<'a>> {
        match self.value.get_ref().as_array() {
            Some(items) => items.iter().map(|value| Value { value, ..self }).collect(),
            None => vec![self],
        }
    }

    /// The entries of a table, in the order of the file.
    pub(super) fn entries(self) -> Result<Vec<Value<'a>>> {
        let table = self.value.get_ref().as_table().ok_or_else(|| self.mistyped("a table"))?;
        let mut entries: Vec<_> = table.iter().collect();
        entries.sort_by_key(|(key, _)| key.span().start);
        Ok(entries.into_iter().map(|(key, value)| Value { key: key.get_ref(), value, ..self }).collect())
    }

    /// The values of a table that may have these keys and no other.
    pub(super) fn fields<const N: usize>(self, keys: [&str; N]) -> Result<[Option<Value<'a>>; N]> {
        let mut fields = [None; N];
        for entry in self.entries()? {
            let known = keys.iter().position(|key| *key == entry.key);
            fields[known.ok_or_else(|| Error::unknown("key", entry.key, keys).at(entry.place()))?] =
                Some(entry);
        }
        Ok(fields)
    }

    /// A field of this table that must be there.
    pub(super) fn required(self, key: &str, field: Option<Value<'a>>) -> Result<Value<'a>> {
        field.ok_or_else(|| self.error(format!("`{}` lacks the key `{key}`", self.key)))
    }
}

/// Reads each item of an optional array.
pub(super) fn each<'a, T>(list: Option<Value<'a>>, read: impl Fn(Value<'a>) -> Result<T>) -> Result<Vec<T>> {
    list.into_iter().flat_map(Value::items).map(read).collect()
}

/// Reads each entry of an optional table.
pub(super) fn each_entry<'a, T>(
    table: Option<Value<'a>>,
    read: impl Fn(Value<'a>) -> Result<T>,
) -> Result<Vec<T>> {
    table.map(Value::entries).transpose()?.into_iter().flatten().map(read).collect()
}

pub(super) fn string(value: Value<'_>) -> Result<String> {
    value.text().map(str::to_owned)
}
