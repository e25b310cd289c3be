//! `cargo crosscheck`, run as a user runs it. One module for each command.

mod completions;
mod constraints;
#[cfg(feature = "sqlite")]
mod database;
mod diff;
mod examples;
mod expect;
mod gentest;
mod init;
mod init_everyday;
mod init_lean;
mod init_published;
mod layers;
#[cfg(unix)]
mod oracles;
mod review;
mod rexpy;
mod run;
mod usage;
mod windows;

use std::process::Command;

use test_support::{Project, Run};

/// The command `cargo-crosscheck ARGS`, to be run in `project`.
fn prepare(project: &Project, args: &[&str]) -> Command {
    let mut command = project.command(env!("CARGO_BIN_EXE_cargo-crosscheck"));
    command.args(args);
    command
}

/// Runs `cargo-crosscheck ARGS` in `project`.
fn crosscheck(project: &Project, args: &[&str]) -> Run {
    Run::of(&mut prepare(project, args))
}
