//! Runs cases, in worker processes or in this one, and says how each went. It prints nothing.

mod case;
mod exclusive;
pub(crate) mod exit_guard;
pub(crate) mod host;
mod in_process;
pub(crate) mod job;
pub(crate) mod platform;
#[cfg(feature = "tokio")]
pub(crate) mod runtime;
mod this_thread;
mod unequal;
pub(crate) mod workers;
