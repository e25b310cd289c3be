//! Points out cases that passed though another of their threads panicked.
//!
//! That is no failure, as a test may expect it. But an assertion in a thread that nobody joins checks nothing.

use super::reporter::Reporter;
use crate::protocol::event::{CaseResult, Event, Verdict};

const NAMED: usize = 5;

#[derive(Default)]
pub(crate) struct ThreadPanics {
    ids: Vec<String>,
    count: usize,
}

impl Reporter for ThreadPanics {
    fn tell(&mut self, event: &Event) {
        if let Event::CaseFinished(result) = event {
            self.add(result);
        }
    }

    fn remarks(&mut self) -> Vec<String> {
        Vec::from_iter(self.remark())
    }
}

impl ThreadPanics {
    fn add(&mut self, result: &CaseResult) {
        if result.output.is_empty() || result.should_panic || !matches!(result.verdict, Verdict::Passed) {
            return;
        }
        let mut threads = result.output.lines().filter_map(|line| {
            line.strip_prefix("thread '")?.split_once(" panicked at ")?.0.rsplit_once('\'')
        });
        // `main` is that of a child process.
        if threads.any(|(name, _)| name != result.id && name != "main") {
            self.count += 1;
            self.ids.extend((self.count <= NAMED).then(|| result.id.to_string()));
        }
    }

    fn remark(&self) -> Option<String> {
        let more =
            if self.count > NAMED { format!(" and {} more", self.count - NAMED) } else { String::new() };
        (self.count > 0).then(|| {
            format!(
                "another thread panicked during `{}`{more}, which passed; --show-output shows the panic",
                self.ids.join("`, `")
            )
        })
    }
}
