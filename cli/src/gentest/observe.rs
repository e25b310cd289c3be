//! Runs the command several times, and works out which files are its output.

use std::collections::BTreeSet;
use std::time::Duration;
use std::{fs, thread};

use anyhow::Result;
use chrono::Local;
use crosscheck::__private::gentest::{Finished, Prefer, is_litter, owner};

use super::args::Args;
use super::place::Place;
use super::runner::{Paths, Run, Runner};
use super::text::{self, Today};

/// Up to so many old files are worth a run each, if the command cannot do without them all.
const MOST_TRIED_SINGLY: usize = 5;

const NOT_FOUND: i32 = 127;

pub(super) struct Observed {
    pub(super) runs: Vec<Run>,
    pub(super) today: Today,
    /// The files and folders that the runs made from nothing.
    pub(super) made: Paths,
    pub(super) old: OldFiles,
    /// Whether the command removed or changed what may be its input.
    consumes: bool,
}

/// The files that existed already, and which a run touched but left with the same content.
#[derive(Default)]
pub(super) struct OldFiles {
    /// The command writes these from nothing too.
    pub(super) remade: BTreeSet<String>,
    /// Nothing shows that it writes these, so they are left out of the runs.
    pub(super) doubtful: BTreeSet<String>,
}

/// The inner error says why the command is not fit for a test.
pub(super) fn observe(command: &str, args: &Args, place: &Place) -> Result<Result<Observed, String>> {
    let (mut runner, start) = (Runner::new(command, args, place)?, Local::now().fixed_offset());
    let mut runs = Vec::new();
    let outcome = repeat(&mut runner, args, &mut runs).and_then(|failure| match failure {
        None => repeat_without_logs(&mut runner, args, &mut runs),
        failure => Ok(failure),
    });
    let today = Today::between(start, Local::now().fixed_offset());
    let tried = outcome.and_then(|failure| match failure {
        Some(failure) => Ok(Err(failure)),
        None => try_old_files(&mut runner, &mut runs).map(Ok),
    });
    if !matches!(tried, Ok(Ok(_))) {
        runner.put_back(Prefer::Earliest);
    }
    let old = match tried? {
        Ok(old) => old,
        Err(failure) => return Ok(Err(failure)),
    };
    let changes_old = runs.iter().flat_map(|run| run.old.keys()).any(|name| !old.remade.contains(name));
    let consumes = runner.has_removed || changes_old;
    // What the first run made of its input may be all that is left of that.
    runner.put_back(if consumes { Prefer::Earliest } else { Prefer::Latest });
    Ok(Ok(Observed { runs, today, made: runner.made, old, consumes }))
}

/// Fills `runs`, and stops at the first that fails.
fn repeat(runner: &mut Runner<'_>, args: &Args, runs: &mut Vec<Run>) -> Result<Option<String>> {
    for number in 1..=args.iterations {
        if number == 2 {
            wait_for_the_clock(&runs[0]);
        }
        let run = runner.run(&format!("{number} of {}", args.iterations))?;
        if let Some(failure) = failure(&run.finished, runs.first(), args) {
            return Ok(Some(failure));
        }
        runner.check_places(&run)?;
        runs.push(run);
    }
    Ok(None)
}

/// In an old file that only grows, the new lines would seem to come and go. From nothing, each is checked.
fn repeat_without_logs(runner: &mut Runner<'_>, args: &Args, runs: &mut Vec<Run>) -> Result<Option<String>> {
    let grows = |name: &String| {
        runs.windows(2).all(|pair| match (pair[0].files.get(name), pair[1].files.get(name)) {
            (Some(before), Some(after)) => after.len() > before.len() && after.starts_with(before),
            _ => false,
        })
    };
    let last = &runs[runs.len() - 1];
    let mut logs = last.old.clone();
    logs.retain(|name, path| runs.len() > 1 && grows(name) && !path.is_symlink());
    if logs.is_empty() || !ends_alike(&runner.run_without(&logs, &last.old)?, runs) {
        return Ok(None);
    }
    runner.set_aside(&logs)?;
    runs.clear();
    repeat(runner, args, runs)
}

