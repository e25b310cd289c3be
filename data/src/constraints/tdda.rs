//! Reading `.tdda` files.

use std::fs;
use std::path::Path;

use super::conventions::{self, Conventions};
use super::json::Json;
use super::model::{Constraint, Constraints, Group, Limit, Misspelling, Precision, Sign};
use super::rex::compile;
use super::spelling::meant;
use crate::encoding;
use crate::error::{Error, Result};
use crate::source::question::Relation;
use crate::value::cell::Value;
use crate::value::kind::Type;
use crate::wording::shown;

const KINDS: [&str; 12] = [
    "type",
    "min",
    "max",
    "min_length",
    "max_length",
    "sign",
    "max_nulls",
    "no_duplicates",
    "allowed_values",
    "values",
    "rex",
    "mostly",
];

/// The keys of `dataset`, and those inside a constraint.
const DATASET: [&str; 5] = ["allowed_fields", "required_fields", "min_records", "max_records", "unique"];
const INSIDE: [&str; 3] = ["value", "precision", "comment"];

impl Constraints {
    /// Reads a `.tdda` file.
    pub fn read(path: impl AsRef<Path>) -> Result<Constraints> {
        let read = || Constraints::from_json(&encoding::decode(&fs::read(&path)?, None)?.text);
        read().map_err(|error| error.in_file(&path))
    }

    /// Reads the text of a `.tdda` file. Comments and metadata are dropped, and unknown keys become `notes`.
    ///
    /// A key that is a near miss of a known one, such as `max_null`, also fails each verification.
    pub fn from_json(text: &str) -> Result<Constraints> {
        let json = Json::parse(text.trim_start_matches('\u{feff}'))?;
        let (mut read, top) = (Constraints::new(), entries(&json, "the file")?);
        let section = |name: &str| match top.iter().find(|(key, _)| *key == name) {
            None | Some((_, Json::Scalar(Value::Null))) => Ok(Vec::new()),
            // A field's name may start with `#`.
            Some((_, Json::Object(all))) => {
                let is_comment =
                    |key: &str, value: &Json| key.starts_with('#') && !matches!(value, Json::Object(_));
                Ok(all
                    .iter()
                    .filter(|(key, value)| !is_comment(key, value))
                    .map(|(key, value)| (&**key, value))
                    .collect())
            }
            Some((_, other)) => entries(other, &format!("{name:?}")),
        };
        let sections = ["fields", "field_patterns", "field_groups", "dataset"];
        if !top.iter().any(|(key, _)| sections.contains(key)) {
            return Err(Error::new("these are not constraints: there is no \"fields\" object"));
        }
        for (key, json) in
            top.iter().filter(|(key, _)| !sections.contains(key) && *key != "creation_metadata")
        {
            read.skip(&[], key, json, &sections, format!("key {key:?}"));
        }
        for (name, json) in section("fields")? {
            let constraints = read.read_field("fields", name, json)?;
            read.fields.push((name.into(), constraints));
        }
        for (pattern, json) in section("field_patterns")? {
            let constraints = read.read_field("field_patterns", pattern, json)?;
            read.field_patterns.push((pattern.into(), constraints));
        }
        // Any other value under this key is a comment.
        if let Some(Json::Object(entries)) = member(&json, conventions::KEY) {
            read.conventions = Conventions::from_json(entries)?;
        }
        for (key, json) in section("field_groups")? {
            read.read_group(key, json)?;
        }
        for (key, json) in section("dataset")? {
            let (value, fail) = (unwrap(json), |cause| Error::invalid_constraint("dataset", key, cause));
            match key {
                "allowed_fields" => read.allowed_fields = value.map(strings).transpose().map_err(fail)?,
                "required_fields" => read.required_fields = value.map(strings).transpose().map_err(fail)?,
                "min_records" => read.min_records = value.map(count).transpose().map_err(fail)?,
                "max_records" => read.max_records = value.map(count).transpose().map_err(fail)?,
                "unique" => read.unique = value.map(keys).transpose().map_err(fail)?.unwrap_or_default(),
                _ => read.skip(&["dataset"], key, json, &DATASET, format!("key {key:?} of \"dataset\"")),
            }
        }
        Ok(read)
    }

