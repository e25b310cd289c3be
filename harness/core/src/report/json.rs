//! `--format json`: libtest's event stream, spaced as libtest spaces it.

use std::io::{self, BufWriter, Write};

use crosscheck_common::json::quoted;

use super::account::account;
use super::output::StdoutError;
use super::reporter::Reporter;
use super::summary::Summary;
use crate::protocol::event::{CaseResult, Event, RunEnd, Verdict};
use crate::settings::style::Style;
use crate::support::error::Result;
use crate::support::text::plain;

pub(super) struct Json {
    out: BufWriter<Box<dyn Write>>,
    style: Style,
    /// What the stream has no place for goes to stderr.
    summary: Summary,
    error: StdoutError,
}

impl Json {
    pub(super) fn new(out: BufWriter<Box<dyn Write>>, style: Style) -> Json {
        Json { out, style, summary: Summary::new(style.durations), error: StdoutError::default() }
    }

    fn write(&mut self, event: &Event) -> io::Result<()> {
        self.summary.note(event);
        let out = &mut self.out;
        match event {
            Event::RunStarted(start) => {
                let seed = self
                    .style
                    .shuffle_seed
                    .map(|seed| format!(r#", "shuffle_seed": {seed}"#))
                    .unwrap_or_default();
                writeln!(
                    out,
                    r#"{{ "type": "suite", "event": "started", "test_count": {}{seed} }}"#,
                    start.cases
                )
            }
            Event::CaseStarted { id } => {
                writeln!(out, r#"{{ "type": "test", "event": "started", "name": {} }}"#, quoted(id))
            }
            Event::CaseSlow { id, .. } => {
                writeln!(out, r#"{{ "type": "test", "event": "timeout", "name": {} }}"#, quoted(id))
            }
            Event::CaseFinished(result) => self.write_result(result),
            Event::Remark(_) => Ok(()),
            Event::RunFinished(RunEnd { tally, filtered_out, duration }) => {
                let _ = io::stderr().write_all(plain(&self.summary.text()).as_bytes());
                let event = if tally.failed == 0 { "ok" } else { "failed" };
                write!(
                    out,
                    r#"{{ "type": "suite", "event": "{event}", "passed": {}, "failed": {}, "#,
                    tally.passed, tally.failed
                )?;
                write!(
                    out,
                    r#""ignored": {}, "measured": 0, "filtered_out": {filtered_out}, "#,
                    tally.ignored
                )?;
                writeln!(out, r#""exec_time": {:.9} }}"#, duration.as_secs_f64())
            }
        }
    }

    fn write_result(&mut self, result: &CaseResult) -> io::Result<()> {
        let (event, message) = match &result.verdict {
            Verdict::Passed => ("ok", String::new()),
            Verdict::Failed(_) => ("failed", String::new()),
            Verdict::Ignored(reason) => ("ignored", reason.clone()),
            Verdict::FailedAsExpected(reason) => ("ignored", format!("failed as expected: {reason}")),
        };
        write!(self.out, r#"{{ "type": "test", "name": {}, "event": "{event}""#, quoted(&result.id))?;
        if self.style.report_time && event != "ignored" {
            write!(self.out, r#", "exec_time": {:.9}"#, result.duration.as_secs_f64())?;
        }
        if result.verdict.is_failure() || (self.style.show_output && !result.output.is_empty()) {
            write!(self.out, r#", "stdout": {}"#, quoted(&plain(&account(result))))?;
        }
        if !message.is_empty() {
            write!(self.out, r#", "message": {}"#, quoted(&message))?;
        }
        writeln!(self.out, " }}")
    }
}

impl Reporter for Json {
    fn tell(&mut self, event: &Event) {
        let written = self.write(event);
        self.error.note(written);
    }

    fn flush(&mut self) {
        self.error.note(self.out.flush());
    }

    fn close(&mut self) -> Result<()> {
        self.error.take()
    }
}
