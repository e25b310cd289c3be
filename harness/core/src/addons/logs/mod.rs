//! Captures the records of the `log` crate while a block runs.
//!
//! A process has one logger for good, so ours is installed only when a test first asks for it.

mod capture;
#[cfg(feature = "tracing")]
pub(crate) mod tracing;

use std::sync::OnceLock;
use std::sync::atomic::Ordering;

use log::{Level, LevelFilter, Log, Metadata, Record};

use self::capture::{ALL_THREADS, Capture, is_captured, keep};
use crate::addon::Addon;

pub use self::capture::LogRecord;

/// Asserts that `block` logs a warning whose message holds `expected`, and returns the block's value.
///
/// ```
/// use crosscheck::assert::assert_warns;
///
/// assert_warns(|| log::warn!("the step of 5 ms is too coarse"), "too coarse");
/// ```
#[track_caller]
pub fn assert_warns<T>(block: impl FnOnce() -> T, expected: &str) -> T {
    let (value, records) = capture_logs(block);
    assert!(
        records.iter().any(|record| record.level == Level::Warn && record.message.contains(expected)),
        "the block logged no warning with {expected:?}; it logged{}",
        listing(records)
    );
    value
}

/// Asserts that `block` logs no warning and no error, and returns the block's value.
///
/// It sees the events of `tracing` only with the cargo feature of that name.
#[track_caller]
pub fn assert_no_warnings<T>(block: impl FnOnce() -> T) -> T {
    let (value, mut records) = capture_logs(block);
    records.retain(|record| record.level <= Level::Warn);
    assert!(records.is_empty(), "expected no warning, but the block logged{}", listing(records));
    value
}

/// Runs `block`, and returns its value with the records of every level that it logged.
///
/// In a worker process these are the records of all threads. Where cases share a process, they are
/// those of the calling thread, so that no case passes by another's warning.
#[track_caller]
pub fn capture_logs<T>(block: impl FnOnce() -> T) -> (T, Vec<LogRecord>) {
    install();
    let capture = Capture::start();
    #[cfg(feature = "tracing")]
    let _listening = self::tracing::listen();
    let value = block();
    (value, capture.finish())
}

/// Sends every record to `logger` too. Call it in place of that logger's own `init`.
///
/// Only the first call in a process counts, so an autouse fixture can make it.
#[track_caller]
pub fn forward_logs(logger: impl Log + 'static) {
    install();
    let _ = FORWARD.set(Box::new(logger));
}

pub(super) struct Logs;

impl Addon for Logs {
    /// A worker runs one case at a time, so every thread's records are that case's.
    fn start_worker(&self) {
        ALL_THREADS.store(true, Ordering::Relaxed);
    }
}

static FORWARD: OnceLock<Box<dyn Log>> = OnceLock::new();

#[track_caller]
fn install() {
    static INSTALLED: OnceLock<bool> = OnceLock::new();
    assert!(
        *INSTALLED.get_or_init(|| log::set_logger(&Tap).is_ok()),
        "cannot capture log records: this process already has another logger\n\
         help: pass that logger to `crosscheck::assert::forward_logs` in place of installing it"
    );
    // Each time, as the code under test may have lowered it.
    log::set_max_level(LevelFilter::Trace);
}

fn listing(mut records: Vec<LogRecord>) -> String {
    const LISTED: usize = 10;
    if records.is_empty() {
        return " nothing".to_owned();
    }
    records.sort_by_key(|record| record.level);
    let mut text: String = records.iter().take(LISTED).map(|record| format!("\n  {record}")).collect();
    if records.len() > LISTED {
        text += &format!("\n  and {} more", records.len() - LISTED);
    }
    text
}

struct Tap;

impl Log for Tap {
    fn enabled(&self, metadata: &Metadata<'_>) -> bool {
        is_captured() || FORWARD.get().is_some_and(|logger| logger.enabled(metadata))
    }

    fn log(&self, record: &Record<'_>) {
        if let Some(logger) = FORWARD.get().filter(|logger| logger.enabled(record.metadata())) {
            logger.log(record);
        }
        if is_captured() {
            // Formatted outside the lock: a `Display` may itself log.
            keep(record.level(), record.target(), record.args().to_string());
        }
    }

    fn flush(&self) {
        if let Some(logger) = FORWARD.get() {
            logger.flush();
        }
    }
}

#[cfg(test)]
mod tests {
    use std::sync::atomic::AtomicBool;
    use std::thread;

    use super::*;
    use crate::assert::assert_panics;

    #[test]
    fn only_a_warning_with_the_text_will_do() {
        let block = || {
            log::info!(target: "solver", "too coarse");
            log::warn!(target: "solver", "too fine");
        };
        assert_eq!(
            assert_panics(|| assert_warns(block, "too coarse"), ""),
            "the block logged no warning with \"too coarse\"; it logged\n  \
             WARN solver: too fine\n  INFO solver: too coarse"
        );
    }

    #[test]
    fn an_earlier_warning_does_not_count() {
        assert_warns(|| log::warn!("once"), "once");
        assert_panics(|| assert_warns(|| (), "once"), "it logged nothing");
    }

    #[test]
    fn another_thread_of_a_shared_process_does_not_count() {
        let (_, records) = capture_logs(|| thread::spawn(|| log::warn!("elsewhere")).join());
        assert_eq!(records, []);
    }

    #[test]
    fn captures_nest() {
        assert_warns(|| assert_warns(|| log::warn!("seen by both"), "both"), "seen");
    }

    #[test]
    fn errors_count_against_silence_and_notes_do_not() {
        assert_no_warnings(|| log::info!("fine"));
        assert_panics(|| assert_no_warnings(|| log::error!(target: "io", "lost")), "ERROR io: lost");
    }

    #[test]
    fn a_forwarded_logger_sees_the_records() {
        static SEEN: AtomicBool = AtomicBool::new(false);
        struct Own;
        impl Log for Own {
            fn enabled(&self, metadata: &Metadata<'_>) -> bool {
                metadata.target() == "own"
            }
            fn log(&self, _: &Record<'_>) {
                SEEN.store(true, Ordering::Relaxed);
            }
            fn flush(&self) {}
        }
        forward_logs(Own);
        assert_warns(|| log::warn!(target: "own", "twice"), "twice");
        assert!(SEEN.load(Ordering::Relaxed));
    }
}
