//! Reading and writing `.tdda` files.

use std::fs;
use std::path::Path;

use super::json::Json;
use super::model::Misspelling;
use super::rex::compile;
use super::spelling::meant;
use super::{Constraint, Constraints, Group, Limit, Precision, Sign};
use crate::source::Relation;
use crate::wording::shown;
use crate::{Error, Result, Type, Value, atomic, encoding};

const KINDS: [&str; 11] = [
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
];

/// The keys of `dataset`, and those inside a constraint.
const DATASET: [&str; 2] = ["allowed_fields", "required_fields"];
const INSIDE: [&str; 3] = ["value", "precision", "comment"];

impl Constraints {
    /// Reads a `.tdda` file.
    pub fn read(path: impl AsRef<Path>) -> Result<Constraints> {
        let read = || Constraints::from_json(&encoding::decode(&fs::read(&path)?, None)?.text);
        read().map_err(|error| error.in_file(&path))
    }

    /// Replaces a `.tdda` file, atomically.
    pub fn save(&self, path: impl AsRef<Path>) -> Result<()> {
        atomic::write(&path, self.to_json()).map_err(|error| Error::from(error).in_file(&path))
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
        let sections = ["fields", "field_groups", "dataset"];
        if !top.iter().any(|(key, _)| sections.contains(key)) {
            return Err(Error::new("these are not constraints: there is no \"fields\" object"));
        }
        for (key, json) in
            top.iter().filter(|(key, _)| !sections.contains(key) && *key != "creation_metadata")
        {
            read.skip(&[], key, json, &sections, format!("key {key:?}"));
        }
        for (name, json) in section("fields")? {
            read.read_field(name, json)?;
        }
        for (key, json) in section("field_groups")? {
            read.read_group(key, json)?;
        }
        for (key, json) in section("dataset")? {
            let names = || {
                unwrap(json)
                    .map(strings)
                    .transpose()
                    .map_err(|cause| Error::new(format!("dataset, {key}: {cause}")))
            };
            match key {
                "allowed_fields" => read.allowed_fields = names()?,
                "required_fields" => read.required_fields = names()?,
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

    fn read_field(&mut self, name: &str, json: &Json) -> Result<()> {
        let (place, mut constraints) = (format!("field {name:?}"), Vec::new());
        let fail = |key: &str, cause: String| Error::new(format!("{place}, {key}: {cause}"));
        for (key, json) in entries(json, &place)? {
            match KINDS.iter().find(|kind| **kind == key) {
                Some(kind) => {
                    constraints.push(constraint(kind, json).map_err(|cause| fail(key, cause))?);
                    for (inner, json) in entries(json, &place).unwrap_or_default() {
                        if !INSIDE.contains(&inner) {
                            self.skip(
                                &["fields", name, key],
                                inner,
                                json,
                                &INSIDE,
                                format!("key {inner:?} of {place}"),
                            );
                        }
                    }
                }
                None => {
                    self.skip(&["fields", name], key, json, &KINDS, format!("constraint {key:?} of {place}"))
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
        self.fields.push((name.into(), constraints));
        Ok(())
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
                .map_err(|cause| Error::new(format!("{place}, {name}: {cause}")))?;
            self.groups.push(Group { left: left.clone(), relation, right: right.clone(), enforced });
        }
        Ok(())
    }

    /// The text of a `.tdda` file.
    pub fn to_json(&self) -> String {
        let field = |constraints: &[Constraint]| {
            Json::object(constraints.iter().map(|each| (each.name(), spell(each))))
        };
        let mut top =
            vec![("fields", Json::object(self.fields.iter().map(|(name, all)| (name, field(all)))))];
        if !self.groups.is_empty() {
            let relations =
                self.groups.iter().map(|group| (group.key(), group.relation.name(), group.enforced));
            top.push(("field_groups", Json::nested(relations)));
        }
        let lists = [("allowed_fields", &self.allowed_fields), ("required_fields", &self.required_fields)];
        let dataset: Vec<_> =
            lists.iter().filter_map(|(key, names)| Some((*key, Json::list(names.as_ref()?)))).collect();
        top.extend((!dataset.is_empty()).then(|| ("dataset", Json::object(dataset))));
        let mut top = Json::object(top);
        for Misspelling { path, key, value, .. } in &self.misspelt {
            top.insert(path, key, Json::parse(value).expect("it was written as JSON"));
        }
        format!("{top:#}\n")
    }
}

impl Json {
    /// Adds an entry to the object at `path`. A bare value on the way becomes `{"value": …}`.
    fn insert(&mut self, path: &[String], key: &str, value: Json) {
        let Json::Object(entries) = self else {
            *self = Json::object([("value", self.clone())]);
            return self.insert(path, key, value);
        };
        let Some((first, rest)) = path.split_first() else { return entries.push((key.into(), value)) };
        let place = entries.iter().position(|(own, _)| own == first).unwrap_or(entries.len());
        entries.extend((place == entries.len()).then(|| (first.clone(), Json::Object(Vec::new()))));
        entries[place].1.insert(rest, key, value);
    }

    /// An object of objects, from an outer key, an inner key and a flag for each entry.
    pub(super) fn nested(entries: impl Iterator<Item = (String, &'static str, bool)>) -> Json {
        let (mut outer, mut places) =
            (Vec::<(String, Vec<(&str, bool)>)>::new(), foldhash::HashMap::default());
        for (key, name, flag) in entries {
            let place = *places.entry(key.clone()).or_insert(outer.len());
            outer.extend((place == outer.len()).then(|| (key, Vec::new())));
            // A field may have several misspelt keys, but an object has each key once.
            match outer[place].1.iter_mut().find(|(own, _)| *own == name) {
                Some((_, all)) => *all &= flag,
                None => outer[place].1.push((name, flag)),
            }
        }
        Json::object(outer.into_iter().map(|(key, inner)| {
            (key, Json::object(inner.into_iter().map(|(name, flag)| (name, Json::of(flag)))))
        }))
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
