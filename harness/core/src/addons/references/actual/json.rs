//! Any `Serialize` value, as JSON.

use std::borrow::Cow;
use std::path::Path;

use serde_core::Serialize;

use super::value::Actual;
use crate::addons::compare::json::{self, JsonRules, NonFinite};
use crate::addons::references::error::ReferenceError;
use crate::addons::references::options::Options;
use crate::protocol::difference::Difference;
use crate::support::error::Result;

pub(in crate::addons::references) struct Json<'a> {
    text: String,
    options: &'a Options,
}

impl<'a> Json<'a> {
    pub(in crate::addons::references) fn new(
        value: &impl Serialize,
        options: &'a Options,
    ) -> Result<Json<'a>> {
        let to_text = || -> Result<String> {
            let text = json::to_text(value)?;
            json::parse(&text)?;
            Ok(text)
        };
        Ok(Json { text: to_text().map_err(|cause| ReferenceError::NoJsonForm { cause })?, options })
    }

    fn rules(&self) -> JsonRules<'a> {
        let Options { ignore_paths, ignore_orders, text, .. } = self.options;
        JsonRules {
            ignore_paths,
            ignore_orders,
            ignore_patterns: &text.ignore_patterns,
            tolerance: text.tolerance,
            is_symmetric: false,
        }
    }
}

impl Actual for Json<'_> {
    fn compare(&self, _: &Path, expected: &[u8]) -> Result<Option<Difference>> {
        let (expected, _) = self.options.charset.decode(expected)?;
        let expected =
            json::parse(&expected).map_err(|cause| ReferenceError::NotJson { cause: cause.into() })?;
        Ok(json::compare(&json::parse(&self.text)?, &expected, self.rules()))
    }

    fn content(&self, _: &Path) -> Result<Cow<'_, [u8]>> {
        self.options.charset.encode(&json::pretty(&json::parse(&self.text)?)).map(Cow::Owned)
    }

    fn rewrite(&self, _: &Path, expected: &[u8]) -> Option<Vec<u8>> {
        let (document, charset) = self.options.charset.decode(expected).ok()?;
        let (actual, expected) = (json::parse(&self.text).ok()?, json::parse(&document).ok()?);
        charset
            .encode(&json::rewrite(&actual, &expected, &document, self.rules(), NonFinite::of(&expected)))
            .ok()
    }
}
