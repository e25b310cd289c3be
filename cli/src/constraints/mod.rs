//! `discover`, `verify` and `detect`.

mod database;
pub(crate) mod detect;
pub(crate) mod discover;
mod input;
mod progress;
pub(crate) mod verify;

use std::path::Path;

use anyhow::{Result, ensure};

/// Whether a path is `-`, which stands for standard input or output.
fn is_standard(path: &Path) -> bool {
    path == Path::new("-")
}

/// Refuses to write `output` over `input`, by whatever path or redirection it is named.
fn refuse_overwriting(output: &Path, input: &Path) -> Result<()> {
    let input = if is_standard(input) { Path::new("/dev/stdin") } else { input };
    let same =
        output.canonicalize().is_ok_and(|output| input.canonicalize().is_ok_and(|input| input == output));
    ensure!(
        is_standard(output) || !same || !output.is_file(),
        "{} is an input, so it will not be overwritten",
        output.display()
    );
    Ok(())
}

fn print_notes(notes: &[String]) {
    notes.iter().for_each(|text| note!("note: {text}"));
}
