//! MongoDB. Fields are the scalar properties of a collection's documents, and a missing one is null.

pub(super) mod connect;
mod paths;
mod query;

use mongodb::bson::{self, Bson, Document, bson, doc};
use mongodb::sync::Collection;

use self::paths::Path;
use self::query::{Queries, count};
use super::remote::{Each, Engine, Field, Handling, Test};
use crate::error::{Error, Result};
use crate::source::question::{Offenders, Summary};
use crate::value::cell::{Value, parse_decimal};
use crate::value::kind::Type;
use crate::value::timestamp::Timestamp;

pub(super) struct Mongo {
    queries: Queries,
    paths: Vec<Path>,
    notes: Vec<String>,
}

pub(super) fn open(collection: Collection<Document>) -> Result<(Mongo, Vec<Field>)> {
    let queries = Queries::new(collection)?;
    let (paths, notes) = paths::find(&queries)?;
    let mongo = Mongo { queries, paths, notes };
    let fields =
        mongo.paths.iter().map(|path| Field { name: path.name.clone(), handling: path.handling }).collect();
    Ok((mongo, fields))
}

impl Mongo {
    /// Gives a document `{_id: value, n: count}` for each value that occurs at least `times`.
    fn grouped(&self, field: usize, times: u64) -> Vec<Document> {
        vec![
            doc! { "$group": { "_id": &self.paths[field].value, "n": { "$sum": 1 } } },
            doc! { "$match": { "_id": { "$ne": null }, "n": { "$gte": times as i64 } } },
        ]
    }

    /// The documents that share the values of `fields` with another.
    fn repeated(&self, fields: &[usize]) -> Result<Offenders> {
        let names = || (0..fields.len()).map(|at| format!("v{at}"));
        let present: Document = names().map(|name| (name, bson!({ "$ne": null }))).collect();
        let key: Document = names().map(|name| (name.clone(), format!("${name}").into())).collect();
        let found = self.queries.total(vec![
            self.projected(fields),
            doc! { "$match": present },
            doc! { "$group": { "_id": key, "n": { "$sum": 1 } } },
            doc! { "$match": { "n": { "$gte": 2 } } },
            doc! { "$group": { "_id": null, "n": { "$sum": "$n" }, "key": { "$min": "$_id" } } },
        ])?;
        let example = fields.iter().zip(names()).filter_map(|(field, name)| {
            Some(self.paths[*field].read(found.get_document("key").ok()?.get(name)))
        });
        Ok(Offenders::new(count(found.get("n")), example))
    }

    /// The results of the accumulators in `group`, over the projected `fields`.
    fn accumulated(&self, fields: &[usize], mut group: Document) -> Result<Document> {
        let run = |mut group: Document| {
            group.insert("_id", Bson::Null);
            self.queries.total(vec![self.projected(fields), doc! { "$group": group }])
        };
        run(group.clone()).or_else(|_| {
            // A result may not pass 16 MB, as the least and greatest of long texts may together. One alone fits.
            let is_text_end = |name: &&String| {
                name.strip_prefix("min")
                    .or(name.strip_prefix("max"))
                    .and_then(|at| at.parse::<usize>().ok())
                    .is_some_and(|at| self.is_text(fields[at]))
            };
            let ends: Vec<String> = group.keys().filter(is_text_end).cloned().collect();
            let ends: Vec<Document> =
                ends.into_iter().filter_map(|name| Some(doc! { &name: group.remove(&name)? })).collect();
            ends.into_iter().try_fold(run(group)?, |mut found, end| {
                found.extend(run(end)?);
                Ok(found)
            })
        })
    }

    fn is_text(&self, field: usize) -> bool {
        self.paths[field].handling.kind() == Some(Type::String)
    }

    /// Names the fields' values `v0`, `v1` and so on.
    fn projected(&self, fields: &[usize]) -> Document {
        let values =
            fields.iter().enumerate().map(|(at, field)| (format!("v{at}"), self.paths[*field].value.clone()));
        doc! { "$project": Document::from_iter(values) }
    }
}

impl Engine for Mongo {
    fn totals(&mut self, fields: &[usize]) -> Result<Vec<Summary>> {
        let mut group = doc! { "records": { "$sum": 1 } };
        let is_text = |field: &usize| self.is_text(*field);
        for (at, field) in fields.iter().enumerate() {
            let value = format!("$v{at}");
            let is_null = bson!({ "$eq": [&value, null] });
            group.insert(format!("nulls{at}"), doc! { "$sum": { "$cond": [&is_null, 1, 0] } });
            group.insert(format!("min{at}"), doc! { "$min": &value });
            group.insert(format!("max{at}"), doc! { "$max": &value });
            if is_text(field) {
                let length = bson!({ "$cond": [is_null, null, { "$strLenCP": value }] });
                group.insert(format!("shortest{at}"), doc! { "$min": &length });
                group.insert(format!("longest{at}"), doc! { "$max": length });
            }
        }
        let found = self.accumulated(fields, group)?;
        let summary = |(at, field): (usize, &usize)| {
            let get = |name: &str| found.get(format!("{name}{at}"));
            let read = |name| self.paths[*field].read(get(name));
            Summary {
                records: count(found.get("records")),
                nulls: count(get("nulls")),
                range: Some((read("min"), read("max"))).filter(|(min, _)| !min.is_null()),
                lengths: is_text(field).then(|| (count(get("shortest")), count(get("longest")))),
                ..Summary::default()
            }
        };
        Ok(fields.iter().enumerate().map(summary).collect())
    }

