//! Decodes and encodes text files.

use std::borrow::Cow;

use crosscheck_data::__private::encoding::{self, Encoding};

use super::error::ReferenceError;
use crate::support::error::{Error, Result};

const BOM: &str = "\u{feff}";

/// The encoding of files. Unlike a table's, a text's is never guessed: only a byte-order mark overrides it.
#[derive(Clone, Copy, Default)]
pub(super) struct Charset {
    /// `None` is UTF-8.
    pub(super) given: Option<Encoding>,
    /// UTF-8's byte-order mark is part of the text, unless the label was `utf-8-sig`.
    signed: bool,
    /// Whether files start with a byte-order mark that is not part of the text.
    bom: bool,
}

impl Charset {
    pub(super) fn for_label(label: &str) -> Result<Charset> {
        let encoding = Encoding::for_label(label)?;
        let signed = label.to_ascii_lowercase().ends_with("sig");
        Ok(Charset { given: Some(encoding), signed, bom: signed || encoding.name().starts_with("UTF-16") })
    }

    fn encoding(self) -> Encoding {
        self.given.unwrap_or(Encoding::UTF_8)
    }

    /// The text, and the charset that writes it back as it was.
    pub(super) fn decode(self, bytes: &[u8]) -> Result<(Cow<'_, str>, Charset)> {
        let decoded = encoding::decode(bytes, Some(self.encoding())).map_err(|error| match self.given {
            Some(_) => Error::from(error),
            None => ReferenceError::UnknownEncoding { cause: error.into() }.into(),
        })?;
        let found = Charset { given: Some(decoded.encoding), bom: decoded.bom, ..self };
        if decoded.bom && decoded.encoding == Encoding::UTF_8 && !self.signed {
            return Ok((format!("{BOM}{}", decoded.text).into(), Charset { bom: false, ..found }));
        }
        Ok((decoded.text, found))
    }

    pub(super) fn encode(self, text: &str) -> Result<Vec<u8>> {
        self.encoding().encode(text, self.bom).map_err(Into::into)
    }
}
