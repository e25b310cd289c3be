//! The `cargo crosscheck` command.
//!
//! Each command is one module with an `Args` (whose `after_help` shows an example) and a
//! `run(Args) -> anyhow::Result<Outcome>`. An `Err` is bad usage or unreadable input: status 2.

// These panic when the pipe is closed: use `say!`, `note!` or `output::stdout()`.
#![deny(clippy::print_stdout, clippy::print_stderr)]

#[macro_use]
mod output;

mod cargo;
mod completions;
mod constraints;
mod examples;
mod expect;
mod features;
mod gentest;
mod init;
mod layers;
mod oracles;
mod outcome;
mod review;
mod rexpy;
mod run;
mod source;

use std::env;
use std::ffi::OsString;
use std::process::ExitCode;

use clap::{CommandFactory, Parser, Subcommand};

use crate::outcome::Outcome;

/// Reference tests, data constraints and generated tests for `cargo test`
#[derive(Parser)]
#[command(name = "cargo-crosscheck", bin_name = "cargo crosscheck", version)]
#[command(after_help = "Exit status: 0 fine, 1 a check failed, 2 bad usage or unreadable input.")]
struct Cli {
    #[command(subcommand)]
    command: Command,
}

// In the order of `--help`. A command's description is the doc comment of its `Args`.
#[derive(Subcommand)]
enum Command {
    Init(init::Args),
    Run(run::Args),
    Layers(layers::Args),

    Review(review::Args),
    Oracles(oracles::Args),
    Expect(expect::Args),
    Discover(constraints::discover::Args),
    Verify(constraints::verify::Args),
    Detect(constraints::detect::Args),
    Diff(constraints::diff::Args),
    Rexpy(rexpy::Args),
    Gentest(gentest::Args),
    Examples(examples::Args),
    Completions(completions::Args),
}

impl Command {
    fn run(self) -> anyhow::Result<Outcome> {
        match self {
            Command::Init(args) => init::run(args),
            Command::Run(args) => run::run(args),
            Command::Layers(args) => layers::run(args),

            Command::Review(args) => review::run(args),
            Command::Oracles(args) => oracles::run(args),
            Command::Expect(args) => expect::run(args),
            Command::Discover(args) => constraints::discover::run(args),
            Command::Verify(args) => constraints::verify::run(args),
            Command::Detect(args) => constraints::detect::run(args),
            Command::Diff(args) => constraints::diff::run(args),
            Command::Rexpy(args) => rexpy::run(args),
            Command::Gentest(args) => gentest::run(args),
            Command::Examples(args) => examples::run(args),
            Command::Completions(args) => completions::run(args, Cli::command()),
        }
    }
}

fn main() -> ExitCode {
    match Cli::parse_from(arguments()).command.run() {
        Ok(outcome) => outcome.into(),
        Err(error) => {
            features::print_error(&error);
            ExitCode::from(outcome::BAD_INPUT)
        }
    }
}

/// The arguments, without the `crosscheck` that cargo puts first.
fn arguments() -> Vec<OsString> {
    let mut arguments: Vec<OsString> = env::args_os().collect();
    if arguments.get(1).is_some_and(|first| first == "crosscheck") {
        arguments.remove(1);
    }
    if arguments
        .get(1)
        .is_some_and(|command| command == "discover" || command == "verify" || command == "detect")
    {
        constraints::tdda_flags::respell(&mut arguments);
    }
    if arguments.get(1).is_some_and(|command| command == "rexpy") {
        rexpy::respell(&mut arguments);
    }
    if arguments.get(1).is_some_and(|command| command == "run" || command == "layers" || command == "review")
    {
        run::respell(&mut arguments);
    }
    arguments
}
