//! Reading two files side by side, and cutting them into segments that have the same text or not.

use std::hash::BuildHasher;

use foldhash::HashMap;
use foldhash::fast::FixedState;

use super::chunks::{Chunks, past_last_record};
use super::scanner::Scanner;
use crate::error::{Error, Result};

/// The records that are kept after a change, so that the next change is not taken for part of it.
const CONTEXT: usize = 3;
/// The text that differs may take this many bytes, and this share of the text that does not.
const ALLOWANCE: usize = 256 << 10;
const SHARE: usize = 32;

/// Whole records.
pub(crate) enum Segment {
    Same(String),
    Apart([String; 2]),
}

/// Two files that are laid out alike.
pub(crate) struct Lockstep<'a> {
    sides: [Side<'a>; 2],
    /// How many more bytes may differ.
    room: usize,
}

struct Side<'a> {
    chunks: Chunks<'a>,
    /// Whole records, of which those before `at` are done.
    text: String,
    at: usize,
}

impl<'a> Lockstep<'a> {
    pub(crate) fn new(files: [Chunks<'a>; 2]) -> Lockstep<'a> {
        Lockstep { sides: files.map(|chunks| Side { chunks, text: String::new(), at: 0 }), room: ALLOWANCE }
    }

    /// `None` at the end. It fails once too much of the files differs.
    pub(crate) fn next(&mut self) -> Result<Option<Segment>> {
        if [self.sides[0].reaches(0)?, self.sides[1].reaches(0)?] == [false; 2] {
            return Ok(None);
        }
        let same = self.same_records();
        if same > 0 {
            self.room += same / SHARE;
            self.sides[1].at += same;
            return Ok(Some(Segment::Same(self.sides[0].take(same))));
        }
        let mut ends = self.meeting()?;
        for (side, end) in self.sides.iter_mut().zip(&mut ends) {
            for _ in 0..CONTEXT {
                *end = side.record_end(*end)?;
            }
        }
        self.room = self.room_after(ends)?;
        Ok(Some(Segment::Apart([self.sides[0].take(ends[0]), self.sides[1].take(ends[1])])))
    }

    pub(crate) fn notes(&self) -> [Vec<String>; 2] {
        self.sides.each_ref().map(|side| side.chunks.notes())
    }

    /// The length of the records with which both sides go on.
    fn same_records(&self) -> usize {
        let [actual, expected] = self.sides.each_ref().map(|side| side.rest().as_bytes());
        let (shorter, mut same) = (actual.len().min(expected.len()), 0);
        for step in [shorter.max(1), 4096, 64, 1] {
            while same + step <= shorter && actual[same..same + step] == expected[same..same + step] {
                same += step;
            }
        }
        if same == shorter && actual[..same].ends_with(b"\n") {
            return same;
        }
        past_last_record(&actual[..same], self.sides[0].chunks.layout.syntax)
    }

    /// Where each side next has a record that the other has too. A wrong guess only keeps more text apart.
    fn meeting(&mut self) -> Result<[usize; 2]> {
        let (mut starts, mut seen) = ([0; 2], [HashMap::default(), HashMap::default()]);
        loop {
            let ends = [self.sides[0].record_end(starts[0])?, self.sides[1].record_end(starts[1])?];
            let hashes = [0, 1].map(|side| {
                FixedState::default().hash_one(&self.sides[side].rest()[starts[side]..ends[side]])
            });
            if hashes[0] == hashes[1] || ends == starts {
                return Ok(starts);
            } else if let Some(&other) = seen[1].get(&hashes[0]) {
                return Ok([starts[0], other]);
            } else if let Some(&other) = seen[0].get(&hashes[1]) {
                return Ok([other, starts[1]]);
            }
            for side in 0..2 {
                seen[side].entry(hashes[side]).or_insert(starts[side]);
            }
            self.room_after(ends)?;
            starts = ends;
        }
    }

    fn room_after(&self, lengths: [usize; 2]) -> Result<usize> {
        self.room.checked_sub(lengths[0].max(lengths[1])).ok_or_else(|| Error::new("too many records differ"))
    }
}

impl Side<'_> {
    fn rest(&self) -> &str {
        &self.text[self.at..]
    }

    /// Whether the file goes on past `offset` in the rest, which is read if so.
    fn reaches(&mut self, offset: usize) -> Result<bool> {
        while offset >= self.rest().len() && !self.chunks.is_done() {
            let more = self.chunks.next()?.text;
            self.text = if self.rest().is_empty() { more } else { [self.rest(), &more].concat() };
            self.at = 0;
        }
        Ok(offset < self.rest().len())
    }

    /// Past the record at `start` in the rest. At the end of the file, that is `start`.
    fn record_end(&mut self, start: usize) -> Result<usize> {
        self.reaches(start)?;
        let mut scanner = Scanner::new(self.rest().as_bytes(), self.chunks.layout.syntax);
        scanner.at = start;
        scanner.record(&mut Vec::new()).map_err(|fault| Error::new(fault.to_string()))?;
        Ok(scanner.at)
    }

    fn take(&mut self, length: usize) -> String {
        if length == self.text.len() {
            return std::mem::take(&mut self.text);
        }
        self.at += length;
        self.text[self.at - length..self.at].to_owned()
    }
}
