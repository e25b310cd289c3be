//! Writing `.tdda` files.

use std::path::Path;

use crosscheck_common::atomic;

use super::conventions;
use super::json::Json;
use super::model::{Constraint, Constraints, Misspelling, Precision};
use crate::error::{Error, Result};
use crate::value::cell::Value;

impl Constraints {
    /// Replaces a `.tdda` file, atomically.
    pub fn save(&self, path: impl AsRef<Path>) -> Result<()> {
        atomic::write(&path, self.to_json()).map_err(|error| Error::from(error).in_file(&path))
    }

    /// The text of a `.tdda` file.
    pub fn to_json(&self) -> String {
        let field = |constraints: &[Constraint]| {
            Json::object(constraints.iter().map(|each| (each.name(), spell(each))))
        };
        let fields = |all: &[(String, Vec<Constraint>)]| {
            Json::object(all.iter().map(|(name, all)| (name, field(all))))
        };
        let mut top = Vec::from_iter(self.conventions.to_json().map(|json| (conventions::KEY, json)));
        top.push(("fields", fields(&self.fields)));
        top.extend(
            (!self.field_patterns.is_empty()).then(|| ("field_patterns", fields(&self.field_patterns))),
        );
        if !self.groups.is_empty() {
            let relations =
                self.groups.iter().map(|group| (group.key(), group.relation.name(), group.enforced));
            top.push(("field_groups", Json::nested(relations)));
        }
        let lists = [("allowed_fields", &self.allowed_fields), ("required_fields", &self.required_fields)];
        let mut dataset: Vec<_> =
            lists.iter().filter_map(|(key, names)| Some((*key, Json::list(names.as_ref()?)))).collect();
        let counts = [("min_records", self.min_records), ("max_records", self.max_records)];
        dataset.extend(counts.into_iter().filter_map(|(key, count)| Some((key, Json::of(count?)))));
        dataset.extend(
            (!self.unique.is_empty())
                .then(|| ("unique", Json::Array(self.unique.iter().map(Json::list).collect()))),
        );
        top.extend((!dataset.is_empty()).then(|| ("dataset", Json::object(dataset))));
        let mut top = Json::object(top);
        for Misspelling { path, key, value, .. } in &self.misspelt {
            top.insert(path, key, Json::parse(value).expect("it was written as JSON"));
        }
        format!("{top:#}\n")
    }
}

/// The value of a constraint in a file.
pub(super) fn spell(constraint: &Constraint) -> Json {
    match constraint {
        Constraint::Type(types) if types.len() == 1 => Json::of(types[0].name()),
        Constraint::Type(types) => Json::list(types.iter().map(|kind| kind.name())),
        Constraint::Min(limit) | Constraint::Max(limit) => {
            match (Json::of(limit.value.clone()), limit.precision) {
                (value, Precision::Fuzzy) => value,
                (value, precision) => {
                    Json::object([("value", value), ("precision", Json::of(precision.name()))])
                }
            }
        }
        Constraint::MinLength(count) | Constraint::MaxLength(count) | Constraint::MaxNulls(count) => {
            Json::of(*count)
        }
        Constraint::Sign(sign) => Json::of(sign.name()),
        Constraint::NoDuplicates => Json::of(true),
        Constraint::AllowedValues(values) | Constraint::Values(values) => Json::list(values.iter().cloned()),
        Constraint::Rex(patterns) => Json::list(patterns),
        Constraint::Off(_) => Json::of(Value::Null),
        Constraint::Mostly(shares) => {
            Json::object(shares.iter().map(|(name, share)| (*name, Json::of(*share))))
        }
    }
}