    fn groups(
        &mut self,
        field: usize,
        times: u64,
        limit: Option<usize>,
        each: Each<'_, (Value<'static>, u64)>,
    ) -> Result<()> {
        let mut stages = self.grouped(field, times);
        stages.extend(limit.map(|limit| doc! { "$limit": limit as i64 }));
        self.queries.aggregate(stages, &mut |group| {
            each((self.paths[field].read(group.get("_id")), count(group.get("n"))))
        })
    }

    fn offenders(&mut self, field: usize, test: &Test) -> Result<Offenders> {
        let mut shown = vec![field];
        let compare = |relation: crate::source::Relation, left: Bson, right: Bson| bson!({ format!("${}", relation.name()): [left, right] });
        let as_float = self.paths[field].handling == Handling::Decimal && test.has_floats();
        let own = if as_float { bson!({ "$toDouble": "$v0" }) } else { "$v0".into() };
        let holds = match test {
            Test::Limit(relation, limit) => compare(*relation, own, literal(limit)?),
            Test::Length(relation, length) => compare(
                *relation,
                bson!({ "$strLenCP": { "$ifNull": ["$v0", ""] } }),
                (*length as i64).into(),
            ),
            Test::OneOf(values) => {
                bson!({ "$in": [own, values.iter().map(literal).collect::<Result<Vec<_>>>()?] })
            }
            Test::Whole => {
                bson!({ "$and": [{ "$eq": ["$v0", { "$floor": "$v0" }] }, { "$lte": [{ "$abs": "$v0" }, f64::MAX] }] })
            }
            Test::Field(relation, other) => {
                shown.push(*other);
                compare(*relation, "$v0".into(), "$v1".into())
            }
            Test::Unique(others) => return self.repeated(&[&[field], &others[..]].concat()),
        };
        let (mut offends, mut total) =
            (doc! { "$expr": { "$not": [holds] } }, doc! { "_id": null, "n": { "$sum": 1 } });
        for at in 0..shown.len() {
            offends.insert(format!("v{at}"), doc! { "$ne": null });
            total.insert(format!("v{at}"), doc! { "$first": format!("$v{at}") });
        }
        let found = self.queries.total(vec![
            self.projected(&shown),
            doc! { "$match": offends },
            doc! { "$group": total },
        ])?;
        let example =
            shown.iter().enumerate().map(|(at, field)| self.paths[*field].read(found.get(format!("v{at}"))));
        Ok(Offenders::new(count(found.get("n")), example.filter(|value| !value.is_null())))
    }

    fn rows(&mut self, fields: &[usize], each: Each<'_, Vec<Value<'static>>>) -> Result<()> {
        let keys: Vec<String> = (0..fields.len()).map(|at| format!("v{at}")).collect();
        self.queries.aggregate(vec![self.projected(fields)], &mut |document| {
            each(
                fields
                    .iter()
                    .zip(&keys)
                    .map(|(field, key)| self.paths[*field].read(document.get(key)))
                    .collect(),
            )
        })
    }

    fn notes(&self) -> Vec<String> {
        self.notes.clone()
    }
}

impl Path {
    fn read(&self, stored: Option<&Bson>) -> Value<'static> {
        let value = match stored {
            None | Some(Bson::Null | Bson::Undefined) => Value::Null,
            Some(Bson::Boolean(bit)) => (*bit).into(),
            Some(Bson::Int32(int)) => (*int).into(),
            Some(Bson::Int64(int)) => (*int).into(),
            Some(Bson::Double(real)) => (*real).into(),
            Some(Bson::Decimal128(decimal)) => {
                parse_decimal(&decimal.to_string()).map(Value::into_owned).into()
            }
            Some(Bson::DateTime(date)) => {
                let millis = date.timestamp_millis();
                Timestamp::from_unix(millis.div_euclid(1000), millis.rem_euclid(1000) as u32 * 1_000_000)
                    .into()
            }
            Some(Bson::String(text)) => text.clone().into(),
            Some(Bson::ObjectId(id)) => id.to_hex().into(),
            Some(Bson::Binary(binary)) => {
                binary.bytes.iter().map(|byte| format!("{byte:02x}")).collect::<String>().into()
            }
            Some(other) => other.to_string().into(),
        };
        if self.handling == Handling::Exact(Type::Real) { value.as_f64().into() } else { value }
    }
}

/// A value that cannot be taken for an expression, as text that starts with `$` would be.
fn literal(value: &Value<'_>) -> Result<Bson> {
    let stored: Bson = match value {
        Value::Bool(bit) => (*bit).into(),
        Value::Real(real) => (*real).into(),
        Value::Date(date) => {
            bson::DateTime::from_millis(date.unix().0 * 1000 + i64::from(date.unix().1 / 1_000_000)).into()
        }
        Value::String(text) => text.as_ref().into(),
        _ => value.as_i64().ok_or_else(|| Error::new(format!("MongoDB cannot hold {value}")))?.into(),
    };
    Ok(bson!({ "$literal": stored }))
}
