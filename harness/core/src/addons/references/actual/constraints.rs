//! Data whose reference is a `.tdda` file of constraints that it must satisfy.

use std::borrow::Cow;
use std::cell::RefCell;
use std::path::Path;

use crosscheck_data::__private::encoding::decode;
use crosscheck_data::__private::misspellings;
use crosscheck_data::constraints::{Constraints, Discoverer, Verification};
use crosscheck_data::source::Source;

use super::loosen::loosen;
use super::value::Actual;
use crate::addons::references::options::Options;
use crate::protocol::difference::Difference;
use crate::support::error::Result;

pub(in crate::addons::references) struct Constrained<'a, S> {
    pub(in crate::addons::references) source: RefCell<S>,
    pub(in crate::addons::references) options: &'a Options,
    pub(in crate::addons::references) warn: &'a dyn Fn(String),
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

    fn discover(&self, discoverer: Discoverer) -> Result<String> {
        let found = discoverer.discover(&mut *self.source.borrow_mut());
        found.map(|constraints| constraints.to_json()).map_err(Into::into)
    }
}

impl<S: Source> Actual for Constrained<'_, S> {
    fn compare(&self, file: &Path, expected: &[u8]) -> Result<Option<Difference>> {
        let verification = self.verify(file, expected)?;
        if verification.passes() + verification.failures() == 0 {
            (self.warn)(format!(
                "{}: it holds no constraint, so this check could never fail",
                file.display()
            ));
        }
        let summary = || verification.to_string().lines().map(String::from).collect();
        Ok((!verification.passed()).then(|| Difference { summary: summary(), ..Difference::default() }))
    }

    fn content(&self, _: &Path) -> Result<Cow<'_, [u8]>> {
        self.discover(Discoverer::new().min_records(true).keep_reading(true))
            .map(|text| text.into_bytes().into())
    }

    /// People tune these files, so only the broken constraints change: to what the data shows, or else they go.
    fn rewrite(&self, file: &Path, expected: &[u8]) -> Option<Vec<u8>> {
        let (old, verification) = (decode(expected, None).ok()?, self.verify(file, expected).ok()?);
        let has_rex = verification.checks.iter().any(|check| !check.passed && check.constraint == "rex");
        let discoverer = Discoverer::new().rex(has_rex).reading_as(&Constraints::from_json(&old.text).ok()?);
        let text = loosen(&old.text, &verification, &self.discover(discoverer).ok()?)?;
        old.encoding.encode(&text, old.bom).ok()
    }

    fn may_replace(&self, expected: &[u8]) -> bool {
        expected.trim_ascii().is_empty()
    }
}
