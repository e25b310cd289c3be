//! Showing on a terminal how far a long job has come.

use std::io::{IsTerminal, stderr};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::thread;
use std::time::Duration;

use crosscheck_data::Result;
use crosscheck_data::source::{Batch, Offenders, Request, Rule, Source, Summary};
use indicatif::{ProgressBar, ProgressDrawTarget, ProgressStyle};

/// A job that ends sooner than this shows nothing.
const PATIENCE: Duration = Duration::from_millis(400);
const TICK: Duration = Duration::from_millis(100);
const STEPS: u64 = 1000;

/// A source whose work is shown while it lasts.
pub(super) struct Watched {
    source: Box<dyn Source>,
    scans: usize,
    shown: bool,
}

impl Watched {
    pub(super) fn new(source: Box<dyn Source>) -> Watched {
        Watched { source, scans: 0, shown: stderr().is_terminal() }
    }

    /// Shows nothing, as when records are being printed to the same terminal.
    pub(super) fn hide(&mut self) {
        self.shown = false;
    }

    fn watch<T>(&mut self, message: String, work: impl FnOnce(&mut dyn Source, &ProgressBar) -> T) -> T {
        let bar = ProgressBar::hidden().with_message(message).with_style(style("{msg}… {elapsed}"));
        if !self.shown {
            return work(&mut *self.source, &bar);
        }
        let (working, ended) = mpsc::channel::<()>();
        thread::scope(|scope| {
            let bar = &bar;
            scope.spawn(move || {
                let goes_on = |time| ended.recv_timeout(time) == Err(RecvTimeoutError::Timeout);
                if goes_on(PATIENCE) {
                    bar.set_draw_target(ProgressDrawTarget::stderr());
                    while goes_on(TICK) {
                        bar.tick();
                    }
                    bar.finish_and_clear();
                }
            });
            let _working = working;
            work(&mut *self.source, bar)
        })
    }
}

fn style(template: &str) -> ProgressStyle {
    ProgressStyle::with_template(template).expect("the template is valid").progress_chars("=> ")
}

impl Source for Watched {
    fn fields(&mut self) -> Result<Vec<String>> {
        self.source.fields()
    }

    fn scan(&mut self, fields: &[&str], each: &mut dyn FnMut(Batch) -> Result<()>) -> Result<()> {
        self.scans += 1;
        self.watch(format!("reading, pass {}", self.scans), |source, bar| {
            source.scan(fields, &mut |batch| {
                if let Some(progress) = batch.progress() {
                    if bar.length().is_none() {
                        bar.set_length(STEPS);
                        bar.set_style(style("{msg} [{wide_bar}] {percent}%, {eta} left"));
                    }
                    bar.set_position((progress * STEPS as f64) as u64);
                }
                each(batch)
            })
        })
    }

    fn summarize(&mut self, requests: &[Request]) -> Result<Vec<Option<Summary>>> {
        self.watch("summarizing".into(), |source, _| source.summarize(requests))
    }

    fn offenders(&mut self, field: &str, rule: &Rule) -> Result<Option<Offenders>> {
        self.watch(format!("checking {field:?}"), |source, _| source.offenders(field, rule))
    }

    fn notes(&self) -> Vec<String> {
        self.source.notes()
    }

    fn hidden_fields(&mut self) -> Result<Vec<String>> {
        self.source.hidden_fields()
    }
}
