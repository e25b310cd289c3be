//! Tells the files that one run of a command wrote from those that were there before.

use std::collections::{BTreeMap, BTreeSet};
use std::hash::{BuildHasher, BuildHasherDefault, DefaultHasher};
use std::path::{Path, PathBuf};
use std::time::{Duration, SystemTime};
use std::{fs, io, thread};

use glob::{MatchOptions, Pattern};

use super::backup::{Backup, Prefer};

/// Starts the path of a file in the command's temporary folder.
pub const IN_TMP: &str = "$TMPDIR/";

/// How far the clock of a usual file system may lag.
const TICK: Duration = Duration::from_millis(20);

/// What changes whenever a file is written, even by a program that keeps its modification time.
/// It also changes when the file is only touched.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Stamp {
    size: u64,
    changed: SystemTime,
}

impl Stamp {
    /// The stamp of a file, or of the file that a link leads to.
    pub fn of(path: &Path) -> Option<Stamp> {
        let file = fs::metadata(path).ok().filter(fs::Metadata::is_file)?;
        #[cfg(unix)]
        let changed = {
            use std::os::unix::fs::MetadataExt;
            let since = Duration::new(file.ctime().try_into().unwrap_or(0), file.ctime_nsec() as u32);
            SystemTime::UNIX_EPOCH + since
        };
        #[cfg(not(unix))]
        let changed = file.modified().ok()?;
        Some(Stamp { size: file.len(), changed })
    }

    /// Waits until a write would get a later time than all of these: file systems have coarse clocks.
    pub fn outlast<'a>(stamps: impl IntoIterator<Item = &'a Stamp>) {
        let Some(newest) = stamps.into_iter().map(|stamp| stamp.changed).max() else { return };
        let whole_seconds =
            newest.duration_since(SystemTime::UNIX_EPOCH).is_ok_and(|t| t.subsec_nanos() == 0);
        let tick = if whole_seconds { Duration::from_secs(2) } else { TICK };
        thread::sleep(tick.saturating_sub(newest.elapsed().unwrap_or_default()));
    }
}

/// Whether a file was made after `start`, if its file system knows. If not, it was only moved here.
pub fn made_since(path: &Path, start: SystemTime) -> Option<bool> {
    Some(path.symlink_metadata().ok()?.created().ok()? + TICK >= start)
}

/// The one of `patterns` to which the file `name` belongs: the one that spells out most of it.
pub fn owner<'a>(patterns: impl IntoIterator<Item = &'a str>, name: &str) -> Option<&'a str> {
    let options = MatchOptions { require_literal_separator: true, ..MatchOptions::new() };
    let matches = |pattern: &&str| Pattern::new(pattern).is_ok_and(|glob| glob.matches_with(name, options));
    patterns.into_iter().filter(matches).max_by_key(|pattern| (!varies(pattern), pattern.len(), *pattern))
}

/// Whether a pattern stands for more than one name.
pub fn varies(pattern: &str) -> bool {
    pattern.replace("[*]", "").contains('*')
}

/// Whether new files under a pattern may be cleared away: `*.txt` fits what anyone saves meanwhile.
pub fn is_litter(pattern: &str) -> bool {
    let (folder, file) = pattern.rsplit_once('/').unwrap_or(("", pattern));
    varies(folder) || varies(file) && file.rsplit_once('.').map_or(file, |(stem, _)| stem) != "*"
}

/// The files that a command is said to write.
#[derive(Default, Hash)]
pub(super) struct Outputs {
    pub(super) creates: Vec<String>,
    pub(super) writes: Vec<String>,
}

/// The outputs as they were just before the command started. Dropping it puts back what it moved.
pub(super) struct Watch<'a> {
    outputs: &'a Outputs,
    dir: &'a Path,
    tmp: &'a Path,
    /// The stamp and digest of each file that stayed in place.
    before: BTreeMap<PathBuf, (Stamp, Option<u64>)>,
    started: SystemTime,
    created: Backup,
    doubted: Backup,
}

impl Outputs {
    pub(super) fn is_empty(&self) -> bool {
        self.creates.is_empty() && self.writes.is_empty()
    }

    /// Moves aside what the command creates, and notes the state of the rest.
    pub(super) fn watch<'a>(
        &'a self,
        dir: &'a Path,
        tmp: &'a Path,
        state_dir: &Path,
    ) -> io::Result<Watch<'a>> {
        let (created, doubted) = (Backup::new(state_dir, dir), Backup::new(state_dir, dir));
        let (before, started) = (BTreeMap::new(), SystemTime::now());
        let mut watch = Watch { outputs: self, dir, tmp, before, started, created, doubted };
        watch.clear()?;
        for pattern in &self.writes {
            for (path, stamp) in watch.matches(pattern)? {
                watch.before.entry(path).or_insert_with_key(|path| (stamp, digest(path)));
            }
        }
        Stamp::outlast(watch.before.values().map(|(stamp, _)| stamp));
        Ok(watch)
    }
}

