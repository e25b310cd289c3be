//! TOML values that know their place, so that every mistake is reported with file, line and column.

use std::ops::Range;
use std::path::PathBuf;

use toml::Spanned;
use toml::de::{DeTable, DeValue};

use super::error::SettingsError;
use super::feature::Feature;
use crate::support::error::{At, Error, Position, Result, Unknown};
use crate::support::sync::forever;

pub(super) struct Source {
    pub(super) path: PathBuf,
    pub(super) text: String,
}

impl Source {
    pub(super) fn parse(&'static self) -> Result<Value<'static>> {
        let table = DeTable::parse(&self.text).map_err(|error| {
            SettingsError::NotToml { cause: error.message().to_owned() }
                .at(self.place(&error.span().unwrap_or_default()))
        })?;
        let value = forever(Spanned::new(table.span(), DeValue::Table(table.into_inner())));
        Ok(Value { source: self, key: "", value })
    }

    fn place(&self, span: &Range<usize>) -> Position {
        let before = self.text.get(..span.start).unwrap_or(&self.text);
        let column = before.rsplit('\n').next().unwrap_or_default().chars().count() + 1;
        Position { file: self.path.clone(), line: before.matches('\n').count() + 1, column }
    }
}

#[derive(Clone, Copy)]
pub(crate) struct Value<'a> {
    source: &'a Source,
    pub(crate) key: &'a str,
    value: &'a Spanned<DeValue<'a>>,
}

impl<'a> Value<'a> {
    pub(crate) fn place(self) -> Position {
        self.source.place(&self.value.span())
    }

    pub(crate) fn error(self, cause: impl Into<Error>) -> Error {
        cause.at(self.place())
    }

    fn mistyped(self, wanted: &'static str) -> Error {
        self.error(SettingsError::WrongType {
            key: self.key.to_owned(),
            wanted,
            found: self.value.get_ref().type_str(),
        })
    }

    pub(crate) fn text(self) -> Result<&'a str> {
        self.value.get_ref().as_str().ok_or_else(|| self.mistyped("a string"))
    }

    pub(crate) fn boolean(self) -> Result<bool> {
        self.value.get_ref().as_bool().ok_or_else(|| self.mistyped("true or false"))
    }

    /// The items of an array. Any other value stands for an array of itself.
    pub(crate) fn items(self) -> Vec<Value<'a>> {
        match self.value.get_ref().as_array() {
            Some(items) => items.iter().map(|value| Value { value, ..self }).collect(),
            None => vec![self],
        }
    }

    /// The entries of a table, in the order of the file.
    pub(crate) fn entries(self) -> Result<Vec<Value<'a>>> {
        let table = self.value.get_ref().as_table().ok_or_else(|| self.mistyped("a table"))?;
        let mut entries: Vec<_> = table.iter().collect();
        entries.sort_by_key(|(key, _)| key.span().start);
        Ok(entries.into_iter().map(|(key, value)| Value { key: key.get_ref(), value, ..self }).collect())
    }

    /// The values of a table that may have these keys and no other.
    pub(crate) fn fields<const N: usize>(self, keys: [&str; N]) -> Result<[Option<Value<'a>>; N]> {
        Ok(self.fields_beside_addons(keys, &[], |_| &[])?.0)
    }

    /// As [`fields`](Self::fields), for a table in which `features` have keys too. Their values come second.
    pub(super) fn fields_beside_addons<const N: usize>(
        self,
        keys: [&str; N],
        features: &[Feature],
        keys_of: fn(&Feature) -> &'static [&'static str],
    ) -> Result<([Option<Value<'a>>; N], Vec<Value<'a>>)> {
        let (mut fields, mut others) = ([None; N], Vec::new());
        for entry in self.entries()? {
            let owner = features.iter().find(|feature| keys_of(feature).contains(&entry.key));
            match (keys.iter().position(|key| *key == entry.key), owner) {
                (Some(place), _) => fields[place] = Some(entry),
                (None, Some(feature)) if feature.is_on => others.push(entry),
                (None, Some(feature)) => {
                    return Err(entry.error(SettingsError::NeedsFeature { feature: feature.name }));
                }
                (None, None) => {
                    let valid = keys.iter().chain(features.iter().flat_map(keys_of));
                    return Err(entry.error(Unknown::new("key", entry.key, valid)));
                }
            }
        }
        Ok((fields, others))
    }

    /// A field of this table that must be there.
    pub(crate) fn required(self, key: &'static str, field: Option<Value<'a>>) -> Result<Value<'a>> {
        field.ok_or_else(|| self.error(SettingsError::MissingKey { table: self.key.to_owned(), key }))
    }
}

/// Reads each item of an optional array.
pub(crate) fn each<'a, T>(list: Option<Value<'a>>, read: impl Fn(Value<'a>) -> Result<T>) -> Result<Vec<T>> {
    list.into_iter().flat_map(Value::items).map(read).collect()
}

/// Reads each entry of an optional table.
pub(crate) fn each_entry<'a, T>(
    table: Option<Value<'a>>,
    read: impl Fn(Value<'a>) -> Result<T>,
) -> Result<Vec<T>> {
    table.map(Value::entries).transpose()?.into_iter().flatten().map(read).collect()
}

pub(crate) fn string(value: Value<'_>) -> Result<String> {
    value.text().map(str::to_owned)
}

/// The value with this key, among those of one table.
pub(crate) fn find<'a>(values: &[Value<'a>], key: &str) -> Option<Value<'a>> {
    values.iter().copied().find(|value| value.key == key)
}
