//! Text, and how it is stored in a file.

use std::borrow::Cow;
use std::path::Path;

use super::value::Actual;
use crate::addons::compare::text;
use crate::addons::references::options::Options;
use crate::protocol::difference::Difference;
use crate::support::error::Result;

pub(in crate::addons::references) struct Text<'a> {
    text: Cow<'a, str>,
    options: &'a Options,
}

impl<'a> Text<'a> {
    pub(in crate::addons::references) fn new(text: Cow<'a, str>, options: &'a Options) -> Text<'a> {
        Text { text, options }
    }

    pub(in crate::addons::references) fn read(content: &[u8], options: &'a Options) -> Result<Text<'a>> {
        Ok(Text::new(options.charset.decode(content)?.0.into_owned().into(), options))
    }

    pub(super) fn is_binary(&self) -> bool {
        self.text.contains('\0')
    }
}

impl Actual for Text<'_> {
    fn compare(&self, _: &Path, expected: &[u8]) -> Result<Option<Difference>> {
        if self.options.charset.given.is_none() && self.text.as_bytes() == expected {
            return Ok(None);
        }
        let (expected, _) = self.options.charset.decode(expected)?;
        let mut difference = text::compare(&self.text, &expected, &self.options.text);
        if let Some(difference) = difference.as_mut().filter(|_| expected.contains('\0') && !self.is_binary())
        {
            difference
                .hint("the reference holds NUL characters: if it is UTF-16, say encoding(\"utf-16le\")");
        }
        Ok(difference)
    }

    fn content(&self, _: &Path) -> Result<Cow<'_, [u8]>> {
        self.options.charset.encode(&self.text).map(Cow::Owned)
    }

    fn as_compared(&self, expected: &[u8]) -> Option<[String; 2]> {
        text::as_compared(&self.text, &self.options.charset.decode(expected).ok()?.0, &self.options.text)
    }

    fn rewrite(&self, _: &Path, expected: &[u8]) -> Option<Vec<u8>> {
        let (expected, charset) = self.options.charset.decode(expected).ok()?;
        charset.encode(&text::rewrite(&self.text, &expected, &self.options.text)).ok()
    }
}
