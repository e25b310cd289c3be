//! Runs the command several times, and records what each run did.

use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};
use std::time::{Duration, SystemTime};
use std::{fs, thread};

use anyhow::{Context, Result, ensure};
use chrono::Local;
use crosscheck::__private::gentest::{Finished, IN_TMP, Masks, Stamp, execute, made_since, owner, varies};

use super::Args;
use super::place::Place;
use super::scan::{self, Scan};
use super::text::Today;

/// The most that one run may write, since all of it is held in memory.
const MAX_BYTES: u64 = 1 << 30;

pub(super) struct Run {
    pub(super) finished: Finished,
    /// The content of each file that it wrote, by the name that a test gives it.
    pub(super) files: BTreeMap<String, Vec<u8>>,
    pub(super) masks: Masks,
}

pub(super) struct Observed {
    pub(super) runs: Vec<Run>,
    pub(super) today: Today,
    /// The files and folders that the last run made from nothing, by name. A folder's name ends in `/`.
    pub(super) made: BTreeMap<String, PathBuf>,
}

/// The inner error says why the command is not fit for a test.
pub(super) fn observe(command: &str, args: &Args, place: &Place) -> Result<Result<Observed, String>> {
    let watcher = Watcher { args, cwd: &place.cwd };
    // Refuses too many files before anything is touched.
    watcher.scan(None)?;
    remove(&place.made_before);
    let (original, start) = (watcher.scan(None)?, Local::now().fixed_offset());
    let (mut runs, mut made) = (Vec::<Run>::new(), BTreeMap::new());
    let mut keeps_all = false;
    for number in 1..=args.iterations {
        remove(&made);
        let tmp = tempfile::tempdir().context("cannot make a temporary folder")?;
        let before = watcher.scan(None)?;
        Stamp::outlast(before.files.values());
        if number == 2 {
            wait_for_the_clock(&runs[0]);
        }
        note!("Running the command ({number} of {})", args.iterations);
        let started = SystemTime::now();
        let finished = execute(command, &place.cwd, tmp.path()).context("cannot start sh")?;
        if let Some(failure) = failure(&finished, runs.first(), args) {
            return Ok(Err(failure));
        }
        let after = watcher.scan(Some(tmp.path()))?;
        // What a command makes while it removes a file may be the only copy of that file.
        keeps_all |= original.files.keys().any(|path| !after.files.contains_key(path));
        let written: Vec<&PathBuf> = after
            .files
            .iter()
            .filter(|(path, stamp)| before.files.get(*path) != Some(stamp))
            .map(|(path, _)| path)
            .collect();
        watcher.check(&written)?;

        let is_new = |path: &&PathBuf| {
            let existed = before.files.contains_key(*path) || before.folders.contains(*path);
            !keeps_all && !existed && !path.starts_with(&tmp) && made_since(path, started) != Some(false)
        };
        made.clear();
        for path in written.iter().copied().chain(&after.folders).filter(is_new) {
            made.insert(watcher.name(path, tmp.path())? + if path.is_dir() { "/" } else { "" }, path.clone());
        }
        let read = |path: &&PathBuf| {
            let content = fs::read(path).with_context(|| format!("cannot read {}", path.display()))?;
            Ok((watcher.name(path, tmp.path())?, content))
        };
        let files = written.iter().map(read).collect::<Result<_>>()?;
        runs.push(Run { finished, files, masks: Masks::new(&place.cwd, tmp.path()) });
    }
    Ok(Ok(Observed { runs, today: Today::between(start, Local::now().fixed_offset()), made }))
}

impl Observed {
    /// Removes the files that the last run made under names of its own, as the test will.
    pub(super) fn tidy(&self, patterns: &[String]) {
        let is_litter = |name: &str| owner(patterns.iter().map(String::as_str), name).is_some_and(varies);
        let files: BTreeSet<&String> = self.made.keys().filter(|name| is_litter(name)).collect();
        let holds_some = |name: &String| files.iter().any(|file| file.starts_with(name));
        let litter = self
            .made
            .iter()
            .filter(|(name, _)| files.contains(name) || name.ends_with('/') && holds_some(name));
        remove(&litter.map(|(name, path)| (name.clone(), path.clone())).collect());
    }
}

/// Removes the files, and then those folders that are empty.
fn remove(made: &BTreeMap<String, PathBuf>) {
    for (name, path) in made.iter().rev() {
        let _ = if name.ends_with('/') { fs::remove_dir(path) } else { fs::remove_file(path) };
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
        None if status != 0 && !args.nonzero_exit => {
            format!("the command exited with status {status}; to test that it does, add -Z (--nonzeroexit)")
        }
        _ => return None,
    };
    let errors = String::from_utf8_lossy(&finished.stderr);
    let lines: Vec<&str> = errors.lines().collect();
    Some(lines[lines.len().saturating_sub(20)..].iter().fold(cause, |text, line| text + "\n  " + line))
}

struct Watcher<'a> {
    args: &'a Args,
    cwd: &'a Path,
}

impl Watcher<'_> {
    fn scan(&self, tmp: Option<&Path>) -> Result<Scan> {
        let mut roots: Vec<PathBuf> = tmp.into_iter().chain([self.cwd]).map(Path::to_owned).collect();
        for place in &self.args.places {
            roots.extend(scan::expand(place, self.cwd)?);
        }
        Scan::of(roots, self.args.max_files)
    }

    fn check(&self, written: &[&PathBuf]) -> Result<()> {
        for place in self.args.places.iter().filter(|place| !place.starts_with("$TMPDIR")) {
            let paths = scan::expand(place, self.cwd)?;
            let is_used = paths.iter().any(|path| path.is_dir() || written.contains(&path));
            ensure!(is_used, "the command did not write {place}");
        }
        let bytes: u64 = written.iter().filter_map(|path| path.metadata().ok()).map(|file| file.len()).sum();
        ensure!(
            bytes <= MAX_BYTES,
            "the command wrote {} MiB; references may hold {}",
            bytes >> 20,
            MAX_BYTES >> 20
        );
        Ok(())
    }

    /// A path stays absolute only if the user named its place so.
    fn name(&self, path: &Path, tmp: &Path) -> Result<String> {
        let mut absolute = self.args.places.iter().filter(|place| Path::new(place).is_absolute());
        let is_in = |place: &String| {
            scan::expand(place, self.cwd).is_ok_and(|all| all.iter().any(|it| path.starts_with(it)))
        };
        let name = match path.strip_prefix(tmp) {
            Ok(rest) => Path::new(IN_TMP).join(rest),
            Err(_) if !path.starts_with(self.cwd) && absolute.any(is_in) => path.to_owned(),
            Err(_) => pathdiff::diff_paths(path, self.cwd).unwrap_or_else(|| path.to_owned()),
        };
        Ok(name.to_str().with_context(|| format!("the name of {} is not UTF-8", path.display()))?.to_owned())
    }
}
