//! A whole run, from flags to exit status.

pub(crate) mod before;
mod consistency;
mod expected;
pub(crate) mod ledger;
mod salts;
mod session;
mod thread_panics;
mod trials;
mod uncompared;

use std::io::Write;
use std::process::ExitCode;

use self::session::Session;
use crate::collect::test::Test;
use crate::collect::{Suite, dropped};
use crate::error::Result;
#[cfg(unix)]
use crate::options::Format;
use crate::options::package::Origin;
use crate::options::{Settings, child};
use crate::stop;
use crate::sync::forever;
#[cfg(unix)]
use crate::worker::process::{Link, Redirect};
use crate::worker::{ExitGuard, Host};
use crate::{boundary, doc_tests, report, select};

const CASE_FAILED: u8 = 101;
const BAD_USAGE: u8 = 2;

pub(crate) fn main(origin: &Origin) -> ExitCode {
    start(origin).unwrap_or_else(|error| {
        let _ = writeln!(std::io::stderr(), "error: {error}");
        ExitCode::from(BAD_USAGE)
    })
}

fn start(origin: &Origin) -> Result<ExitCode> {
    stop::install_hook();
    #[cfg(unix)]
    if let Some(link) = Link::accept() {
        let broken = |error: std::io::Error| {
            crate::error::Error::new(format!("this worker cannot reach its parent: {error}"))
        };
        let link = link.map_err(broken)?;
        let settings = forever(Settings::read(origin, Some(link.key().to_owned()))?);
        return link
            .serve(settings, forever(Suite::collect(settings, made_tests(settings)?)?))
            .map_err(broken);
    }
    let mut settings = Settings::read(origin, None)?;
    // Their results are in this process.
    settings.in_process |= doc_tests::compiler_call().is_some();
    let settings = forever(settings);
    child::announce_run(settings);
    let status = run(settings, ExitGuard::arm());
    settings.scratch.remove();
    status
}

fn run(settings: &'static Settings, guard: ExitGuard) -> Result<ExitCode> {
    for notice in &settings.notices {
        let _ = writeln!(std::io::stderr(), "note: {notice}");
    }
    let host = Host::prepare();
    // What generators print must not get into a listing, nor what cases print into JSON.
    #[cfg(unix)]
    let redirect = Redirect::stdout_to_stderr();
    let suite = forever(Suite::collect(settings, made_tests(settings)?)?);
    before::consult(settings)?;
    let selection = select::select(settings, suite)?;
    #[cfg(unix)]
    let redirect = Some(redirect).filter(|_| matches!(settings.style.format, Format::Json | Format::Junit));
    #[cfg(unix)]
    let out = redirect.as_ref().and_then(Redirect::stdout);
    #[cfg(not(unix))]
    let out = None;
    if settings.list {
        report::list(settings, out, &selection.cases)?;
        return report::log_listing(settings, &selection.cases).map(|()| ExitCode::SUCCESS);
    }
    // The exit status of a child's only case is for its parent to judge.
    let _guard = Some(guard).filter(|_| settings.child.is_none() || selection.to_run() > 1);
    doc_tests::run(settings, &suite.tests, &selection.cases)?;
    let reporters = report::reporters(settings, out)?;
    let passed = trials::run(Session::start(settings, suite, selection, reporters, host))?;
    Ok(if passed { ExitCode::SUCCESS } else { ExitCode::from(CASE_FAILED) })
}

/// The tests that no attribute registered.
fn made_tests(settings: &'static Settings) -> Result<Vec<Test>> {
    let is_for_docs = doc_tests::compiler_call().is_some();
    let mut tests = if is_for_docs { doc_tests::tests(settings)? } else { boundary::tests(settings)? };
    tests.extend(dropped::tests());
    Ok(tests)
}
