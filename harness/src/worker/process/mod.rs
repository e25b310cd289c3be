//! Worker processes: long-lived copies of the test binary that run one case at a time.
//!
//! The parent sends orders down a socket. A worker's stdout and stderr are one pipe, and its replies
//! travel in the same pipe, so output needs no clock to be credited to its case: it is what lies between
//! the case's start and its end.

mod blame;
mod capture;
mod cleanup;
mod handle;
mod launch;
mod message;
mod outbox;
mod pool;
mod progress;
mod runner;
mod serve;
mod stream;
mod system;

pub(super) use self::launch::Launcher;
pub(super) use self::pool::Pool;
pub(crate) use self::serve::Link;
pub(crate) use self::system::Redirect;
pub(super) use self::system::{Descendants, empty_stdin, is_debugged};
