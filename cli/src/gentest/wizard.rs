//! Asks for what the command line would have given. The flags that it did give are the defaults.

use std::io::{self, Write};
use std::str::FromStr;

use anyhow::{Result, ensure};

use super::args::Args;
use super::place;
use crate::output;

/// Fills in `args`, and returns the command.
pub(super) fn ask(args: &mut Args) -> Result<String> {
    let command = answer("Shell command to test")?;
    ensure!(!command.is_empty(), "no command was given");
    let test = answer(&format!("Test file [tests/{}.rs]", place::default_name(&command)))?;
    args.test = Some(test).filter(|test| !test.is_empty());
    say!("Files written under the working folder and $TMPDIR are checked, unless you decline below.");
    loop {
        match answer("Another file or folder to check [no more]")? {
            none if none.is_empty() => break,
            place => args.places.push(place),
        }
    }
    args.no_stdout = !yes_or_no("Check standard output?", !args.no_stdout)?;
    args.no_stderr = !yes_or_no("Check standard error?", !args.no_stderr)?;
    args.nonzero_exit = yes_or_no("Accept an exit status other than 0?", args.nonzero_exit)?;
    args.no_clobber =
        !yes_or_no("Overwrite an earlier generated test and its references?", !args.no_clobber)?;
    args.iterations = number("Times to run the command", args.iterations)?;
    args.max_files = number("Most files to track", args.max_files)?;
    args.relative_paths = yes_or_no("Print relative paths?", args.relative_paths)?;
    args.no_cwd = !yes_or_no("Check all files written under the working folder?", !args.no_cwd)?;
    args.no_tmpdir = !yes_or_no("Check all files written under $TMPDIR?", !args.no_tmpdir)?;
    Ok(command)
}

/// An empty answer, also at the end of the input, means the default.
fn answer(question: &str) -> Result<String> {
    let mut out = output::stdout();
    write!(out, "{question}: ").and_then(|()| out.flush())?;
    let mut line = String::new();
    if io::stdin().read_line(&mut line)? == 0 {
        say!();
    }
    Ok(line.trim().to_owned())
}

fn yes_or_no(question: &str, default: bool) -> Result<bool> {
    loop {
        match &*answer(&format!("{question} [{}]", if default { "Y/n" } else { "y/N" }))?.to_lowercase() {
            "" => return Ok(default),
            "y" | "yes" => return Ok(true),
            "n" | "no" => return Ok(false),
            _ => say!("Answer y or n."),
        }
    }
}

fn number<N: FromStr + ToString + Default + PartialOrd>(question: &str, default: N) -> Result<N> {
    loop {
        let answer = answer(&format!("{question} [{}]", default.to_string()))?;
        match answer.parse() {
            Ok(number) if number > N::default() => return Ok(number),
            _ if answer.is_empty() => return Ok(default),
            _ => say!("Answer with a whole number above 0."),
        }
    }
}
