//! The messages that workers, stored results and `cargo crosscheck` share.
//!
//! A reader passes over fields that it does not know, so a release may add optional ones. Any other change to what
//! leaves the test binary, such as a new kind of event, needs a new `version::VERSION`.

pub(crate) mod attachment;
pub(crate) mod difference;
pub(crate) mod event;
pub(crate) mod evidence;
pub(crate) mod flags;
pub(crate) mod frame;
pub(crate) mod last_run;
pub(crate) mod libtest;
pub(crate) mod margin;
pub(crate) mod mismatch;
pub(crate) mod outcome;
pub(crate) mod picture;
pub(crate) mod render;
pub(crate) mod version;
pub(crate) mod worker;
