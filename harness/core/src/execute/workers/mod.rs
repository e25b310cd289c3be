//! Worker processes: long-lived copies of the test binary that run one case at a time.
//!
//! The parent sends orders down a socket or pipe. A worker's stdout and stderr are one pipe, and its replies
//! travel in the same pipe, so output needs no clock to be credited to its case: it is what lies between
//! the case's start and its end.

mod blame;
mod capture;
mod cleanup;
mod handle;
mod keepers;
mod launch;
mod order;
mod outbox;
mod pool;
mod progress;
mod serve;

pub(super) use self::launch::Launcher;
pub(super) use self::pool::Pool;
pub(crate) use self::serve::Link;
