//! Runs a block's commands in one shell, so that `cd` and variables last, and keeps each one's output apart.

use std::fmt::Write;
use std::path::Path;
use std::process::{Command, Stdio};
use std::{fs, io};

use super::error::{Mistake, Problem};
use super::page::Preparation;
use super::transcript::{Step, shown_lines};

/// What a command printed, on both streams, and how it ended.
pub(super) struct Outcome {
    pub(super) output: Vec<String>,
    pub(super) status: i32,
}

/// Runs `steps` after `preparations` with `shell`, which has its folder and environment set.
/// The script and what it prints go in the empty folder `records`.
pub(super) fn run(
    shell: &mut Command,
    records: &Path,
    preparations: &[Preparation],
    steps: &[Step],
) -> Result<Vec<Outcome>, Problem> {
    let program = shell.get_program().display().to_string();
    let failed = |error: io::Error| Problem {
        line: steps[0].line,
        cause: Mistake::CannotRun { program: program.clone(), cause: error },
    };
    let script = records.join("script");
    fs::write(&script, write_script(records, preparations, steps).map_err(failed)?).map_err(failed)?;
    let exit = shell.arg(&script).stdin(Stdio::null()).status().map_err(failed)?;

    let output =
        |index: usize| shown_lines(&fs::read(records.join(format!("{index}.out"))).unwrap_or_default());
    let status =
        |index: usize| fs::read_to_string(records.join(format!("{index}.status"))).ok()?.trim().parse().ok();
    let ended =
        |index, line| Problem { line, cause: Mistake::EndedShell { exit, output: output(index).join("\n") } };
    for (index, preparation) in preparations.iter().enumerate() {
        match (preparation, status(index)) {
            (Preparation::Replay { .. }, Some(_)) | (_, Some(0)) => {}
            (Preparation::Replay { line, .. }, _) => {
                return Err(ended(index, *line));
            }
            (Preparation::Script { line, .. } | Preparation::File { line, .. }, _) => {
                return Err(Problem {
                    line: *line,
                    cause: Mistake::SetUpFailed { exit, output: output(index).join("\n") },
                });
            }
        }
    }
    let outcome = |(index, step): (usize, &Step)| match status(index) {
        Some(status) => Ok(Outcome { output: output(index), status }),
        None => Err(ended(index, step.line)),
    };
    (preparations.len()..).zip(steps).map(outcome).collect()
}

fn write_script(records: &Path, preparations: &[Preparation], steps: &[Step]) -> io::Result<String> {
    let record = |name: String| quoted(&records.join(name).to_string_lossy());
    let mut commands = Vec::new();
    for (index, preparation) in preparations.iter().enumerate() {
        commands.push(match preparation {
            Preparation::Script { text, .. } => format!("set -e; eval {}; set +e", quoted(text)),
            Preparation::Replay { command, .. } => typed(command),
            Preparation::File { path, content, .. } => {
                fs::write(records.join(format!("{index}.file")), content)?;
                let (source, path) = (record(format!("{index}.file")), quoted(&format!("./{path}")));
                format!("mkdir -p \"$(dirname {path})\" && cat {source} >{path} || exit")
            }
        });
    }
    commands.extend(steps.iter().map(|step| typed(&step.command)));
    let mut script = String::from("crosscheck_status=0\n");
    for (index, command) in commands.iter().enumerate() {
        let (output, status) = (record(format!("{index}.out")), record(format!("{index}.status")));
        let _ = writeln!(
            script,
            "{{ {command}\n}} >>{output} 2>&1; crosscheck_status=$?; echo $crosscheck_status >{status}"
        );
    }
    Ok(script)
}

/// A command as if typed: `$?` is the last one's status, and a syntax error is its own failure.
fn typed(command: &str) -> String {
    format!("(exit $crosscheck_status) && :; command eval {}", quoted(command))
}

fn quoted(text: &str) -> String {
    format!("'{}'", text.replace('\'', r"'\''"))
}
