//! Keeps the records that are logged while a block runs.

use std::fmt;
use std::sync::atomic::{AtomicBool, AtomicU64, Ordering};
use std::sync::{Mutex, MutexGuard};
use std::thread::{self, ThreadId};

use log::Level;

use crate::support::sync::lock;

/// A record that [`capture_logs`](crate::assert::capture_logs) caught.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct LogRecord {
    /// How severe it is.
    pub level: Level,
    /// The `log` target: by default, the module that logged it.
    pub target: String,
    /// The formatted message.
    pub message: String,
}

impl fmt::Display for LogRecord {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} {}: {}", self.level, self.target, self.message)
    }
}

pub(super) static ALL_THREADS: AtomicBool = AtomicBool::new(false);

struct Sink {
    capture: u64,
    thread: ThreadId,
    records: Vec<LogRecord>,
}

fn sinks() -> MutexGuard<'static, Vec<Sink>> {
    static SINKS: Mutex<Vec<Sink>> = Mutex::new(Vec::new());
    lock(&SINKS)
}

/// Owns a sink, and removes it even if the block panics.
pub(super) struct Capture(u64);

impl Capture {
    pub(super) fn start() -> Capture {
        static NEXT: AtomicU64 = AtomicU64::new(0);
        let capture = NEXT.fetch_add(1, Ordering::Relaxed);
        sinks().push(Sink { capture, thread: thread::current().id(), records: Vec::new() });
        Capture(capture)
    }

    pub(super) fn finish(self) -> Vec<LogRecord> {
        let sink = sinks().extract_if(.., |sink| sink.capture == self.0).next();
        sink.map(|sink| sink.records).unwrap_or_default()
    }
}

impl Drop for Capture {
    fn drop(&mut self) {
        sinks().retain(|sink| sink.capture != self.0);
    }
}

impl Sink {
    fn listens(&self) -> bool {
        ALL_THREADS.load(Ordering::Relaxed) || self.thread == thread::current().id()
    }
}

/// Whether a capture wants what this thread logs.
pub(super) fn is_captured() -> bool {
    sinks().iter().any(Sink::listens)
}

pub(super) fn keep(level: Level, target: &str, message: String) {
    let record = LogRecord { level, target: target.to_owned(), message };
    sinks().iter_mut().filter(|sink| sink.listens()).for_each(|sink| sink.records.push(record.clone()));
}
