//! `--list`, in libtest's three formats.

use std::fs::File;
use std::io::{self, Write};

use crosscheck_data::__private::count;
use serde_json::json;

use super::{StdoutError, buffered};
use crate::error::Result;
use crate::event::Verdict;
use crate::options::{Format, Settings};
use crate::select::Case;

pub(crate) fn list(settings: &Settings, stdout: Option<File>, cases: &[Case]) -> Result<()> {
    let mut error = StdoutError::default();
    error.note(write(&mut buffered(stdout), settings.style.format, cases));
    error.take()
}

fn write(out: &mut impl Write, format: Format, cases: &[Case]) -> io::Result<()> {
    if format == Format::Json {
        return write_json(out, cases);
    }
    for case in cases {
        writeln!(out, "{}: test", case.id)?;
    }
    if format == Format::Pretty {
        writeln!(
            out,
            "{}{}, 0 benchmarks",
            if cases.is_empty() { "" } else { "\n" },
            count(cases.len(), "test")
        )?;
    }
    out.flush()
}

fn write_json(out: &mut impl Write, cases: &[Case]) -> io::Result<()> {
    writeln!(out, "{}", json!({"type": "suite", "event": "discovery"}))?;
    let mut ignored = 0;
    for case in cases {
        let reason =
            if let Some(Verdict::Ignored(reason)) = case.settled() { Some(reason.as_str()) } else { None };
        ignored += usize::from(reason.is_some());
        let (file, line) = (case.test.file, case.test.line);
        let event = json!({
            "type": "test", "event": "discovered", "name": case.id,
            "ignore": reason.is_some(), "ignore_message": reason.unwrap_or_default(),
            "source_path": file, "start_line": line, "start_col": 1, "end_line": line, "end_col": 1,
        });
        writeln!(out, "{event}")?;
    }
    let total = cases.len();
    let end = json!({"type": "suite", "event": "completed", "tests": total, "benchmarks": 0, "total": total, "ignored": ignored});
    writeln!(out, "{end}")?;
    out.flush()
}
