//! How an add-on compares the outcomes of several cases, before each is judged.

use crate::execute::job::JobId;
use crate::protocol::outcome::Outcome;

/// An outcome, with the job that it is of.
pub(crate) type Entry = (JobId, Outcome);

/// It sees each outcome that has attachments, or whose case runs on several targets. It may hold one back and fail it.
pub(crate) trait Check {
    /// Returns the outcomes that it is done with.
    fn record(&mut self, entry: Entry) -> Vec<Entry>;

    /// Returns those that it still holds, once no job runs.
    fn close(&mut self) -> Vec<Entry>;

    /// What the run should say at its end.
    fn remarks(&self) -> Vec<String>;
}
