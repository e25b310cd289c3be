//! Chooses between `cargo test` and nextest.

use anyhow::Result;
use crosscheck::__private::replay::Results;

use super::session::{BUILD, Session};
use super::{cargo_test, nextest};

impl Session<'_> {
    /// An `Err` means that the flags or the configuration were refused.
    pub(crate) fn run(&self) -> Result<Results> {
        let mut results = Results::default();
        let only_docs = self.targets == ["--doc"];
        match &self.nextest {
            Some(flags) if !only_docs => {
                nextest::run(self, flags, &mut results)?;
                // nextest cannot run doc tests.
                let stopped = results.has(BUILD) || (self.harness.is_on("fail-fast") && results.failed() > 0);
                let docs = nextest::doc_targets(self, &results);
                if self.targets.is_empty() && !stopped && !docs.is_empty() {
                    cargo_test::run(self, &docs, &mut results)?;
                }
            }
            _ => cargo_test::run(self, &self.targets, &mut results)?,
        }
        Ok(results)
    }
}
