//! Data whose reference is a `.tdda` file of constraints that it must satisfy.

use std::borrow::Cow;
use std::cell::RefCell;
use std::path::Path;

use crosscheck_data::__private::encoding::decode;
use crosscheck_data::__private::misspellings;
use crosscheck_data::constraints::{Constraints, Discoverer, Verification};
use crosscheck_data::source::Source;
use serde_json::Value;

use super::Actual;
use crate::compare::json::{self, JsonRules, Node};
use crate::mismatch::difference::Difference;
use crate::reference::options::Options;

pub(in crate::reference) struct Constrained<'a, S> {
    pub(in crate::reference) source: RefCell<S>,
    pub(in crate::reference) options: &'a Options,
    pub(in crate::reference) warn: &'a dyn Fn(String),
}

impl<S: Source> Constrained<'_, S> {
    fn verify(&self, file: &Path, expected: &[u8]) -> crosscheck_data::Result<Verification> {
        let constraints = Constraints::from_json(&decode(expected, None)?.text)?;
        // The fault is in the file, so discovering new constraints is not the cure.
        if let Some(message) = misspellings(&constraints) {
            return Err(crosscheck_data::Error::new(message));
        }
        constraints.notes.iter().for_each(|note| (self.warn)(format!("{}: {note}", file.display())));
        self.options.verifier.verify(&mut *self.source.borrow_mut(), &constraints)
    }

    fn discover(&self, rex: bool) -> Result<String, String> {
        let found = Discoverer::new().rex(rex).discover(&mut *self.source.borrow_mut());
        found.map(|constraints| constraints.to_json()).map_err(|error| error.to_string())
    }
}

impl<S: Source> Actual for Constrained<'_, S> {
    fn compare(&self, file: &Path, expected: &[u8]) -> Result<Option<Difference>, String> {
        let verification = self.verify(file, expected).map_err(|error| error.to_string())?;
        let summary = || verification.to_string().lines().map(String::from).collect();
        Ok((!verification.passed()).then(|| Difference { summary: summary(), ..Difference::default() }))
    }

    fn content(&self, _: &Path) -> Result<Cow<'_, [u8]>, String> {
        self.discover(false).map(|text| text.into_bytes().into())
    }

    /// People tune these files, so only the broken constraints change: to what the data shows, or else they go.
    fn rewrite(&self, file: &Path, expected: &[u8]) -> Option<Vec<u8>> {
        let (old, verification) = (decode(expected, None).ok()?, self.verify(file, expected).ok()?);
        let broken = || verification.checks.iter().filter(|check| !check.passed);
        let found: Value =
            self.discover(broken().any(|check| check.constraint == "rex")).ok()?.parse().ok()?;
        let mut new: Value = old.text.parse().ok()?;
        for check in broken() {
            let (section, subject) =
                (if check.other.is_some() { "field_groups" } else { "fields" }, check.subject());
            let Some(entry) = new.get_mut(section)?.get_mut(&subject).and_then(Value::as_object_mut) else {
                continue;
            };
            match &found[section][&subject][check.constraint] {
                Value::Null => entry.remove(check.constraint),
                value => entry.insert(check.constraint.into(), value.clone()),
            };
        }
        let fields = new.get_mut("fields")?.as_object_mut()?;
        let missing = verification.missing_fields.as_deref().unwrap_or_default();
        let is_gone = |name: &String| missing.contains(name) || broken().any(|check| check.field == *name);
        fields.retain(|name, _| found["fields"].get(name).is_some() || !is_gone(name));
        fields.extend(
            verification
                .extra_fields
                .iter()
                .flatten()
                .map(|name| (name.clone(), found["fields"][name].clone())),
        );
        if let Some(required) = new.pointer_mut("/dataset/required_fields").and_then(Value::as_array_mut) {
            required.retain(|name| !missing.iter().any(|gone| name == gone));
        }
        let new = new.to_string();
        let text = json::rewrite(
            &Node::parse(&new).ok()?,
            &Node::parse(&old.text).ok()?,
            &old.text,
            JsonRules::default(),
        );
        old.encoding.encode(&text, old.bom).ok()
    }
}
