//! `cargo crosscheck gentest`: a reference test for any shell command.
//!
//! `place` says where the test goes, `observe` runs the command, `plan` decides what to check and to
//! ignore, and `source` spells that out. Nothing is written until all of that has succeeded.

mod compare;
mod csv;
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

use self::place::Place;
use self::plan::Plan;
use crate::cargo::origin::OriginFlags;
use crate::outcome::Outcome;

const EXAMPLES: &str = "\
Examples:
  cargo crosscheck gentest 'python3 report.py --year 2020'
  cargo crosscheck gentest -n 3 './export.sh' tests/export.rs ../exports";

const ITERATIONS: u32 = 2;
const MAX_FILES: usize = 50_000;

/// Write a reference test for a shell command
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(crate) struct Args {
    /// The command, as one argument for `sh -c` [default: ask for it and for the rest]
    command: Option<String>,
    /// The test to write [default, also `-`: tests/ and a name made from the command]
    #[arg(value_name = "tests/NAME.rs")]
    test: Option<String>,
    /// Where else the command writes, beyond the working folder and $TMPDIR; glob patterns work
    #[arg(value_name = "FILES AND DIRS")]
    places: Vec<String>,
    /// Run the command N times, to see what varies
    #[arg(short = 'n', long, value_name = "N", default_value_t = ITERATIONS)]
    #[arg(value_parser = clap::value_parser!(u32).range(1..))]
    iterations: u32,
    /// Track at most N files, old and new
    #[arg(short, long = "maxfiles", alias = "max-files", value_name = "N", default_value_t = MAX_FILES)]
    max_files: usize,
    /// Print paths relative to the working folder
    #[arg(short, long)]
    relative_paths: bool,
    /// Do not check standard output
    #[arg(short = 'O', long)]
    no_stdout: bool,
    /// Do not check standard error
    #[arg(short = 'E', long)]
    no_stderr: bool,
    /// Accept a command that fails, and check its exit status
    #[arg(short = 'Z', long = "nonzeroexit", alias = "non-zero-exit")]
    nonzero_exit: bool,
    /// Never overwrite a test or its references
    #[arg(short = 'C', long)]
    no_clobber: bool,
    #[command(flatten)]
    origin: OriginFlags,
}

pub(crate) fn run(mut args: Args) -> Result<Outcome> {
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
