//! Sends a worker's replies, in as few writes as it can.

use std::fs::File;
use std::io::{ErrorKind, Write};
use std::thread;
use std::time::Duration;

use crate::protocol::event::Verdict;
use crate::protocol::frame;
use crate::protocol::outcome::Outcome;
use crate::protocol::worker::Reply;
use crate::support::text::shorten;

/// The most bytes of one failure's message that reach the parent.
const LONGEST_MESSAGE: usize = 1 << 20;

pub(super) struct Outbox {
    file: File,
    mark: Vec<u8>,
    /// Whole frames, at most as many as one atomic write takes.
    unsent: Vec<u8>,
    /// The time of a plain pass that comes after those.
    passed: Option<Duration>,
    /// The frame of [`Reply::PassedThenStarted`], which ends with the time.
    passed_frame: Vec<u8>,
}

impl Outbox {
    pub(super) fn new(file: File, key: &str) -> Outbox {
        let (mark, mut passed_frame) = (frame::mark(key), Vec::new());
        frame::frames(&mark, &Reply::PassedThenStarted(Duration::ZERO).encode(), &mut |parts| {
            passed_frame = parts.concat()
        });
        Outbox { file, mark, unsent: Vec::new(), passed: None, passed_frame }
    }

    pub(super) fn start(&mut self) {
        match (self.passed, self.passed_frame.last_chunk_mut()) {
            (Some(duration), Some(time)) if self.unsent.is_empty() => {
                (*time, self.passed) = ((duration.as_nanos() as u64).to_le_bytes(), None);
                write(&mut self.file, &self.passed_frame);
            }
            _ => self.put(&Reply::Started).send(),
        }
    }

    pub(super) fn finish(&mut self, mut outcome: Outcome) {
        if matches!(outcome.verdict, Verdict::Passed) && outcome.attachments.is_empty() {
            self.passed = Some(outcome.duration);
        } else {
            if let Verdict::Failed(causes) = &mut outcome.verdict {
                for cause in causes.iter_mut().filter(|cause| cause.message.len() > LONGEST_MESSAGE) {
                    cause.message = shorten(&cause.message, LONGEST_MESSAGE).into_owned();
                }
            }
            self.put(&Reply::Finished(outcome));
        }
    }

    pub(super) fn put(&mut self, reply: &Reply) -> &mut Outbox {
        self.put_passed();
        let Outbox { file, mark, unsent, .. } = self;
        frame::frames(mark, &reply.encode(), &mut |parts| {
            if unsent.len() + parts[0].len() + parts[1].len() + parts[2].len() > frame::ATOMIC {
                write(file, unsent);
                unsent.clear();
            }
            parts.iter().for_each(|part| unsent.extend_from_slice(part));
        });
        self
    }

    pub(super) fn send(&mut self) {
        self.put_passed();
        write(&mut self.file, &self.unsent);
        self.unsent.clear();
    }

    fn put_passed(&mut self) {
        if let Some(duration) = self.passed.take() {
            self.put(&Reply::Finished(Outcome { duration, ..Outcome::default() }));
        }
    }
}

/// A test may have made the pipe non-blocking. Any other failure means that the parent is gone, which the
/// thread that listens to it sees.
fn write(file: &mut File, bytes: &[u8]) {
    while file.write_all(bytes).is_err_and(|error| error.kind() == ErrorKind::WouldBlock) {
        thread::sleep(Duration::from_millis(1));
    }
}
