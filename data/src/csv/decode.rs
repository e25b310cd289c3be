//! Turning a stream of bytes into UTF-8, a piece at a time.

use std::io::Read;

use encoding_rs::{Decoder, DecoderResult};

use super::plain::count_lines;
use crate::encoding::{self, Encoding};
use crate::error::{Error, ErrorKind, Result};

/// Bytes in which separators, quotes and line ends are those of ASCII.
///
/// An encoding that is known from the start is turned into UTF-8 as it is read. Otherwise the choice
/// between UTF-8 and Windows-1252 waits for the first piece that is not ASCII.
pub(crate) struct Input<'a> {
    bytes: &'a mut dyn Read,
    decoder: Option<Decoder>,
    /// Line ends that the decoder has passed.
    lines: u64,
    encoding: Option<Encoding>,
    pub(crate) guessed_legacy: bool,
    pub(crate) buffer: Vec<u8>,
    pub(crate) at_end: bool,
}

impl<'a> Input<'a> {
    pub(crate) fn open(bytes: &'a mut dyn Read, encoding: Option<Encoding>) -> Result<Input<'a>> {
        let mut start = Vec::new();
        bytes.take(512).read_to_end(&mut start)?;
        refuse_binary(&start)?;
        let (encoding, mark) = match (Encoding::marked(&start), encoding) {
            (Some((marked, mark @ 1..)), _) | (Some((marked, mark)), None) => (Some(marked), mark),
            (_, given) => (given, 0),
        };
        let foreign = encoding.filter(|encoding| *encoding != Encoding::UTF_8);
        let mut input = Input {
            bytes,
            decoder: foreign.map(|encoding| encoding.0.new_decoder_without_bom_handling()),
            lines: 0,
            encoding: encoding.and(Some(Encoding::UTF_8)),
            guessed_legacy: false,
            buffer: Vec::new(),
            at_end: false,
        };
        input.add(&start[mark..])?;
        Ok(input)
    }

    /// Reads until the buffer holds `length` bytes or the input ends.
    pub(crate) fn fill(&mut self, length: usize) -> Result<()> {
        while self.buffer.len() < length && !self.at_end {
            let (wanted, mut foreign) = (length - self.buffer.len(), Vec::new());
            let into = if self.decoder.is_some() { &mut foreign } else { &mut self.buffer };
            into.reserve(wanted);
            let read = self.bytes.take(wanted as u64).read_to_end(into)?;
            self.at_end = read < wanted;
            self.add(&foreign)?;
        }
        Ok(())
    }

    fn add(&mut self, bytes: &[u8]) -> Result<()> {
        let Some(decoder) = &mut self.decoder else {
            self.buffer.extend_from_slice(bytes);
            return Ok(());
        };
        let room = decoder.max_utf8_buffer_length_without_replacement(bytes.len());
        let mut text = String::with_capacity(room.unwrap_or(bytes.len()));
        let (result, _) = decoder.decode_to_string_without_replacement(bytes, &mut text, self.at_end);
        self.lines += count_lines(text.as_bytes());
        self.buffer.extend_from_slice(text.as_bytes());
        match result {
            DecoderResult::InputEmpty => Ok(()),
            _ => Err(Error::new(format!("not valid {}", decoder.encoding().name())).at_line(self.lines + 1)),
        }
    }

    /// The text of whole lines from the buffer, the first of which is line `line`.
    pub(crate) fn text(&mut self, bytes: Vec<u8>, line: u64) -> Result<String> {
        let (bytes, valid) = match String::from_utf8(bytes) {
            Ok(text) if self.encoding == Some(Encoding::UTF_8) || text.chars().count() == text.len() => {
                return Ok(text);
            }
            Ok(text) if self.encoding.is_none() => {
                self.encoding = Some(Encoding::UTF_8);
                return Ok(text);
            }
            Ok(text) => {
                let ascii = text.bytes().take_while(u8::is_ascii).count();
                (text.into_bytes(), ascii)
            }
            Err(error) => {
                let valid = error.utf8_error().valid_up_to();
                (error.into_bytes(), valid)
            }
        };
        if self.encoding == Some(Encoding::UTF_8) || !encoding::looks_western(&bytes) {
            let cause = "this is neither all UTF-8 nor all Windows-1252: name the file's encoding, or save it as UTF-8";
            return Err(Error::new(cause).at_line(line + count_lines(&bytes[..valid])));
        }
        (self.encoding, self.guessed_legacy) = (Some(Encoding::WINDOWS_1252), true);
        Ok(Encoding::WINDOWS_1252.0.decode_without_bom_handling(&bytes).0.into_owned())
    }
}

fn refuse_binary(start: &[u8]) -> Result<()> {
    let kind = match start {
        [b'P', b'K', 3, 4, ..] => "a zip file or an Excel workbook",
        [0xd0, 0xcf, 0x11, 0xe0, ..] | [0x09, 0x02 | 0x04 | 0x08, _, 0, ..] => "an Excel workbook",
        [0x1f, 0x8b, ..] => "compressed with gzip",
        [0x28, 0xb5, 0x2f, 0xfd, ..] => "compressed with zstd",
        [b'B', b'Z', b'h', b'1'..=b'9', b'1', b'A', b'Y', ..] => "compressed with bzip2",
        [0xfd, b'7', b'z', b'X', b'Z', ..] => "compressed with xz",
        [b'O', b'b', b'j', 1, ..] => "Avro",
        _ if start.starts_with(b"%PDF-") => "PDF",
        [0xff, 0xfe, 0, 0, ..] | [0, 0, 0xfe, 0xff, ..] => "UTF-32",
        [b'P', b'A', b'R', b'1', 0..=0x1f, ..] if start.contains(&0) => {
            "Parquet, whose name should end in .parquet"
        }
        _ if start.starts_with(b"ARROW1\0") => "Feather, whose name should end in .feather",
        _ if start.starts_with(b"SQLite format 3\0") => "an SQLite database",
        _ => return Ok(()),
    };
    Err(Error::of(ErrorKind::NotATable { found: kind }))
}
