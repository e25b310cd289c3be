//! The text of a column's cells, end to end in one buffer.

use std::fmt::{Display, Write};

use crate::error::{Error, Result};

/// Cell `i` is `text[bounds[i]..bounds[i + 1]]`.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Strings {
    text: String,
    bounds: Vec<u32>,
}

const TOO_LONG: &str = "a column of a table in memory holds at most 4 GiB of text";

impl Default for Strings {
    fn default() -> Strings {
        Strings { text: String::new(), bounds: vec![0] }
    }
}

impl Strings {
    /// `bounds` starts with 0 and ends with the length of `text`.
    pub(crate) fn from_parts(text: String, bounds: Vec<u32>) -> Strings {
        Strings { text, bounds }
    }

    /// The bytes and the bounds, for loops that must be quick in a debug build.
    pub(crate) fn parts(&self) -> (&[u8], &[u32]) {
        (self.text.as_bytes(), &self.bounds)
    }

    pub(crate) fn contains(&self, character: char) -> bool {
        self.text.contains(character)
    }

    pub(crate) fn is_ascii(&self) -> bool {
        self.text.chars().count() == self.text.len()
    }

    pub(crate) fn len(&self) -> usize {
        self.bounds.len() - 1
    }

    #[inline]
    pub(crate) fn get(&self, row: usize) -> &str {
        let bounds: &[u32] = &self.bounds;
        &self.text[bounds[row] as usize..bounds[row + 1] as usize]
    }

    pub(crate) fn push(&mut self, cell: &str) {
        self.text.push_str(cell);
        self.end_cell();
    }

    pub(crate) fn push_display(&mut self, cell: &dyn Display) {
        write!(self.text, "{cell}").expect("a String takes anything");
        self.end_cell();
    }

    fn end_cell(&mut self) {
        self.bounds.push(u32::try_from(self.text.len()).expect(TOO_LONG));
    }

    pub(crate) fn append(&mut self, other: &Strings) -> Result<()> {
        u32::try_from(self.text.len() + other.text.len()).map_err(|_| Error::new(TOO_LONG))?;
        let (shift, mut at) = (self.text.len() as u32, self.bounds.len());
        self.text.push_str(&other.text);
        self.bounds.extend_from_slice(&other.bounds[1..]);
        let bounds: &mut [u32] = &mut self.bounds;
        let end = bounds.len();
        while at < end {
            bounds[at] += shift;
            at += 1;
        }
        Ok(())
    }
}

/// `&bytes[start..end]`, which takes several calls in a debug build.
#[inline(always)]
pub(crate) fn slice(bytes: &[u8], start: u32, end: u32) -> &[u8] {
    assert!(start <= end && end as usize <= bytes.len());
    // SAFETY: the range was just checked to lie within `bytes`, whose lifetime the result takes.
    unsafe {
        &*std::ptr::slice_from_raw_parts(bytes.as_ptr().wrapping_add(start as usize), (end - start) as usize)
    }
}
