//! Reads a file that a person wrote, in the encodings that editors save without being asked.

use std::borrow::Cow;
use std::fmt;

/// What Windows-1252 has at 0x80 to 0x9f. Its other bytes are their own code points.
const WINDOWS_1252: &str = "€\u{81}‚ƒ„…†‡ˆ‰Š‹Œ\u{8d}Ž\u{8f}\u{90}‘’“”•–—˜™š›œ\u{9d}žŸ";

/// An encoding that the first bytes of a file can show.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Unicode {
    Utf8,
    Utf16Le,
    Utf16Be,
}

/// Some bytes mean nothing in the file's encoding.
#[derive(Debug, PartialEq, Eq)]
pub struct DecodeError {
    pub encoding: Unicode,
    /// From 1.
    pub line: usize,
}

/// The encoding that the start of a file shows, and the length of its byte-order mark.
pub fn detect(start: &[u8]) -> Option<(Unicode, usize)> {
    // Unmarked UTF-16 of mostly Latin text has a zero in every other byte.
    let pairs = start[..start.len().min(512)].chunks_exact(2);
    let zeros = |side: usize| pairs.clone().filter(|pair| pair[side] == 0).count();
    match start {
        [0xef, 0xbb, 0xbf, ..] => Some((Unicode::Utf8, 3)),
        [0xff, 0xfe, ..] => Some((Unicode::Utf16Le, 2)),
        [0xfe, 0xff, ..] => Some((Unicode::Utf16Be, 2)),
        _ => match (zeros(0), zeros(1)) {
            (0, high) if high * 2 > pairs.len() => Some((Unicode::Utf16Le, 0)),
            (high, 0) if high * 2 > pairs.len() => Some((Unicode::Utf16Be, 0)),
            _ => None,
        },
    }
}

/// Whether `bytes` hold more that is invalid as UTF-8 than characters that only UTF-8 would explain.
pub fn looks_legacy(bytes: &[u8]) -> bool {
    if str::from_utf8(bytes).is_ok() {
        return false;
    }
    let (mut valid, mut invalid) = (0, 0);
    for chunk in bytes.utf8_chunks() {
        valid += chunk.valid().len() - chunk.valid().chars().count();
        invalid += chunk.invalid().len();
    }
    invalid > valid
}

/// Reads UTF-16 if the bytes look like it, else UTF-8, else Windows-1252. Damaged UTF-8 is an error.
pub fn decode(bytes: &[u8]) -> Result<Cow<'_, str>, DecodeError> {
    let (encoding, bytes) = match detect(bytes) {
        Some((encoding, mark)) => (encoding, &bytes[mark..]),
        None if looks_legacy(bytes) => return Ok(bytes.iter().copied().map(from_windows_1252).collect()),
        None => (Unicode::Utf8, bytes),
    };
    let after = |valid: &str| DecodeError { encoding, line: valid.matches('\n').count() + 1 };
    let unit = match encoding {
        Unicode::Utf8 => {
            let valid = || bytes.utf8_chunks().next().map_or("", |chunk| chunk.valid());
            return str::from_utf8(bytes).map(Cow::Borrowed).map_err(|_| after(valid()));
        }
        Unicode::Utf16Le => u16::from_le_bytes,
        Unicode::Utf16Be => u16::from_be_bytes,
    };
    let ((pairs, odd), mut text) = (bytes.as_chunks(), String::new());
    for letter in char::decode_utf16(pairs.iter().copied().map(unit)) {
        text.push(letter.map_err(|_| after(&text))?);
    }
    if odd.is_empty() { Ok(text.into()) } else { Err(after(&text)) }
}

fn from_windows_1252(byte: u8) -> char {
    let special = byte.checked_sub(0x80).and_then(|place| WINDOWS_1252.chars().nth(place.into()));
    special.unwrap_or(byte.into())
}

impl fmt::Display for DecodeError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let name = match self.encoding {
            Unicode::Utf8 => "UTF-8",
            Unicode::Utf16Le => "UTF-16LE",
            Unicode::Utf16Be => "UTF-16BE",
        };
        write!(f, "line {} is not valid {name}", self.line)
    }
}

impl std::error::Error for DecodeError {}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;

    #[test]
    fn every_byte_of_windows_1252_reads_as_the_standard_says() {
        for byte in 0..=255 {
            let bytes = [b'a', byte];
            let expected = encoding_rs::WINDOWS_1252.decode_without_bom_handling(&bytes).0;
            assert_eq!(from_windows_1252(byte), expected.chars().nth(1).unwrap());
        }
    }

    #[test]
    fn damage_is_named_with_its_line() {
        assert_eq!(decode(b"\xc3\xa9\xc3\xa9\n\xff").unwrap_err().to_string(), "line 2 is not valid UTF-8");
        assert_eq!(decode(b"\xff\xfea\0\n\0\0\xd8").unwrap_err().to_string(), "line 2 is not valid UTF-16LE");
        assert_eq!(decode(b"\xfe\xff\0a\0").unwrap_err().to_string(), "line 1 is not valid UTF-16BE");
    }

    proptest! {
        #![proptest_config(test_support::seeded(256))]

        #[test]
        fn marked_text_reads_back(text in any::<String>()) {
            let marked = format!("\u{feff}{text}");
            let [little, big] = [u16::to_le_bytes, u16::to_be_bytes].map(|unit| marked.encode_utf16().flat_map(unit).collect::<Vec<u8>>());
            for bytes in [marked.as_bytes(), &little, &big] {
                prop_assert_eq!(&decode(bytes).unwrap(), &text);
            }
        }
    }
}
