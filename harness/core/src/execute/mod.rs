//! Runs cases, in worker processes or in this one, and says how each went. It prints nothing.

mod case;
mod exclusive;
pub(crate) mod exit_guard;
pub(crate) mod host;
mod in_process;
pub(crate) mod job;
#[cfg(unix)]
pub(crate) mod platform;
#[cfg(feature = "tokio")]
pub(crate) mod runtime;
mod unequal;
#[cfg(unix)]
pub(crate) mod workers;
