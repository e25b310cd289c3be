//! Counting the rows that a lenient reader mends, for its notes. Several threads count at once.

use std::sync::atomic::AtomicU64;
use std::sync::atomic::Ordering::Relaxed;

#[derive(Debug, Default)]
pub(crate) struct Untidy {
    pub(super) short: Rows,
    pub(super) trailing: Rows,
}

#[derive(Debug)]
pub(super) struct Rows {
    count: AtomicU64,
    first_line: AtomicU64,
}

impl Default for Rows {
    fn default() -> Rows {
        Rows { count: 0.into(), first_line: u64::MAX.into() }
    }
}

impl Rows {
    pub(super) fn add(&self, count: u64, first_line: u64) {
        self.count.fetch_add(count, Relaxed);
        self.first_line.fetch_min(first_line, Relaxed);
    }

    fn note(&self, fault: &str) -> Option<String> {
        match (self.count.load(Relaxed), self.first_line.load(Relaxed)) {
            (0, _) => None,
            (1, line) => Some(format!("line {line} has {fault}")),
            (count, line) => Some(format!("{count} rows, from line {line} on, have {fault}")),
        }
    }
}

impl Untidy {
    pub(crate) fn notes(&self) -> impl Iterator<Item = String> {
        let short = self.short.note("fewer cells than the header; the missing ones are read as nulls");
        short.into_iter().chain(self.trailing.note("empty cells beyond the header, which are dropped"))
    }
}
