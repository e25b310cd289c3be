//! Worker processes: long-lived copies of the test binary that run one case at a time.
//!
//! The parent sends orders down a socket. A worker's stdout and stderr are one pipe, and its replies
//! travel in the same pipe, so output needs no clock to be credited to its case: it is what lies between
//! the case's start and its end.

mod capture;
mod handle;
mod last_words;
mod message;
mod outbox;
mod pool;
mod restore;
mod serve;
mod stream;
mod system;

pub(super) use self::pool::Pool;
pub(crate) use self::serve::Link;
pub(crate) use self::system::Redirect;

/// Holds the run's key in a worker's environment, until the worker has read it.
const WORKER_VARIABLE: &str = "CROSSCHECK_INTERNAL_WORKER";
