//! Text, and how it is stored in a file.

use std::borrow::Cow;
use std::path::Path;

use crosscheck_data::__private::encoding::{self, Encoding};

use super::Actual;
use crate::addons::compare::text;
use crate::addons::references::options::Options;
use crate::protocol::difference::Difference;

const BOM: &str = "\u{feff}";

/// The encoding of files. Unlike a table's, a text's is never guessed: only a byte-order mark overrides it.
#[derive(Clone, Copy, Default)]
pub(in crate::addons::references) struct Charset {
    /// `None` is UTF-8.
    pub(super) given: Option<Encoding>,
    /// UTF-8's byte-order mark is part of the text, unless the label was `utf-8-sig`.
    signed: bool,
    /// Whether files start with a byte-order mark that is not part of the text.
    bom: bool,
}

impl Charset {
    pub(in crate::addons::references) fn for_label(label: &str) -> Result<Charset, String> {
        let encoding = Encoding::for_label(label).map_err(|error| error.to_string())?;
        let signed = label.to_ascii_lowercase().ends_with("sig");
        Ok(Charset { given: Some(encoding), signed, bom: signed || encoding.name().starts_with("UTF-16") })
    }

    fn encoding(self) -> Encoding {
        self.given.unwrap_or(Encoding::UTF_8)
    }

    /// The text, and the charset that writes it back as it was.
    pub(super) fn decode(self, bytes: &[u8]) -> Result<(Cow<'_, str>, Charset), String> {
        let advice =
            if self.given.is_none() { "; name its encoding, as in encoding(\"windows-1252\")" } else { "" };
        let decoded =
            encoding::decode(bytes, Some(self.encoding())).map_err(|error| format!("{error}{advice}"))?;
        let found = Charset { given: Some(decoded.encoding), bom: decoded.bom, ..self };
        if decoded.bom && decoded.encoding == Encoding::UTF_8 && !self.signed {
            return Ok((format!("{BOM}{}", decoded.text).into(), Charset { bom: false, ..found }));
        }
        Ok((decoded.text, found))
    }

    pub(super) fn encode(self, text: &str) -> Result<Vec<u8>, String> {
        self.encoding().encode(text, self.bom).map_err(|error| error.to_string())
    }
}

pub(in crate::addons::references) struct Text<'a> {
    text: Cow<'a, str>,
    options: &'a Options,
}

impl<'a> Text<'a> {
    pub(in crate::addons::references) fn new(text: Cow<'a, str>, options: &'a Options) -> Text<'a> {
        Text { text, options }
    }

    pub(in crate::addons::references) fn read(
        content: &[u8],
        options: &'a Options,
    ) -> Result<Text<'a>, String> {
        Ok(Text::new(options.charset.decode(content)?.0.into_owned().into(), options))
    }

    pub(super) fn is_binary(&self) -> bool {
        self.text.contains('\0')
    }
}

impl Actual for Text<'_> {
    fn compare(&self, _: &Path, expected: &[u8]) -> Result<Option<Difference>, String> {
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

    fn content(&self, _: &Path) -> Result<Cow<'_, [u8]>, String> {
        self.options.charset.encode(&self.text).map(Cow::Owned)
    }

    fn rewrite(&self, _: &Path, expected: &[u8]) -> Option<Vec<u8>> {
        let (expected, charset) = self.options.charset.decode(expected).ok()?;
        charset.encode(&text::rewrite(&self.text, &expected, &self.options.text)).ok()
    }
}