    /// Notes a key that is not one of `known`.
    fn skip(&mut self, path: &[&str], key: &str, value: &Json, known: &[&'static str], described: String) {
        self.notes.push(format!("skipped the unknown {described}"));
        self.misspelt.extend(meant(key, known).map(|meant| Misspelling {
            path: path.iter().map(|key| key.to_string()).collect(),
            key: key.into(),
            meant,
            value: value.to_string(),
        }));
    }

    fn read_field(&mut self, section: &str, name: &str, json: &Json) -> Result<Vec<Constraint>> {
        let (place, mut constraints) = (format!("field {name:?}"), Vec::new());
        let fail = |key: &str, cause: String| Error::invalid_constraint(&place, key, cause);
        for (key, json) in entries(json, &place)? {
            match KINDS.iter().find(|kind| **kind == key) {
                Some(&"mostly") => constraints.extend(shares(json).map_err(|cause| fail(key, cause))?),
                Some(kind) => {
                    constraints.push(constraint(kind, json).map_err(|cause| fail(key, cause))?);
                    for (inner, json) in entries(json, &place).unwrap_or_default() {
                        if !INSIDE.contains(&inner) {
                            self.skip(
                                &[section, name, key],
                                inner,
                                json,
                                &INSIDE,
                                format!("key {inner:?} of {place}"),
                            );
                        }
                    }
                }
                None => {
                    self.skip(&[section, name], key, json, &KINDS, format!("constraint {key:?} of {place}"))
                }
            }
        }
        if constraints.contains(&Constraint::Type(vec![Type::Date])) {
            for constraint in &mut constraints {
                let key = constraint.name();
                if let Constraint::Min(Limit { value, .. }) | Constraint::Max(Limit { value, .. }) =
                    constraint
                    && let Some(text) = value.as_str()
                {
                    *value = Value::Date(text.parse().map_err(|error: Error| fail(key, error.to_string()))?);
                }
            }
        }
        // A share with nothing to apply to was meant for something else.
        let has = |name: &str| constraints.iter().any(|constraint| constraint.name() == name);
        for constraint in &constraints {
            if let Constraint::Mostly(shares) = constraint
                && let Some((stray, _)) = shares.iter().find(|(name, _)| !has(name))
            {
                return Err(fail(
                    "mostly",
                    format!("it names {stray:?}, but there is no such constraint beside it"),
                ));
            }
        }
        Ok(constraints)
    }

    fn read_group(&mut self, key: &str, json: &Json) -> Result<()> {
        let place = format!("field group {key:?}");
        let is_field = |name: &str| self.fields.iter().any(|(field, _)| field == name);
        let tidy = |name: &'_ str| String::from(if is_field(name) { name } else { name.trim() });
        let mut splits: Vec<_> =
            key.match_indices(',').map(|(at, _)| (tidy(&key[..at]), tidy(&key[at + 1..]))).collect();
        // A name may hold a comma itself.
        if splits.len() > 1 {
            splits.retain(|(left, right)| is_field(left) && is_field(right));
        }
        let [(left, right)] = &splits[..] else {
            return Err(Error::new(format!("{place} must name two fields, like \"start,end\"")));
        };
        for (name, json) in entries(json, &place)? {
            let Some(relation) = Relation::ALL.into_iter().find(|relation| relation.name() == name) else {
                let (path, known) = (["field_groups", key], Relation::ALL.map(Relation::name));
                self.skip(&path, name, json, &known, format!("constraint {name:?} of {place}"));
                continue;
            };
            let enforced = unwrap(json)
                .map_or(Ok(false), flag)
                .map_err(|cause| Error::invalid_constraint(&place, name, cause))?;
            self.groups.push(Group { left: left.clone(), relation, right: right.clone(), enforced });
        }
        Ok(())
    }
}

fn constraint(kind: &'static str, whole: &Json) -> Result<Constraint, String> {
    let Some(json) = unwrap(whole) else { return Ok(Constraint::Off(kind)) };
    let limit = || {
        let precision = member(whole, "precision").filter(|json| !matches!(json, Json::Scalar(Value::Null)));
        let precision =
            precision.map_or(Ok(Precision::Fuzzy), |json| one_of(json, &Precision::ALL, Precision::name));
        Ok::<_, String>(Limit { value: scalar(json)?, precision: precision? })
    };
    let values = || {
        items(json)
            .iter()
            .map(scalar)
            .filter(|value| !matches!(value, Ok(Value::Null)))
            .collect::<Result<_, _>>()
    };
    Ok(match kind {
        "type" => Constraint::Type(
            items(json).iter().map(|json| one_of(json, &Type::ALL, Type::name)).collect::<Result<_, _>>()?,
        ),
        "min" => Constraint::Min(limit()?),
        "max" => Constraint::Max(limit()?),
        "min_length" => Constraint::MinLength(count(json)?),
        "max_length" => Constraint::MaxLength(count(json)?),
        "max_nulls" => Constraint::MaxNulls(count(json)?),
        "sign" => Constraint::Sign(one_of(json, &Sign::ALL, Sign::name)?),
        "no_duplicates" if flag(json)? => Constraint::NoDuplicates,
        "allowed_values" => Constraint::AllowedValues(values()?),
        "values" => Constraint::Values(values()?),
        "rex" => {
            let patterns = strings(json)?;
            compile(&patterns).map_err(|error| error.to_string())?;
            Constraint::Rex(patterns)
        }
        _ => Constraint::Off(kind),
    })
}

/// The value of `mostly`.
fn shares(json: &Json) -> Result<Option<Constraint>, String> {
    let all = match json {
        Json::Scalar(Value::Null) => return Ok(None),
        Json::Object(all) => all.iter().filter(|(key, _)| !key.starts_with('#')),
        _ => return Err(expected(r#"a share for each constraint, like {"max": 0.99}"#, json)),
    };
    let share = |(key, json): &(String, Json)| {
        let Some(kind) = KINDS.into_iter().find(|kind| kind == key && key != "mostly") else {
            let advice = meant(key, &KINDS).map(|meant| format!(": write {meant:?}"));
            return Err(format!("{key:?} is no constraint{}", advice.unwrap_or_default()));
        };
        let share =
            scalar(json).ok().and_then(|share| share.as_f64()).filter(|share| (0.0..=1.0).contains(share));
        Ok((kind, share.ok_or_else(|| expected("a share from 0 to 1", json))?))
    };
    all.map(share).collect::<Result<_, _>>().map(|shares| Some(Constraint::Mostly(shares)))
}

/// The value of `unique`.
fn keys(json: &Json) -> Result<Vec<Vec<String>>, String> {
    let key = |key: &Json| match key {
        Json::Array(names) if !names.is_empty() => strings(key),
        _ => Err(expected(r#"a list of fields for each key, like [["day", "shop"]]"#, json)),
    };
    items(json).iter().map(key).collect()
}

/// The entries of an object, without its comments.
fn entries<'a>(json: &'a Json, place: &str) -> Result<Vec<(&'a str, &'a Json)>> {
    let Json::Object(entries) = json else {
        return Err(Error::new(format!("{place}: {}", expected("an object", json))));
    };
    Ok(entries.iter().filter(|(key, _)| !key.starts_with('#')).map(|(key, value)| (&**key, value)).collect())
}

fn member<'a>(json: &'a Json, name: &str) -> Option<&'a Json> {
    let Json::Object(entries) = json else { return None };
    entries.iter().find(|(key, _)| key == name).map(|(_, value)| value)
}

/// A bare value or that of `{"value": …}`, unless it is null.
fn unwrap(json: &Json) -> Option<&Json> {
    Some(member(json, "value").unwrap_or(json)).filter(|json| !matches!(json, Json::Scalar(Value::Null)))
}

fn items(json: &Json) -> &[Json] {
    if let Json::Array(items) = json { items } else { std::slice::from_ref(json) }
}

fn expected(what: &str, found: &Json) -> String {
    format!("expected {what}, but found {}", shown(&found.to_string(), 60))
}

fn scalar(json: &Json) -> Result<Value<'static>, String> {
    if let Json::Scalar(value) = json { Ok(value.clone()) } else { Err(expected("a single value", json)) }
}

fn flag(json: &Json) -> Result<bool, String> {
    scalar(json).ok().and_then(|value| value.as_bool()).ok_or_else(|| expected("true or false", json))
}

fn count(json: &Json) -> Result<u64, String> {
    let whole = scalar(json)
        .ok()
        .and_then(|value| value.as_f64())
        .filter(|count| *count >= 0.0 && count.fract() == 0.0);
    whole.map(|count| count as u64).ok_or_else(|| expected("a whole number that is not negative", json))
}

fn strings(json: &Json) -> Result<Vec<String>, String> {
    let string = |json| scalar(json)?.as_str().map(String::from).ok_or_else(|| expected("a string", json));
    items(json).iter().map(string).collect()
}

fn one_of<T: Copy>(json: &Json, all: &[T], name: fn(T) -> &'static str) -> Result<T, String> {
    let found = all.iter().copied().find(|each| matches!(json, Json::Scalar(value) if *value == name(*each)));
    found.ok_or_else(|| {
        expected(&format!("one of {}", Vec::from_iter(all.iter().copied().map(name)).join(", ")), json)
    })
}
