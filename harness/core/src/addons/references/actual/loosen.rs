//! Changes the broken constraints in the text of a `.tdda` file, and leaves all else as it is written.

use std::collections::{HashMap, HashSet};

use crosscheck_data::constraints::{Check, Verification};

use crate::addons::compare::json::{self, Item, JsonRules, Kind, Node, NonFinite};

/// `document` with each broken constraint as `discovered` has it, or else without it.
pub(super) fn loosen(document: &str, verification: &Verification, discovered: &str) -> Option<String> {
    let (old, found) = (Node::parse_with_comments(document).ok()?, Node::parse(discovered).ok()?);
    let mut broken: HashMap<Vec<String>, Vec<&Check>> = HashMap::new();
    for check in verification.checks.iter().filter(|check| !check.passed) {
        broken.entry(check.place_in_file()).or_default().push(check);
    }
    let missing = verification.missing_fields.iter().flatten().map(String::as_str).collect();
    let extra = verification.extra_fields.as_deref().unwrap_or_default();
    let loosening =
        Loosening { found: found.get("fields")?, records: verification.records, broken, missing, extra };

    let mut sections = members(&old, |section| match (&*section.name, &section.value.kind) {
        ("fields", Kind::Object(_)) => Some(loosening.fields(&section.value)),
        ("fields", _) if !extra.is_empty() => None,
        ("field_patterns", Kind::Object(_)) => {
            Some(object(members(&section.value, |it| loosening.pattern(it))))
        }
        ("field_groups", Kind::Object(_)) => {
            Some(object(members(&section.value, |it| Some(loosening.group(it)))))
        }
        ("dataset", Kind::Object(_)) => Some(loosening.dataset(&section.value)),
        _ => Some(section.value.text.into()),
    });
    if !extra.is_empty() && !old.get("fields").is_some_and(is_object) {
        sections.push(format!("\"fields\":{}", object(loosening.new_fields())));
    }
    let new = object(sections);
    let new = Node::parse_with_comments(&new).ok()?;
    Some(json::rewrite(&new, &old, document, JsonRules::default(), NonFinite::Bare))
}

struct Loosening<'a> {
    /// The fields that were discovered.
    found: &'a Node<'a>,
    records: u64,
    /// By their place in the file. A pattern's constraint has a check for each field that breaks it.
    broken: HashMap<Vec<String>, Vec<&'a Check>>,
    missing: HashSet<&'a str>,
    extra: &'a [String],
}

