//! Changes the broken constraints in the text of a `.tdda` file, and leaves all else as it is written.

use std::collections::{HashMap, HashSet};

use crosscheck_data::constraints::{Check, Verification};

use crate::addons::compare::json::{self, Item, JsonRules, Kind, Node, NonFinite};

/// `document` with each broken constraint as `discovered` has it, or else without it.
pub(super) fn loosen(document: &str, verification: &Verification, discovered: &str) -> Option<String> {
    let (old, found) = (Node::parse_with_comments(document).ok()?, Node::parse(discovered).ok()?);
    let mut broken: HashMap<&str, Vec<&Check>> = HashMap::new();
    for check in verification.checks.iter().filter(|check| !check.passed) {
        broken.entry(&check.field).or_default().push(check);
    }
    let missing = verification.missing_fields.iter().flatten().map(String::as_str).collect();
    let extra = verification.extra_fields.as_deref().unwrap_or_default();
    let loosening = Loosening { found: found.get("fields")?, broken, missing, extra };

    let mut sections = members(&old, |section| match (&*section.name, &section.value.kind) {
        ("fields", Kind::Object(_)) => Some(loosening.fields(&section.value)),
        ("fields", _) if !extra.is_empty() => None,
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
    /// By their first field.
    broken: HashMap<&'a str, Vec<&'a Check>>,
    missing: HashSet<&'a str>,
    extra: &'a [String],
}

impl Loosening<'_> {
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
        let Some(broken) = self.broken.get(&*old.name) else {
            return (!self.missing.contains(&*old.name)).then(|| old.value.text.into());
        };
        let found = self.found.get(&old.name)?;
        Some(object(members(&old.value, |constraint| {
            match broken.iter().any(|check| check.other.is_none() && check.constraint == constraint.name) {
                true => found.get(&constraint.name).map(|value| value.text.into()),
                false => Some(constraint.value.text.into()),
            }
        })))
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
        let is_missing =
            |name: &Node<'_>| matches!(&name.kind, Kind::String(name) if self.missing.contains(&**name));
        object(members(old, |rule| match (&*rule.name, &rule.value.kind) {
            ("required_fields", Kind::Array) => {
                let names = rule.value.items.iter().filter(|name| !is_missing(&name.value));
                Some(format!("[{}]", Vec::from_iter(names.map(|name| name.value.text)).join(",")))
            }
            _ => Some(rule.value.text.into()),
        }))
    }
}

fn is_object(node: &Node<'_>) -> bool {
    matches!(node.kind, Kind::Object(_))
}

/// The text of each member of an object for which `value` gives one.
fn members(old: &Node<'_>, value: impl Fn(&Item<'_>) -> Option<String>) -> Vec<String> {
    old.items.iter().filter_map(|item| Some(format!("{}:{}", item.name_text, value(item)?))).collect()
}

fn object(members: Vec<String>) -> String {
    format!("{{{}}}", members.join(","))
}
