//! `discover`, `verify`, `detect` and `diff`.

mod checking;
mod database;
pub(crate) mod detect;
pub(crate) mod diff;
pub(crate) mod discover;
mod input;
mod paths;
mod progress;
mod reports;
pub(crate) mod tdda_flags;
pub(crate) mod verify;
