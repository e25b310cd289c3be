//! Crosses each test with its values and targets, selects the cases to run, and settles the verdicts that are known
//! beforehand. It runs generators, and no other code of the user's.

pub(crate) mod axis;
pub(crate) mod case;
mod checks;
mod error;
pub(crate) mod expand;
pub(crate) mod expect;
mod filter;
pub(crate) mod last_failed;
pub(crate) mod patterns;
pub(crate) mod salts;
pub(crate) mod select;
mod selector;
mod targets;
mod unlisted;
