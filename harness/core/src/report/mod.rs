//! Turns events into text and files. A reporter reads events, and nothing else of the run.

pub(crate) mod account;
pub(crate) mod backtrace;
mod by_cause;
pub(crate) mod cause;
pub(crate) mod choose;
mod failures;
pub(crate) mod fixture_list;
mod folded;
mod github;
mod json;
pub(crate) mod junit;
mod junit_stdout;
pub(crate) mod list;
pub(crate) mod logfile;
pub(crate) mod output;
mod progress_bar;
pub(crate) mod record;
pub(crate) mod reporter;
mod spool;
pub(crate) mod summary;
mod terminal;
pub(crate) mod thread_panics;