fn digest(path: &Path) -> Option<u64> {
    fs::read(path).ok().map(|content| BuildHasherDefault::<DefaultHasher>::new().hash_one(content))
}

impl<'a> Watch<'a> {
    fn split<'n>(&self, name: &'n str) -> (&Path, &'n str) {
        name.strip_prefix(IN_TMP).map_or((self.dir, name), |rest| (self.tmp, rest))
    }

    fn path(&self, name: &str) -> PathBuf {
        let (base, rest) = self.split(name);
        base.join(rest)
    }

    fn absolute(&self, pattern: &str) -> String {
        let (base, rest) = self.split(pattern);
        Path::new(&Pattern::escape(&base.to_string_lossy())).join(rest).to_string_lossy().into_owned()
    }

    fn matches(&self, pattern: &str) -> io::Result<Vec<(PathBuf, Stamp)>> {
        let malformed = |error: glob::PatternError| io::Error::other(format!("`{pattern}`: {}", error.msg));
        let paths = glob::glob(&self.absolute(pattern)).map_err(malformed)?.flatten();
        Ok(paths.filter_map(|path| Stamp::of(&path).map(|stamp| (path, stamp))).collect())
    }

    fn clear(&mut self) -> io::Result<()> {
        // Backwards, so that a folder follows what is in it.
        for name in self.outputs.creates.iter().collect::<BTreeSet<_>>().into_iter().rev() {
            let path = self.path(name);
            if name.ends_with('/') {
                self.created.take_folder(&path);
            } else {
                self.created.take(&path)?;
            }
        }
        Ok(())
    }

    /// Prepares a second run if the first touched a file and left its content as it was, and says so.
    /// Only a run without that file tells writing it again from `touch`, `chmod` or `ln`.
    pub(super) fn clear_doubtful(&mut self) -> io::Result<bool> {
        let is_doubtful = |path: &PathBuf, (stamp, old): &mut (Stamp, Option<u64>)| {
            Stamp::of(path).is_some_and(|now| now != *stamp) && digest(path) == *old
        };
        let doubtful: Vec<_> = self.before.extract_if(.., is_doubtful).collect();
        if doubtful.is_empty() {
            return Ok(false);
        }
        doubtful.iter().try_for_each(|(path, _)| self.doubted.take(path))?;
        for (pattern, paths) in self.written()? {
            paths.iter().for_each(|path| self.tidy(pattern, path));
        }
        self.clear().map(|()| true)
    }

    /// The files that were written since, under each name and pattern.
    pub(super) fn written(&self) -> io::Result<BTreeMap<&'a str, Vec<PathBuf>>> {
        let mut written = BTreeMap::new();
        for name in &self.outputs.creates {
            written
                .insert(name.as_str(), Vec::from_iter(Some(self.path(name)).filter(|path| path.is_file())));
        }
        let created: BTreeSet<PathBuf> = written.values().flatten().cloned().collect();
        let absolute: Vec<String> =
            self.outputs.writes.iter().map(|pattern| self.absolute(pattern)).collect();
        for (pattern, own) in self.outputs.writes.iter().zip(&absolute) {
            let is_own = |path: &Path| {
                let rivals = absolute.iter().map(String::as_str);
                !varies(pattern) || owner(rivals, &path.to_string_lossy()).is_none_or(|owner| owner == own)
            };
            let fresh = self.matches(pattern)?.into_iter().filter(|(path, stamp)| {
                let is_stale = |(then, old): &(Stamp, _)| then == stamp || digest(path) == *old;
                !self.before.get(path).is_some_and(is_stale) && !created.contains(path) && is_own(path)
            });
            written.insert(pattern, fresh.map(|(path, _)| path).collect());
        }
        Ok(written)
    }

    /// Moves away a file that this run made under a name of its own, or every run would leave one more.
    pub(super) fn tidy(&self, pattern: &str, path: &Path) {
        let is_pattern = self.outputs.writes.iter().any(|writes| writes == pattern) && is_litter(pattern);
        let is_new = !self.before.contains_key(path) && made_since(path, self.started) == Some(true);
        if is_pattern && is_new && !path.starts_with(self.tmp) && self.created.store(path).is_ok() {
            let folders = Path::new(pattern).ancestors().zip(path.ancestors()).skip(1);
            for (_, folder) in folders.take_while(|(pattern, _)| varies(&pattern.to_string_lossy())) {
                let _ = fs::remove_dir(folder);
            }
        }
    }
}

impl Drop for Watch<'_> {
    fn drop(&mut self) {
        // These may be input, of which a run without them makes nonsense.
        self.doubted.put_back(Prefer::Earliest);
    }
}
