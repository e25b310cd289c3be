//! What the run asks of each reporter.

use crate::protocol::event::Event;
use crate::support::error::Result;

pub(crate) trait Reporter {
    fn tell(&mut self, event: &Event);

    /// The run is about to wait, so what was told should be seen.
    fn flush(&mut self) {}

    /// After the last case: what it has to add to the end of every report.
    fn remarks(&mut self) -> Vec<String> {
        Vec::new()
    }

    /// Writes its file, after the last event.
    fn close(&mut self) -> Result<()> {
        Ok(())
    }
}

pub(crate) struct Reporters(pub(crate) Vec<Box<dyn Reporter>>);

impl Reporters {
    pub(crate) fn tell(&mut self, event: &Event) {
        if matches!(event, Event::RunFinished(_)) {
            self.flush();
        }
        for reporter in &mut self.0 {
            reporter.tell(event);
        }
    }

    pub(crate) fn flush(&mut self) {
        self.0.iter_mut().for_each(|reporter| reporter.flush());
    }

    pub(crate) fn remarks(&mut self) -> Vec<String> {
        self.0.iter_mut().flat_map(|reporter| reporter.remarks()).collect()
    }

    /// One that fails does not keep the others from writing.
    pub(crate) fn close(&mut self) -> Result<()> {
        self.flush();
        let closed: Vec<Result<()>> = self.0.iter_mut().map(|reporter| reporter.close()).collect();
        closed.into_iter().collect()
    }
}
