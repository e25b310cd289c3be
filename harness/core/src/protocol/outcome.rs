//! How one run of a case ended, before expectations apply.

use std::time::Duration;

use super::attachment::Attachments;
use super::event::Verdict;

#[derive(Debug, Default, PartialEq)]
pub(crate) struct Outcome {
    pub(crate) verdict: Verdict,
    pub(crate) duration: Duration,
    pub(crate) attachments: Attachments,
    pub(crate) output: String,
    /// The command that repeats a failure, where running the case alone would not.
    pub(crate) rerun: Option<String>,
}
