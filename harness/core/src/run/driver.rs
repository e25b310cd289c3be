//! Makes each case a `libtest-mimic` trial, which drives the session until that case has its verdict.

use std::cell::RefCell;
use std::fs::File;

use libtest_mimic::{Arguments, ColorSetting, Completion, Failed, Trial};

use super::session::{Session, Status};
use crate::support::error::Result;

/// Trials are made this many at a time, so that a million cases do not need a million at once.
const AT_ONCE: usize = 4096;
const NOWHERE: &str = if cfg!(windows) { "NUL" } else { "/dev/null" };

thread_local! {
    /// A trial must be `Send` and a session is not, but with one test thread, trials run on the caller's.
    static SESSION: RefCell<Option<Session>> = const { RefCell::new(None) };
}

/// Whether the run passed.
pub(super) fn run(mut session: Session) -> Result<bool> {
    let cases = session.cases();
    // WASI has no such file, and Wine cannot create it. libtest-mimic would print on stdout, or panic.
    if File::create(NOWHERE).is_err() {
        let failures =
            (0..cases.len()).filter(|case| matches!(session.conclude(*case), Some(Status::Failed) | None));
        let passed = failures.count() == 0;
        return Ok(session.finish()?.failed == 0 && passed);
    }
    SESSION.set(Some(session));
    let arguments = Arguments {
        logfile: Some(NOWHERE.to_owned()),
        test_threads: Some(1),
        quiet: true,
        // Stripping the colours would cost more than an empty case.
        color: Some(ColorSetting::Always),
        ..Arguments::default()
    };
    let mut passed = true;
    for first in (0..cases.len()).step_by(AT_ONCE) {
        let trials = (first..cases.len().min(first + AT_ONCE)).map(|case| {
            // Its name would only be printed, to nowhere.
            Trial::ignorable_test(String::new(), move || {
                match SESSION.with_borrow_mut(|session| session.as_mut()?.conclude(case)) {
                    Some(Status::Passed) => Ok(Completion::Completed),
                    Some(Status::Ignored) => Ok(Completion::ignored()),
                    Some(Status::Failed) | None => Err(Failed::without_message()),
                }
            })
        });
        passed &= !libtest_mimic::run(&arguments, trials.collect()).has_failed();
    }
    let tally = SESSION.take().expect("the session is set above").finish()?;
    Ok(passed && tally.failed == 0)
}
