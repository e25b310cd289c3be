//! Finds the properties that any document of a collection has, and their types.

use std::collections::{BTreeMap, BTreeSet};

use mongodb::bson::{Bson, bson, doc};

use super::query::{Queries, count};
use crate::database::remote::Handling;
use crate::error::{Error, Result};
use crate::value::kind::Type;
use crate::wording;

/// More properties than this are keys of a map, not fields.
const MAX_PROPERTIES: usize = 10_000;

pub(super) struct Path {
    /// Dotted, if it is nested.
    pub(super) name: String,
    /// The expression for its value, which is null where it is missing or NaN.
    pub(super) value: Bson,
    pub(super) handling: Handling,
}

#[derive(Default)]
struct Found {
    paths: Vec<Path>,
    skipped: Vec<String>,
    properties: usize,
}

/// The paths in the documents' order, and notes on what is left out.
pub(super) fn find(queries: &Queries) -> Result<(Vec<Path>, Vec<String>)> {
    let mut found = Found::default();
    found.visit(queries, "", &[])?;
    let note = || {
        format!(
            "arrays, and names with `.` or a leading `$`, are left out: {}",
            wording::list(&found.skipped)
        )
    };
    let notes = Vec::from_iter((!found.skipped.is_empty()).then(note));
    Ok((found.paths, notes))
}

impl Found {
    /// `guards` say that each property on the way is an object: through an array, a path would give a list.
    fn visit(&mut self, queries: &Queries, prefix: &str, guards: &[Bson]) -> Result<()> {
        let object = prefix.strip_suffix('.').map_or("$$ROOT".to_owned(), |path| format!("${path}"));
        let guarded = |value: Bson| {
            if guards.is_empty() { value } else { bson!({ "$cond": [{ "$and": guards }, value, null] }) }
        };
        let mut group = doc! { "key": "$entry.k", "type": { "$type": "$entry.v" } };
        let text = if queries.collation.is_some() {
            Handling::Exact(Type::String)
        } else {
            // The view's collation may take two names for one, but a hash does not.
            group.insert("spelling", doc! { "$toHashedIndexKey": "$entry.k" });
            Handling::Fetched
        };
        let stages = vec![
            doc! { "$project": { "entry": { "$objectToArray": guarded(object.into()) } } },
            doc! { "$unwind": { "path": "$entry", "includeArrayIndex": "place" } },
            doc! { "$group": { "_id": group, "place": { "$max": "$place" } } },
        ];
        let mut keys: BTreeMap<String, (u64, BTreeSet<String>)> = BTreeMap::new();
        queries.aggregate(stages, &mut |group| {
            let text = |name| group.get_document("_id").and_then(|id| id.get_str(name)).map_err(Error::new);
            let (place, types) = keys.entry(text("key")?.into()).or_default();
            *place = count(group.get("place")).max(*place);
            types.insert(text("type")?.into());
            match self.properties + keys.len() {
                ..=MAX_PROPERTIES => Ok(()),
                _ => Err(Error::too_large("the collection", MAX_PROPERTIES, "different properties")),
            }
        })?;
        self.properties += keys.len();
        let mut keys = Vec::from_iter(keys);
        keys.sort_by_key(|(_, (place, _))| *place);
        for (key, (_, types)) in keys {
            let (name, own) = (format!("{prefix}{key}"), format!("${prefix}{key}"));
            let types: Vec<&str> =
                types.iter().map(String::as_str).filter(|it| !matches!(*it, "null" | "undefined")).collect();
            let only = |allowed: &[&str]| types.iter().all(|kind| allowed.contains(kind));
            if key.is_empty() || key.contains('.') || key.starts_with('$') {
                self.skipped.push(name);
                continue;
            }
            if !types.is_empty() && only(&["array", "object"]) {
                self.skipped.extend(types.contains(&"array").then(|| name.clone()));
            // The database's own keys are no part of the data.
            } else if !(name == "_id" && types == ["objectId"]) {
                let plain = bson!({ "$ifNull": [&own, null] });
                let (value, handling) = match types[..] {
                    _ if only(&["int", "long"]) => (plain, Handling::Exact(Type::Int)),
                    _ if only(&["int", "long", "decimal"]) => {
                        let decimal = bson!({ "$toDecimal": plain });
                        (
                            bson!({ "$cond": [{ "$eq": [&decimal, f64::NAN] }, null, decimal] }),
                            Handling::Decimal,
                        )
                    }
                    _ if only(&["int", "long", "double", "decimal"]) => {
                        let real = bson!({ "$toDouble": plain });
                        (
                            bson!({ "$cond": [{ "$eq": [&real, f64::NAN] }, null, real] }),
                            Handling::Exact(Type::Real),
                        )
                    }
                    ["bool"] => (plain, Handling::Exact(Type::Bool)),
                    ["date"] => (plain, Handling::Exact(Type::Date)),
                    ["string"] => (plain, text),
                    ["objectId"] => (bson!({ "$toString": plain }), text),
                    _ => (plain, Handling::Fetched),
                };
                self.paths.push(Path { name: name.clone(), value: guarded(value), handling });
            }
            if types.contains(&"object") {
                let guards = [guards, &[bson!({ "$eq": [{ "$type": own }, "object"] })]].concat();
                self.visit(queries, &format!("{name}."), &guards)?;
            }
        }
        Ok(())
    }
}
