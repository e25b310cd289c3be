//! Turns outcomes into one verdict for each case: by what is expected of it, over its salts, and beside other cases.

mod binomial;
pub(crate) mod check;
mod expected;
pub(crate) mod history;
mod muted;
mod rounds;
pub(crate) mod verdicts;
