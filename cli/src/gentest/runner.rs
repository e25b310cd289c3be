//! Runs the command once, without what earlier runs made, and sees which files it writes.

use std::collections::BTreeMap;
use std::fs;
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::SystemTime;

use anyhow::{Context, Result, ensure};
use crosscheck::__private::gentest::{Backup, Finished, IN_TMP, Masks, Prefer, Stamp, execute, made_since};
use signal_hook::consts::TERM_SIGNALS;
use signal_hook::flag;

use super::args::Args;
use super::place::Place;
use super::scan::{self, Scan};

/// The most that one run may write, since all of it is held in memory.
const MAX_BYTES: u64 = 1 << 30;

/// Paths by the names that a test gives them. A folder's name ends in `/`.
pub(super) type Paths = BTreeMap<String, PathBuf>;

pub(super) struct Run {
    pub(super) finished: Finished,
    /// The content of each file that it wrote, by the name that a test gives it.
    pub(super) files: BTreeMap<String, Vec<u8>>,
    /// Those of the files that existed already, and which it may only have touched.
    pub(super) old: Paths,
    pub(super) masks: Masks,
}

pub(super) struct Runner<'a> {
    command: &'a str,
    args: &'a Args,
    place: &'a Place,
    backup: Backup,
    /// What the runs made from nothing.
    pub(super) made: Paths,
    /// Whether a run removed a file.
    pub(super) has_removed: bool,
    is_stopped: Arc<AtomicBool>,
}