impl Loosening<'_> {
    fn broken_at<'p>(&self, place: impl IntoIterator<Item = &'p str>) -> Option<&Vec<&Check>> {
        self.broken.get(&Vec::from_iter(place.into_iter().map(String::from)))
    }

    fn fields(&self, old: &Node<'_>) -> String {
        let mut fields = members(old, |field| self.field(field));
        fields.extend(self.new_fields());
        object(fields)
    }

    fn new_fields(&self) -> Vec<String> {
        let extra: HashSet<&str> = self.extra.iter().map(String::as_str).collect();
        members(self.found, |field| extra.contains(&*field.name).then(|| field.value.text.into()))
    }

    /// `None` if the data no longer has the field, and that is a failure.
    fn field(&self, old: &Item<'_>) -> Option<String> {
        let is_broken = |it: &Item<'_>| self.broken_at(["fields", &old.name, &it.name]).is_some();
        let is_gone = self.missing.contains(&*old.name)
            || (self.found.get(&old.name).is_none() && old.value.items.iter().any(is_broken));
        (!is_gone).then(|| self.constraints("fields", old))
    }

    /// `None` if it matches no field.
    fn pattern(&self, old: &Item<'_>) -> Option<String> {
        let section = "field_patterns";
        self.broken_at([section, &old.name]).is_none().then(|| self.constraints(section, old))
    }

    /// Those of a field or a pattern.
    fn constraints(&self, section: &str, old: &Item<'_>) -> String {
        if !is_object(&old.value) {
            return old.value.text.into();
        }
        // `None` if it holds, and `Some(None)` if it must go.
        let mended = |constraint: &str| {
            let checks = self.broken_at([section, &old.name, constraint])?;
            let shown = checks.iter().map(|check| self.found.get(&check.field)?.get(constraint));
            Some(shown.collect::<Option<Vec<_>>>().and_then(|shown| {
                // What one field shows may not suit a pattern's others, unless it is a wider limit.
                if section == "fields" { Some(shown[0].text) } else { widest(constraint, &shown) }
            }))
        };
        object(members(&old.value, |it| match (&*it.name, mended(&it.name)) {
            // A share may not outlast its constraint.
            ("mostly", _) if is_object(&it.value) => Some(object(members(&it.value, |share| {
                (mended(&share.name) != Some(None)).then(|| share.value.text.into())
            }))),
            (_, new) => new.unwrap_or(Some(it.value.text)).map(String::from),
        }))
    }

    /// Discovery finds no relations between fields, so the broken ones go.
    fn group(&self, old: &Item<'_>) -> String {
        if !is_object(&old.value) {
            return old.value.text.into();
        }
        // A name may hold a comma, and may have spaces around it.
        let is_of_group = |check: &&&Check| {
            let mut splits =
                old.name.match_indices(',').map(|(at, _)| (&old.name[..at], &old.name[at + 1..]));
            splits.any(|(left, right)| {
                left.trim() == check.field.trim()
                    && check.other.as_deref().map(str::trim) == Some(right.trim())
            })
        };
        let broken: Vec<&str> =
            self.broken.values().flatten().filter(is_of_group).map(|check| check.constraint).collect();
        object(members(&old.value, |it| (!broken.contains(&&*it.name)).then(|| it.value.text.into())))
    }

    fn dataset(&self, old: &Node<'_>) -> String {
        let is_missing = |name: &Node<'_>| string(name).is_some_and(|name| self.missing.contains(name));
        let is_broken_key = |key: &Node<'_>| {
            let fields = key.items.iter().filter_map(|field| string(&field.value));
            self.broken_at(["dataset", "unique"].into_iter().chain(fields)).is_some()
        };
        object(members(old, |rule| match (&*rule.name, &rule.value.kind) {
            ("required_fields", Kind::Array) => Some(array_without(&rule.value, is_missing)),
            ("unique", Kind::Array) => Some(array_without(&rule.value, is_broken_key)),
            (count, _) if self.broken_at(["dataset", count]).is_some() => Some(self.records.to_string()),
            _ => Some(rule.value.text.into()),
        }))
    }
}

/// Of some values of a limit, the one that allows all that the others do.
fn widest<'a>(constraint: &str, values: &[&Node<'a>]) -> Option<&'a str> {
    // Discovered dates are in the order of their text.
    let order = |a: &&&Node<'_>, b: &&&Node<'_>| match (a.text.parse::<f64>(), b.text.parse::<f64>()) {
        (Ok(a), Ok(b)) => a.total_cmp(&b),
        _ => a.text.cmp(b.text),
    };
    let widest = match constraint {
        "min" | "min_length" => values.iter().min_by(order),
        "max" | "max_length" | "max_nulls" => values.iter().max_by(order),
        _ => None,
    };
    widest.map(|value| value.text)
}

fn is_object(node: &Node<'_>) -> bool {
    matches!(node.kind, Kind::Object(_))
}

fn string<'n>(node: &'n Node<'_>) -> Option<&'n str> {
    if let Kind::String(text) = &node.kind { Some(text) } else { None }
}

/// The text of each member of an object for which `value` gives one.
fn members(old: &Node<'_>, value: impl Fn(&Item<'_>) -> Option<String>) -> Vec<String> {
    old.items.iter().filter_map(|item| Some(format!("{}:{}", item.name_text, value(item)?))).collect()
}

fn object(members: Vec<String>) -> String {
    format!("{{{}}}", members.join(","))
}

fn array_without(old: &Node<'_>, is_dropped: impl Fn(&Node<'_>) -> bool) -> String {
    let kept = old.items.iter().filter(|item| !is_dropped(&item.value));
    format!("[{}]", Vec::from_iter(kept.map(|item| item.value.text)).join(","))
}
