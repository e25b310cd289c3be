//! Reading gzip. It uses `zlib-rs` itself: to choose that through `flate2` would change what the user's own code writes.

use std::io::{self, BufRead, ErrorKind, Read};

use zlib_rs::{Inflate, InflateFlush, Status};

/// In zlib's notation: a gzip header and checksum, and the largest window.
const GZIP: u8 = 16 + 15;

/// Reads each member of a file in turn, as `cat a.gz b.gz` and `bgzip` make several.
pub(super) struct Decoder<R> {
    input: R,
    /// `None` between members.
    member: Option<Inflate>,
}

impl<R: BufRead> Decoder<R> {
    pub(super) fn new(input: R) -> Decoder<R> {
        Decoder { input, member: None }
    }
}

impl<R: BufRead> Read for Decoder<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let mut written = 0;
        while written == 0 && !buffer.is_empty() {
            let input = self.input.fill_buf()?;
            if input.is_empty() && self.member.is_none() {
                break;
            }
            let member = self.member.get_or_insert_with(|| Inflate::new(true, GZIP));
            let before = (member.total_in(), member.total_out());
            let status = member.decompress(input, buffer, InflateFlush::NoFlush).map_err(|error| {
                io::Error::new(ErrorKind::InvalidData, member.error_message().unwrap_or(error.as_str()))
            })?;
            let taken = (member.total_in() - before.0) as usize;
            written = (member.total_out() - before.1) as usize;
            self.input.consume(taken);
            if status == Status::StreamEnd {
                self.member = None;
            } else if taken + written == 0 {
                return Err(ErrorKind::UnexpectedEof.into());
            }
        }
        Ok(written)
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;

    proptest! {
        #![proptest_config(test_support::seeded(100))]

        #[test]
        fn it_reads_all_members_or_fails(texts in prop::collection::vec("[ab\n]{0,300}", 1..4), step in 1_usize..40, cut in 1_usize..18) {
            let mut bytes = Vec::new();
            for text in &texts {
                flate2::read::GzEncoder::new(text.as_bytes(), Default::default()).read_to_end(&mut bytes).unwrap();
            }
            let read = |bytes: &[u8]| io::read_to_string(Decoder::new(io::BufReader::with_capacity(step, bytes))).ok();
            prop_assert_eq!(read(&bytes), Some(texts.concat()));
            prop_assert_eq!(read(&bytes[..bytes.len() - cut]), None);
            let checksum = bytes.len() - 8;
            bytes[checksum] ^= 1;
            prop_assert_eq!(read(&bytes), None);
        }
    }
}
