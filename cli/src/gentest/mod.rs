//! `cargo crosscheck gentest`: a reference test for any shell command.
//!
//! `place` says where the test goes, `observe` runs the command, `plan` decides what to check and to
//! ignore, and `source` spells that out. Nothing is written until all of that has succeeded.

mod args;
mod compare;
mod csv;
mod generated;
mod observe;
mod place;
mod plan;
mod runner;
mod scan;
mod source;
mod summary;
mod text;
mod wizard;

use anyhow::{Result, bail, ensure};
use crosscheck::__private::gentest::quote;

pub(crate) use self::args::Args;
pub(crate) use self::generated::is_generated;
use self::place::Place;
use self::plan::Plan;
use crate::outcome::Outcome;

pub(crate) fn run(mut args: Args) -> Result<Outcome> {
    ensure!(
        !cfg!(windows),
        "`gentest` does not work on Windows, since its tests run their commands with `sh`\n\
         help: use it in WSL, and put `#[cfg(unix)]` on the test that it writes"
    );
    let command = match args.command.take() {
        Some(command) => check_quoted(command, &args)?,
        None => wizard::ask(&mut args)?,
    };
    ensure!(!command.trim().is_empty(), "the command is empty");
    let place = Place::find(&command, &args)?;
    let observed = match observe::observe(&command, &args, &place)? {
        Ok(observed) => observed,
        Err(failure) => {
            note!("error: {failure}\nNo test was written.");
            return Ok(Outcome::CheckFailed);
        }
    };
    let plan = Plan::new(&observed, &args, &place.name)?;
    observed.tidy(&plan.writes, &place)?;
    let source = source::write(&command, &args, &place, &plan);
    let saved = place.save(&command, &source, &plan.references(), &args)?;
    summary::print(&command, &args, &place, &plan, &saved);
    Ok(Outcome::Fine)
}

/// Without quotes, a command's first argument would be taken for the test's name.
fn check_quoted(command: String, args: &Args) -> Result<String> {
    let is_plainly_a_test = |test: &&str| matches!(*test, "" | "-") || test.ends_with(".rs");
    match args.test.as_deref().filter(|test| !is_plainly_a_test(test)) {
        Some(test) if !command.contains(char::is_whitespace) => {
            let rest = [test].into_iter().chain(args.places.iter().map(String::as_str));
            let whole = rest.fold(command, |line, word| line + " " + &quote(word));
            bail!(
                "the command must be one argument, in quotes: cargo crosscheck gentest {}\n\
                 If `{test}` is no part of it: the test comes first (tests/NAME.rs, or `-`), then files and folders.",
                quote(&whole)
            )
        }
        _ => Ok(command),
    }
}