impl<'a> Runner<'a> {
    pub(super) fn new(command: &'a str, args: &'a Args, place: &'a Place) -> Result<Runner<'a>> {
        // Ctrl-C ends the command, and must leave us to put the files back.
        let is_stopped = Arc::default();
        for signal in TERM_SIGNALS {
            flag::register_conditional_default(*signal, Arc::clone(&is_stopped))?;
            flag::register(*signal, Arc::clone(&is_stopped))?;
        }
        #[cfg(unix)]
        flag::register(signal_hook::consts::SIGHUP, Arc::clone(&is_stopped))?;
        let (backup, made) = (place.backup()?, Paths::new());
        let mut runner = Runner { command, args, place, backup, made, has_removed: false, is_stopped };
        // Refuses too many files before anything is touched.
        runner.scan(None)?;
        take(&mut runner.backup, &place.made_before)?;
        Ok(runner)
    }

    /// `label` says which run this is.
    pub(super) fn run(&mut self, label: &str) -> Result<Run> {
        take(&mut self.backup, &self.made)?;
        let tmp = tempfile::tempdir().context("cannot make a temporary folder")?;
        let before = self.scan(None)?;
        Stamp::outlast(before.files.values());
        self.check_not_stopped()?;
        let progress = format!("Running the command ({label})");
        note!("{progress}");
        let started = SystemTime::now();
        let finished = execute(self.command, &self.place.cwd, tmp.path()).context("cannot start sh")?;
        self.check_not_stopped()?;

        let after = self.scan(Some(tmp.path()))?;
        self.has_removed |= before.files.keys().any(|path| !after.files.contains_key(path));
        let is_written = |path: &&PathBuf| before.files.get(*path) != after.files.get(*path);
        let written: Vec<&PathBuf> = after.files.keys().filter(is_written).collect();
        let bytes: u64 = written.iter().filter_map(|path| path.metadata().ok()).map(|file| file.len()).sum();
        ensure!(
            bytes <= MAX_BYTES,
            "the command wrote {} MiB; references may hold {}",
            bytes >> 20,
            MAX_BYTES >> 20
        );
        let is_new = |path: &PathBuf| {
            let existed = before.files.contains_key(path) || before.folders.contains(path);
            !existed && made_since(path, started) != Some(false)
        };
        let masks = Masks::new(&self.place.cwd, tmp.path());
        let mut run = Run { finished, files: BTreeMap::new(), old: Paths::new(), masks };
        for path in written {
            let content = fs::read(path).with_context(|| format!("cannot read {}", path.display()))?;
            // Our own output goes there, whether by `>` or through `tee`.
            if content.trim_ascii_end().ends_with(progress.as_bytes()) {
                continue;
            }
            let name = self.name(path, tmp.path())?;
            if !path.starts_with(&tmp) {
                if is_new(path) { &mut self.made } else { &mut run.old }.insert(name.clone(), path.clone());
            }
            run.files.insert(name, content);
        }
        for folder in after.folders.iter().filter(|folder| is_new(folder) && !folder.starts_with(&tmp)) {
            self.made.insert(self.name(folder, tmp.path())? + "/", folder.clone());
        }
        Ok(run)
    }

    /// Runs the command without these files, which are back afterwards.
    /// If one was input, it makes nonsense of the others in `written`, so it gets copies of those.
    pub(super) fn run_without(&mut self, old: &Paths, written: &Paths) -> Result<Run> {
        let (first, mut backup) = (old.keys().next().map_or("", String::as_str), self.place.backup()?);
        let label = format!("once more, without the old {first}{}", and_more(old.len()));
        take(&mut backup, old)?;
        for path in written.values().filter(|path| path.is_file() && !path.is_symlink()) {
            backup.take_original(path)?;
        }
        let run = self.run(&label);
        self.made.retain(|name, _| !old.contains_key(name));
        self.report(backup.put_back(Prefer::Earliest), &backup);
        run
    }

    /// Keeps these old files out of the way of every later run.
    pub(super) fn set_aside(&mut self, old: &Paths) -> Result<()> {
        take(&mut self.backup, old)
    }

    /// Puts back all that was moved aside, after the last run.
    pub(super) fn put_back(&mut self, prefer: Prefer) {
        let left = self.backup.put_back(prefer);
        self.report(left, &self.backup);
        // From here on a signal ends the process.
        self.is_stopped.store(true, Ordering::SeqCst);
    }

    fn report(&self, mut left: Vec<PathBuf>, backup: &Backup) {
        left.sort();
        left.dedup();
        if let Some(first) = left.first() {
            let (first, more) = (self.place.relative(first), and_more(left.len()));
            let folder = self.place.show(backup.folder(), self.args);
            note!("Other versions of {}{more} are kept in {}", first.display(), folder.display());
        }
    }

    fn check_not_stopped(&self) -> Result<()> {
        ensure!(!self.is_stopped.load(Ordering::SeqCst), "interrupted");
        Ok(())
    }

    fn scan(&self, tmp: Option<&Path>) -> Result<Scan> {
        let cwd = self.place.cwd.as_path();
        let usual = [tmp.filter(|_| !self.args.no_tmpdir), (!self.args.no_cwd).then_some(cwd)];
        let mut roots: Vec<PathBuf> = usual.into_iter().flatten().map(Path::to_owned).collect();
        for place in &self.args.places {
            match (in_tmp(place), tmp) {
                (Some(rest), Some(tmp)) => roots.extend(scan::expand(rest, tmp)?),
                (Some(_), None) => {}
                (None, _) => roots.extend(scan::expand(place, cwd)?),
            }
        }
        Scan::of(roots, self.args.max_files)
    }

    /// Refuses a place on the command line that `run` did not write.
    pub(super) fn check_places(&self, run: &Run) -> Result<()> {
        let is_written = |path: &PathBuf| {
            let mut known = self.made.iter().chain(&run.old);
            known.any(|(name, known)| known == path && run.files.contains_key(name))
        };
        // Unless it is named, nothing there is watched, so a misspelt name would check nothing.
        for rest in self.args.places.iter().filter(|_| self.args.no_tmpdir).filter_map(|place| in_tmp(place))
        {
            let names = || {
                run.files.keys().filter_map(|name| in_tmp(name)).flat_map(|name| Path::new(name).ancestors())
            };
            let pattern = glob::Pattern::new(rest).ok();
            let is_named = |name: &Path| {
                name == Path::new(rest) || pattern.as_ref().is_some_and(|it| it.matches_path(name))
            };
            ensure!(names().any(is_named), "the command did not write $TMPDIR/{rest}");
        }
        for place in self.args.places.iter().filter(|place| in_tmp(place).is_none()) {
            let paths = scan::expand(place, &self.place.cwd)?;
            let is_used = paths.iter().any(|path| path.is_dir() || is_written(path));
            ensure!(is_used, "the command did not write {place}");
        }
        Ok(())
    }

    /// A path stays absolute only if the user named its place so.
    fn name(&self, path: &Path, tmp: &Path) -> Result<String> {
        let cwd = &self.place.cwd;
        let mut absolute = self.args.places.iter().filter(|place| Path::new(place).is_absolute());
        let is_in = |place: &String| {
            scan::expand(place, cwd).is_ok_and(|all| all.iter().any(|it| path.starts_with(it)))
        };
        let name = match path.strip_prefix(tmp) {
            Ok(rest) => Path::new(IN_TMP).join(rest),
            Err(_) if !path.starts_with(cwd) && absolute.any(is_in) => path.to_owned(),
            Err(_) => self.place.relative(path),
        };
        Ok(name.to_str().with_context(|| format!("the name of {} is not UTF-8", path.display()))?.to_owned())
    }
}

/// What follows `$TMPDIR/` in a place or a name.
fn in_tmp(place: &str) -> Option<&str> {
    place.strip_prefix("$TMPDIR").map(|rest| rest.trim_start_matches('/'))
}

/// Moves the files aside, and then those folders that are empty.
fn take(backup: &mut Backup, paths: &Paths) -> Result<()> {
    for (name, path) in paths.iter().rev() {
        if name.ends_with('/') {
            backup.take_folder(path);
        } else {
            backup.take(path)?;
        }
    }
    Ok(())
}

fn and_more(count: usize) -> String {
    if count > 1 { format!(" and {} more", count - 1) } else { String::new() }
}
