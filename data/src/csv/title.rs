//! The lines above a header. They are no part of the table, but a program's output all the same.

use std::io::Read;

use super::chunks::Chunks;
use super::layout::Layout;
use super::reader::Reader;
use crate::encoding;
use crate::error::Result;
use crate::wording::shown;

/// The lines that a reader skips by itself. Those that it is told to skip are not among them.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Title(Vec<String>);

impl Title {
    /// Reads just the start of a file.
    pub fn read(mut file: impl Read, reader: &Reader) -> Result<Title> {
        Ok(Title(Chunks::open(&mut file, reader)?.layout.title.clone()))
    }

    /// Whether the header comes first.
    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// The first line that is not as `expected`, in a sentence.
    pub fn difference(&self, expected: &Title) -> Option<String> {
        let at = (0..self.0.len().max(expected.0.len())).find(|at| self.0.get(*at) != expected.0.get(*at))?;
        let [actual, expected] = [self, expected].map(|title| {
            title.0.get(at).map_or("no line".into(), |line| format!("\"{}\"", shown(line, 100)))
        });
        Some(format!("the lines above the header differ: {actual} (expected {expected})"))
    }

    /// The file `old`, with the lines above the header of the file `new` in place of its own.
    pub fn copy(new: &[u8], old: &[u8], reader: &Reader) -> Result<Vec<u8>> {
        let (new, old) = (encoding::decode(new, reader.encoding)?, encoding::decode(old, reader.encoding)?);
        let header = |text: &str| Layout::of(text, true, reader).map(|layout| layout.header);
        let text = [&new.text[..header(&new.text)?], &old.text[header(&old.text)?..]].concat();
        Ok(old.encoding.encode(&text, old.bom)?)
    }
}
