//! Turning the bytes of a file into text, and back. It never replaces a byte that it cannot read.

use std::borrow::Cow;
use std::fmt;

use crosscheck_common::unicode::{self, Unicode, looks_legacy};
use encoding_rs::{DecoderResult, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

/// A character encoding.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Encoding(pub(crate) &'static encoding_rs::Encoding);

/// Text, and how it was stored.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Decoded<'a> {
    /// The text, without a byte-order mark.
    pub text: Cow<'a, str>,
    /// The encoding that it had.
    pub encoding: Encoding,
    /// Whether it began with a byte-order mark.
    pub bom: bool,
}

/// Why bytes are not text, or text cannot be stored.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum EncodingError {
    /// No encoding has this label.
    UnknownLabel(String),
    /// Some bytes mean nothing in the encoding.
    #[non_exhaustive]
    Invalid {
        /// The encoding that was tried.
        encoding: Encoding,
        /// Their line, from 1.
        line: usize,
    },
    /// The encoding lacks a character.
    #[non_exhaustive]
    Unmappable {
        /// The encoding that was asked for.
        encoding: Encoding,
        /// The first character that it lacks.
        character: char,
    },
}

impl Encoding {
    /// UTF-8.
    pub const UTF_8: Encoding = Encoding(UTF_8);
    /// Windows-1252, which includes Latin-1.
    pub const WINDOWS_1252: Encoding = Encoding(WINDOWS_1252);

    /// The encoding with a WHATWG label (`latin1`, `utf-16le`, `shift_jis`) or Python's spelling of one.
    pub fn for_label(label: &str) -> Result<Encoding, EncodingError> {
        let dashed = label.trim().to_ascii_lowercase().replace('_', "-");
        let alias = match dashed.as_str() {
            "utf-8-sig" => "utf-8",
            "utf16" | "utf-16-le" | "utf16le" => "utf-16le",
            "utf-16-be" | "utf16be" => "utf-16be",
            "mac-roman" | "macroman" => "macintosh",
            "cp932" => "shift_jis",
            "cp936" => "gbk",
            "cp949" => "euc-kr",
            other => other,
        };
        [label, alias, &alias.replace('-', "")]
            .iter()
            .find_map(|label| encoding_rs::Encoding::for_label_no_replacement(label.as_bytes()))
            .map(Encoding)
            .ok_or_else(|| EncodingError::UnknownLabel(label.into()))
    }

    /// Its standard name.
    pub fn name(self) -> &'static str {
        self.0.name()
    }

    /// The bytes of `text`, after a byte-order mark if `bom` is set and the encoding has one.
    #[doc(hidden)]
    pub fn encode(self, text: &str, bom: bool) -> Result<Vec<u8>, EncodingError> {
        let mark = if bom { "\u{feff}" } else { "" };
        let units = || mark.encode_utf16().chain(text.encode_utf16());
        if self.0 == UTF_8 {
            return Ok([mark, text].concat().into_bytes());
        } else if self.0 == UTF_16LE {
            return Ok(units().flat_map(u16::to_le_bytes).collect());
        } else if self.0 == UTF_16BE {
            return Ok(units().flat_map(u16::to_be_bytes).collect());
        }
        let (bytes, _, lossy) = self.0.encode(text);
        match lossy.then(|| text.chars().find(|c| self.0.encode(c.encode_utf8(&mut [0; 4])).2)).flatten() {
            Some(character) => Err(EncodingError::Unmappable { encoding: self, character }),
            None => Ok(bytes.into_owned()),
        }
    }

    /// The encoding that the start of a file shows, and the length of its byte-order mark.
    pub(crate) fn marked(start: &[u8]) -> Option<(Encoding, usize)> {
        let (form, mark) = unicode::detect(start)?;
        let encoding = match form {
            Unicode::Utf8 => UTF_8,
            Unicode::Utf16Le => UTF_16LE,
            Unicode::Utf16Be => UTF_16BE,
        };
        Some((Encoding(encoding), mark))
    }

    fn decode(self, bytes: &[u8]) -> Result<Cow<'_, str>, EncodingError> {
        // The standard library is optimised even in a debug build.
        if let Some(text) = (self.0 == UTF_8).then(|| str::from_utf8(bytes).ok()).flatten() {
            return Ok(Cow::Borrowed(text));
        }
        let mut decoder = self.0.new_decoder_without_bom_handling();
        let room = decoder.max_utf8_buffer_length_without_replacement(bytes.len());
        let mut text = String::with_capacity(room.unwrap_or(bytes.len()));
        match decoder.decode_to_string_without_replacement(bytes, &mut text, true).0 {
            DecoderResult::InputEmpty => Ok(Cow::Owned(text)),
            _ => Err(EncodingError::Invalid { encoding: self, line: text.matches('\n').count() + 1 }),
        }
    }
}

/// Reads `bytes` as their byte-order mark says, else as `encoding`.
///
/// With no `encoding`, they are UTF-16 if they look like it, else UTF-8 if they are valid, else Windows-1252.
/// Damaged UTF-8 is an error rather than Windows-1252.
pub fn decode(bytes: &[u8], encoding: Option<Encoding>) -> Result<Decoded<'_>, EncodingError> {
    let (encoding, mark) = match (Encoding::marked(bytes), encoding) {
        (Some(marked @ (_, 1..)), _) | (Some(marked), None) => marked,
        (_, Some(encoding)) => (encoding, 0),
        (None, None) if looks_legacy(bytes) => (Encoding::WINDOWS_1252, 0),
        (None, None) => (Encoding::UTF_8, 0),
    };
    Ok(Decoded { text: encoding.decode(&bytes[mark..])?, encoding, bom: mark > 0 })
}

/// Whether `bytes` could be Windows-1252. In other scripts, most bytes beyond ASCII come in long runs.
pub(crate) fn looks_western(bytes: &[u8]) -> bool {
    let runs = || bytes.split(u8::is_ascii).map(<[u8]>::len);
    looks_legacy(bytes) && 2 * runs().filter(|length| *length > 2).sum::<usize>() <= runs().sum()
}

impl fmt::Display for Encoding {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.name())
    }
}

impl fmt::Display for EncodingError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::UnknownLabel(label) => {
                write!(
                    f,
                    "unknown encoding {label:?}; try utf-8, utf-16, windows-1252 or another WHATWG label"
                )
            }
            Self::Invalid { encoding, line } => write!(f, "line {line} is not valid {encoding}"),
            Self::Unmappable { encoding, character } => write!(f, "{encoding} cannot hold {character:?}"),
        }
    }
}

impl std::error::Error for EncodingError {}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn text_comes_back_from_each_way_of_saving_it() {
        for (label, bom) in [
            ("utf-8", false),
            ("utf_8_sig", true),
            ("utf-16", true),
            ("utf-16-be", false),
            ("latin-1", false),
        ] {
            let encoding = Encoding::for_label(label).unwrap();
            let bytes = encoding.encode("café, 5 €\n", bom).unwrap();
            let decoded = decode(&bytes, None).unwrap();
            assert_eq!((&*decoded.text, decoded.encoding, decoded.bom), ("café, 5 €\n", encoding, bom));
        }
    }

    #[test]
    fn nothing_is_replaced_in_silence() {
        let damaged = decode(b"caf\xc3\xa9\nth\xc3", None).unwrap_err();
        assert_eq!(damaged.to_string(), "line 2 is not valid UTF-8");
        let lacking = Encoding::WINDOWS_1252.encode("é東", false).unwrap_err();
        assert_eq!(lacking.to_string(), "windows-1252 cannot hold '東'");
        assert!(Encoding::for_label("klingon").is_err());
    }
}
