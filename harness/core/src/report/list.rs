//! `--list`, in libtest's three formats.

use std::fs::File;
use std::io::{self, Write};

use crosscheck_common::count;
use crosscheck_common::json::{Object, ToJson};

use super::output::{StdoutError, buffered};
use crate::plan::case::Case;
use crate::protocol::event::Verdict;
use crate::settings::stages::ReportSettings;
use crate::settings::style::Format;
use crate::support::error::Result;

pub(crate) fn list(settings: &ReportSettings, stdout: Option<File>, cases: &[Case]) -> Result<()> {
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
    writeln!(out, r#"{{"type":"suite","event":"discovery"}}"#)?;
    let mut ignored = 0;
    for case in cases {
        let reason =
            if let Some(Verdict::Ignored(reason)) = case.settled() { Some(reason.as_str()) } else { None };
        ignored += usize::from(reason.is_some());
        let (file, line) = (case.test.file, case.test.line);
        let event = Object::of(&[
            ("type", &"test"),
            ("event", &"discovered"),
            ("name", &&*case.id),
            ("ignore", &reason.is_some()),
            ("ignore_message", &reason.unwrap_or_default()),
            ("source_path", &file),
            ("start_line", &line),
            ("start_col", &1),
            ("end_line", &line),
            ("end_col", &1),
        ]);
        writeln!(out, "{}", event.to_json())?;
    }
    let total = cases.len();
    write!(out, r#"{{"type":"suite","event":"completed","tests":{total},"benchmarks":0,"#)?;
    writeln!(out, r#""total":{total},"ignored":{ignored}}}"#)?;
    out.flush()
}
