//! Cutting a stream into chunks of whole records, which can then be parsed in any order.

use std::io::Read;
use std::mem;
use std::sync::Arc;

use super::decode::Input;
use super::layout::Layout;
use super::plain::count_lines;
use super::reader::Reader;
use super::sample::SAMPLE_LINES;
use super::scanner::{Fault, Scanner, Syntax};
use crate::error::{Error, Result};
use crate::parallel::Each;

/// Small enough that a chunk and its columns stay in a core's cache.
const CHUNK_BYTES: usize = 256 << 10;
const MAX_RECORD_BYTES: usize = 256 << 20;
/// How far to read for a sample that has enough lines.
const MAX_SAMPLE_BYTES: usize = 16 << 20;

/// Whole records.
pub(crate) struct Chunk {
    pub(crate) text: String,
    /// The line of the file on which `text` starts.
    pub(crate) line: u64,
}

/// The records of a file, below its header.
pub(crate) struct Chunks<'a> {
    input: Input<'a>,
    /// The line on which the next chunk starts.
    pub(crate) line: u64,
    pub(crate) layout: Arc<Layout>,
}

impl<'a> Chunks<'a> {
    /// Reads as far as it needs to work out the layout.
    pub(crate) fn open(bytes: &'a mut dyn Read, options: &Reader) -> Result<Chunks<'a>> {
        let mut input = Input::open(bytes, options.encoding)?;
        let (mut wanted, lines) = (CHUNK_BYTES, SAMPLE_LINES.saturating_add(options.skip_rows.unwrap_or(0)));
        input.fill(wanted)?;
        while !input.at_end && wanted < MAX_SAMPLE_BYTES && count_lines(&input.buffer) < lines as u64 {
            wanted *= 2;
            input.fill(wanted)?;
        }
        let whole = if input.at_end { input.buffer.len() } else { past_last_line(&input.buffer) };
        if whole == 0 && !input.at_end {
            return Err(Error::too_large("the header", MAX_SAMPLE_BYTES >> 20, "MiB"));
        }
        let sample = input.text(input.buffer[..whole].to_vec(), 1)?;
        let layout = Layout::of(&sample, input.at_end, options)?;
        let head = &sample[..layout.body];
        input.buffer.drain(..if input.guessed_legacy { head.chars().count() } else { head.len() });
        Ok(Chunks { input, line: 1 + count_lines(head.as_bytes()), layout: Arc::new(layout) })
    }

    /// Gives `each` every chunk, and at least one.
    pub(crate) fn for_each(&mut self, each: Each<'_, Chunk>) -> Result<()> {
        loop {
            each(self.next()?)?;
            if self.is_done() {
                return Ok(());
            }
        }
    }

    pub(crate) fn is_done(&self) -> bool {
        self.input.at_end && self.input.buffer.is_empty()
    }

    pub(crate) fn next(&mut self) -> Result<Chunk> {
        let end = self.next_end()?;
        let rest = self.input.buffer[end..].to_vec();
        let mut bytes = mem::replace(&mut self.input.buffer, rest);
        bytes.truncate(end);
        let line = self.line;
        self.line += count_lines(&bytes);
        Ok(Chunk { text: self.input.text(bytes, line)?, line })
    }

    fn next_end(&mut self) -> Result<usize> {
        // A wide table has few rows to a chunk, and each chunk has a cost for each column.
        let mut wanted = CHUNK_BYTES.max(self.layout.names.len() << 10).min(MAX_SAMPLE_BYTES);
        loop {
            self.input.fill(wanted)?;
            let buffer = &self.input.buffer;
            match if self.input.at_end { buffer.len() } else { past_last_record(buffer, self.layout.syntax) }
            {
                0 if self.input.at_end => return Ok(0),
                0 if wanted < MAX_RECORD_BYTES => wanted = (2 * wanted).min(MAX_RECORD_BYTES),
                0 => {
                    return Err(Error::too_large("a record, or an unclosed quote,", wanted >> 20, "MiB")
                        .at_line(self.line));
                }
                end => return Ok(end),
            }
        }
    }

    /// What was assumed about the file so far.
    pub(crate) fn notes(&self) -> Vec<String> {
        let legacy = self.input.guessed_legacy.then(|| "not UTF-8, so read as Windows-1252".to_string());
        self.layout.notes.iter().cloned().chain(legacy).collect()
    }
}

fn past_last_line(bytes: &[u8]) -> usize {
    // A carriage return at the very end may be half of a line end.
    let bytes = bytes.strip_suffix(b"\r").unwrap_or(bytes);
    bytes.iter().rposition(|byte| matches!(byte, b'\n' | b'\r')).map_or(0, |at| at + 1)
}

pub(super) fn past_last_record(bytes: &[u8], syntax: Syntax) -> usize {
    let lines = &bytes[..past_last_line(bytes)];
    if !lines.contains(&b'"') {
        return lines.len();
    }
    let (mut scanner, mut spans) = (Scanner::new(lines, syntax), Vec::new());
    while !scanner.is_done() {
        match scanner.record(&mut spans) {
            Ok(()) => spans.clear(),
            Err(Fault::Unclosed { .. }) => return scanner.at,
            // Whoever parses the chunk reports it.
            Err(Fault::AfterQuote { .. }) => break,
        }
    }
    lines.len()
}
