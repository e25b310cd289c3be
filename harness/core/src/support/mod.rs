//! Small tools that know nothing of tests.

pub(crate) mod bytes;
pub(crate) mod error;
pub(crate) mod folder;
pub(crate) mod shell;
pub(crate) mod sync;
pub(crate) mod text;
