//! The parent's side of one worker: sends it orders, reads its pipe, and ends it.

use std::collections::VecDeque;
use std::time::{Duration, Instant};
use std::{iter, mem};

use super::progress::State;
use crate::execute::job::Progress;
use crate::execute::platform::{self, Child};
use crate::protocol::frame::{self, Piece, Splitter};
use crate::protocol::worker::{Order, Reply};

/// How long a worker that timed out has to flush its output.
const GRACE: Duration = Duration::from_secs(2);

pub(crate) struct Worker {
    pub(super) child: Child,
    splitter: Splitter,
    pub(super) state: State,
}

impl Worker {
    pub(super) fn new(child: Child, key: &str, state: State) -> Worker {
        Worker { child, splitter: Splitter::new(&frame::mark(key)), state }
    }

    pub(super) fn recall(&mut self) {
        if !mem::replace(&mut self.state.recalling, true) {
            self.child.send(&Order::Recall.head());
        }
    }

    pub(super) fn quit(&mut self) {
        if self.state.leaving.is_none() {
            self.state.leaving = Some(Instant::now());
            self.child.send(&Order::Quit.head());
        }
    }

    pub(super) fn is_readable(&self, timeout: Duration) -> bool {
        platform::wait_for_any(iter::once(&self.child), timeout)[0].readable
    }

    /// Reads once, and returns how many bytes came.
    pub(super) fn read(&mut self, buffer: &mut [u8], progress: &mut VecDeque<Progress>) -> usize {
        let count = self.child.read(buffer);
        let (state, child, now) = (&mut self.state, &self.child, Instant::now());
        self.splitter.feed(&buffer[..count], &mut |piece| match piece {
            Piece::Output(bytes) => state.capture.push(bytes),
            Piece::Reply(bytes) => {
                if Reply::decode(bytes).and_then(|reply| state.receive(reply, now, progress)).is_none() {
                    state.capture.push(b"\nerror: the worker's reply made no sense\n");
                    child.kill();
                }
            }
        });
        count
    }

    pub(super) fn check_timeout(&mut self, now: Instant, progress: &mut VecDeque<Progress>) {
        match self.state.timed_out {
            Some((_, told)) if now - told > GRACE => self.child.kill(),
            Some(_) => {}
            None => {
                if let Some(limit) = self.state.exceeded_limit(now, progress) {
                    self.state.timed_out = Some((limit, now));
                    self.child.send(&Order::Kill.head());
                }
            }
        }
    }

    /// Ends it and all that it started, and reports what is left to report. The state that it returns holds
    /// the jobs that remain.
    pub(super) fn finish(mut self, buffer: &mut [u8], progress: &mut VecDeque<Progress>) -> State {
        self.child.kill();
        let status = self.child.wait();
        let succeeded = status.as_ref().is_ok_and(|status| status.success());
        let how = status.map_or_else(|error| format!("was lost: {error}"), platform::describe);
        // No more than a pipe holds can be the worker's; a child that left its group might write for ever.
        for _ in 0..64 {
            if !self.is_readable(Duration::ZERO) || self.read(buffer, progress) == 0 {
                break;
            }
        }
        self.state.capture.push(self.splitter.remainder());
        self.state.close(succeeded, &how, progress);
        self.state
    }
}
