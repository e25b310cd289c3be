//! Carries replies in the same pipe as a worker's output.
//!
//! A frame is the run's random mark, two bytes that hold a length and whether more follows, and part of a
//! reply. It is written at once and is short enough that a pipe never mixes other writes into it.

use crate::support::bytes::find;

/// The least `PIPE_BUF` that POSIX allows.
pub(crate) const ATOMIC: usize = 512;
const MORE: u16 = 1 << 15;

/// No text holds its first byte, so printing the key does not forge a frame.
pub(crate) fn mark(key: &str) -> Vec<u8> {
    [b"\xff\0", key.as_bytes()].concat()
}

/// Passes each frame of one reply to `emit`.
pub(crate) fn frames(mark: &[u8], mut reply: &[u8], emit: &mut dyn FnMut(&[&[u8]])) {
    loop {
        let (part, rest) = reply.split_at(reply.len().min(ATOMIC - mark.len() - 2));
        let head = part.len() as u16 | if rest.is_empty() { 0 } else { MORE };
        emit(&[mark, &head.to_le_bytes(), part]);
        if rest.is_empty() {
            return;
        }
        reply = rest;
    }
}

pub(crate) enum Piece<'a> {
    Output(&'a [u8]),
    Reply(&'a [u8]),
}

/// Splits a stream that arrives in arbitrary pieces.
pub(crate) struct Splitter {
    mark: Vec<u8>,
    /// What may be the start of a frame.
    waiting: Vec<u8>,
    /// The parts so far of a long reply.
    reply: Vec<u8>,
}

impl Splitter {
    pub(crate) fn new(mark: &[u8]) -> Splitter {
        Splitter { mark: mark.to_vec(), waiting: Vec::new(), reply: Vec::new() }
    }

    pub(crate) fn feed(&mut self, bytes: &[u8], emit: &mut dyn FnMut(Piece<'_>)) {
        self.waiting.extend_from_slice(bytes);
        let (mark, mut rest) = (&self.mark[..], &self.waiting[..]);
        while !rest.is_empty() {
            if !rest.starts_with(mark) {
                let unsure = || {
                    (rest.len().saturating_sub(mark.len())..rest.len())
                        .find(|&at| mark.starts_with(&rest[at..]))
                };
                let (output, frame) = rest.split_at(find(rest, mark).or_else(unsure).unwrap_or(rest.len()));
                emit(Piece::Output(output));
                rest = frame;
            }
            let Some(&[low, high, ref after @ ..]) = rest.get(mark.len()..) else { break };
            let head = u16::from_le_bytes([low, high]);
            let Some((part, after)) = after.split_at_checked(usize::from(head & !MORE)) else { break };
            if head & MORE != 0 {
                self.reply.extend_from_slice(part);
            } else if self.reply.is_empty() {
                emit(Piece::Reply(part));
            } else {
                self.reply.extend_from_slice(part);
                emit(Piece::Reply(&std::mem::take(&mut self.reply)));
            }
            rest = after;
        }
        let used = self.waiting.len() - rest.len();
        self.waiting.drain(..used);
    }

    /// At the stream's end, output that only looked like the start of a frame.
    pub(crate) fn remainder(&self) -> &[u8] {
        if self.waiting.len() < self.mark.len() { &self.waiting } else { &[] }
    }
}

#[cfg(test)]
mod tests {
    use proptest::collection::vec;
    use proptest::prelude::*;

    use super::*;

    fn output() -> impl Strategy<Value = Vec<u8>> {
        let near_marks =
            prop_oneof![Just(b"\xff".to_vec()), Just(b"\xff\0ke".to_vec()), vec(any::<u8>(), 0..9)];
        vec(near_marks, 0..6).prop_map(|parts| parts.concat())
    }

    proptest! {
        #![proptest_config(test_support::seeded(256))]

        #[test]
        fn output_and_replies_come_apart_however_the_stream_is_cut(
            turns in vec((output(), vec(any::<u8>(), 0..1200)), 0..4),
            last in output(),
            step in 1..700_usize,
        ) {
            let mark = mark("key-of-the-run");
            let mut stream = Vec::new();
            for (output, reply) in &turns {
                stream.extend(output);
                frames(&mark, reply, &mut |parts| {
                    assert!(parts.concat().len() <= ATOMIC);
                    stream.extend(parts.concat());
                });
            }
            stream.extend(&last);
            let (mut splitter, mut seen, mut output) = (Splitter::new(&mark), Vec::new(), Vec::new());
            for piece in stream.chunks(step) {
                splitter.feed(piece, &mut |piece| match piece {
                    Piece::Output(bytes) => output.extend(bytes),
                    Piece::Reply(reply) => seen.push((std::mem::take(&mut output), reply.to_vec())),
                });
            }
            output.extend(splitter.remainder());
            prop_assert_eq!((seen, output), (turns, last));
        }
    }
}
