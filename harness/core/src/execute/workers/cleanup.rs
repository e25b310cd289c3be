//! In a worker, deals with what a case left behind: process state, threads and children.

use std::io;
use std::sync::Mutex;
use std::time::Duration;

use super::outbox::Outbox;
use crate::define::fixture::once;
use crate::execute::platform::{self, Baseline, Found, Inheritance, ThreadList};
use crate::protocol::event::Verdict;
use crate::protocol::outcome::Outcome;
use crate::protocol::worker::Reply;
use crate::support::sync::lock;

/// An audit costs half as much as an empty case. So once [`TRUSTED`] audits in a row have found nothing, one
/// serves for up to [`UNAUDITED`] cases that each pass within [`INSTANT`].
const TRUSTED: usize = 64;
const UNAUDITED: usize = 256;
const INSTANT: Duration = Duration::from_micros(500);

/// With more threads than this from ever more cases, the next case might be unable to start its own.
const MOST_THREADS: usize = 1024;

static BASELINE: Mutex<Option<Baseline>> = Mutex::new(None);

pub(super) struct Cleanup {
    threads: ThreadList,
    /// How many threads cases have left.
    left: usize,
    /// A runner's script may have started them, and then no case can be told by its children.
    had_children: bool,
    /// How many audits in a row found nothing.
    clean: usize,
    /// How many cases have ended since the last audit.
    unaudited: usize,
}

impl Cleanup {
    /// Call it once the worker's own threads have started.
    pub(super) fn new() -> io::Result<Cleanup> {
        *lock(&BASELINE) = Some(Baseline::save()?);
        once::build_through(|build| {
            let before = Inheritance::read();
            build();
            lock(&BASELINE).iter_mut().for_each(|baseline| baseline.adopt_changes(&before));
        });
        let (threads, had_children) = (ThreadList::new(), platform::has_children());
        Ok(Cleanup { threads, left: 0, had_children, clean: 0, unaudited: 0 })
    }

    /// Tells the parent what the case left, and returns whether the worker can run another.
    pub(super) fn after(&mut self, outcome: &Outcome, outbox: &Mutex<Outbox>) -> bool {
        let mut baseline = lock(&BASELINE);
        let baseline = baseline.as_mut().expect("`new` saved it");
        let mut reusable = baseline.restore();
        let (passed, maybe_earlier) = (matches!(outcome.verdict, Verdict::Passed), self.unaudited > 0);
        self.unaudited += 1;
        if !passed || self.clean < TRUSTED || self.unaudited >= UNAUDITED || outcome.duration >= INSTANT {
            self.unaudited = 0;
            match baseline.audit() {
                Found::Unchanged => self.clean += 1,
                found => {
                    self.clean = 0;
                    lock(outbox).put(&Reply::StateChanged { maybe_earlier });
                    // A case that may have suffered from the change runs again, in this worker's successor.
                    reusable &= found == Found::Restored && (passed || !maybe_earlier);
                }
            }
        }
        if let Some(threads) = self.threads.changed() {
            // One case may start a large pool, which later ones go on using.
            reusable &= self.left <= MOST_THREADS || threads.len() <= self.left;
            self.left = threads.len();
            lock(outbox).put(&Reply::Threads(threads.to_vec()));
        }
        // A child that the case left would print into the next one. That of a `once` fixture must stay.
        reusable && (self.had_children || !platform::has_children() || once::any_used())
    }
}
