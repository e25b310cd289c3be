//! One line at the foot of a terminal that shows how far a run has come.

use std::time::{Duration, Instant};

use crate::protocol::event::Tally;

const WIDTH: usize = 24;
const REDRAW: Duration = Duration::from_millis(50);

/// Removes the bar, and leaves the cursor at the start of its line.
pub(super) const ERASE: &str = "\r\x1b[2K";

pub(super) struct ProgressBar {
    cases: usize,
    started: Instant,
    drawn: Option<Instant>,
}

impl ProgressBar {
    pub(super) fn new(cases: usize) -> ProgressBar {
        ProgressBar { cases, started: Instant::now(), drawn: None }
    }

    pub(super) fn is_due(&self) -> bool {
        self.drawn.is_none_or(|drawn| drawn.elapsed() > REDRAW)
    }

    /// The text that draws it. Wrapping is off meanwhile, since [`ERASE`] removes only one row.
    pub(super) fn draw(&mut self, Tally { passed, failed, ignored }: Tally) -> String {
        self.drawn = Some(Instant::now());
        let (cases, done) = (self.cases, (passed + failed + ignored).min(self.cases));
        let bar = "=".repeat(WIDTH * done / cases) + if done < cases { ">" } else { "" };
        let left = match self.started.elapsed().as_secs_f64() * (cases - done) as f64 / done.max(1) as f64 {
            seconds @ ..100.0 => format!("{seconds:.0}s"),
            seconds => format!("{:.0}m", seconds / 60.0),
        };
        let counts = format!("{passed} passed, {failed} failed, {ignored} ignored");
        format!("\x1b[?7l[{bar:WIDTH$}] {done}/{cases}, {left} left: {counts}\x1b[?7h")
    }
}
