//! Which reporters a run has.

use std::env;
use std::fs::File;
use std::path::Path;

use super::output::buffered;
use super::reporter::{Reporter, Reporters};
use super::{github, json, junit, junit_stdout, logfile, record, terminal, thread_panics};
use crate::settings::stages::ReportSettings;
use crate::settings::style::Format;
use crate::support::error::Result;

/// Those that the settings ask for. `stdout` is given where the usual one has been redirected.
pub(crate) fn reporters(settings: &ReportSettings, stdout: Option<File>) -> Result<Reporters> {
    let mut all: Vec<Box<dyn Reporter>> = Vec::new();
    if env::var("GITHUB_ACTIONS").is_ok_and(|value| value == "true") && settings.run.child.is_none() {
        all.push(Box::new(github::Annotations::new(&settings.package.root)));
    }
    all.push(match settings.style.format {
        Format::Json => Box::new(json::Json::new(buffered(stdout), settings.style)),
        Format::Junit => Box::new(junit_stdout::JunitStdout::new(settings, buffered(stdout))?),
        Format::Pretty | Format::Terse => Box::new(terminal::Terminal::new(settings)),
    });
    if let Some(path) = &settings.logfile {
        all.push(Box::new(logfile::Logfile::new(path, settings.style)?));
    }
    if let Some(path) = &settings.junit {
        all.push(Box::new(junit::Junit::new(path, settings.part.clone())?));
    }
    all.push(Box::new(thread_panics::ThreadPanics::default()));
    if let Some(dir) =
        env::var_os(record::VARIABLE).filter(|dir| !dir.is_empty() && settings.run.child.is_none())
    {
        all.push(Box::new(record::Record::new(Path::new(&dir), &settings.run.scratch.key)?));
    }
    Ok(Reporters(all))
}