/// Only a run without a file tells writing it again from `touch`, `chmod` or `ln`.
fn try_old_files(runner: &mut Runner<'_>, runs: &mut [Run]) -> Result<OldFiles> {
    let last = &runs[runs.len() - 1];
    let before_last = &runs[runs.len().saturating_sub(2)];
    let mut unchanged = last.old.clone();
    unchanged.retain(|name, _| before_last.files.get(name) == last.files.get(name));
    let mut remakes = |old: &Paths| -> Result<bool> {
        let trial = runner.run_without(old, &last.old)?;
        Ok(ends_alike(&trial, runs) && old.keys().all(|name| trial.files.get(name) == last.files.get(name)))
    };
    // Without a link, the command would write a file in its place.
    let mut remade = unchanged.clone();
    remade.retain(|_, path| !path.is_symlink());
    if !remade.is_empty() && !remakes(&remade)? {
        let all = std::mem::take(&mut remade);
        for (name, path) in all.iter().filter(|_| (2..=MOST_TRIED_SINGLY).contains(&all.len())) {
            remade.insert(name.clone(), path.clone());
            if remade.len() == all.len() || !remakes(&remade)? {
                remade.remove(name);
            }
        }
    }
    let (remade, doubtful): (_, BTreeSet<_>) =
        unchanged.into_keys().partition(|name| remade.contains_key(name));
    runs.iter_mut().for_each(|run| run.files.retain(|name, _| !doubtful.contains(name)));
    Ok(OldFiles { remade, doubtful })
}

/// Whether `trial` has the status of the runs, and their words wherever they agree in those.
fn ends_alike(trial: &Run, runs: &[Run]) -> bool {
    let streams = |run: &Run| {
        [&run.finished.stdout, &run.finished.stderr]
            .map(|stream| String::from_utf8_lossy(&run.masks.apply(stream)).into_owned())
    };
    let (tried, usual) = (streams(trial), runs.iter().map(streams).collect::<Vec<_>>());
    let is_alike =
        |at: usize| text::resembles(&tried[at], &Vec::from_iter(usual.iter().map(|run| &*run[at])));
    trial.finished.status == runs[0].finished.status && is_alike(0) && is_alike(1)
}

impl Observed {
    /// Moves away the files that the runs made under names of their own, as the test will.
    pub(super) fn tidy(&self, patterns: &[String], place: &Place) -> Result<()> {
        // One run cannot tell them from what somebody saved meanwhile.
        if self.consumes || self.runs.len() == 1 {
            return Ok(());
        }
        let (backup, mut moved) = (place.backup()?, Vec::<&str>::new());
        // Backwards, so that a folder follows what is in it.
        for (name, path) in self.made.iter().rev() {
            if name.ends_with('/') {
                if moved.iter().any(|file| file.starts_with(name)) {
                    let _ = fs::remove_dir(path);
                }
            } else if owner(patterns.iter().map(String::as_str), name).is_some_and(is_litter) {
                moved.extend(backup.store(path).ok().map(|_| name.as_str()));
            }
        }
        Ok(())
    }
}

/// A time that the output holds in some unknown form shows itself only if the second run has another.
fn wait_for_the_clock(first: &Run) {
    // Zip archives count in steps of two seconds.
    let has_archive =
        first.files.values().chain([&first.finished.stdout]).any(|content| content.starts_with(b"PK"));
    let step = if has_archive { 2000 } else { 1000 };
    let into_step = Local::now().timestamp_millis().unsigned_abs() % step;
    thread::sleep(Duration::from_millis(step - into_step + 20));
}

fn failure(finished: &Finished, first: Option<&Run>, args: &Args) -> Option<String> {
    let status = finished.status;
    let cause = match first.map(|run| run.finished.status) {
        Some(earlier) if earlier != status => {
            format!("the command exited with status {earlier}, and later with {status}")
        }
        None if status == NOT_FOUND && !args.nonzero_exit => {
            format!("the command exited with status {status}, which sh gives if it cannot find a program")
        }
        None if status != 0 && !args.nonzero_exit => {
            format!("the command exited with status {status}; to test that it does, add -Z (--nonzeroexit)")
        }
        _ => return None,
    };
    let errors = String::from_utf8_lossy(&finished.stderr);
    let lines: Vec<&str> = errors.lines().collect();
    Some(lines[lines.len().saturating_sub(20)..].iter().fold(cause, |text, line| text + "\n  " + line))
}
