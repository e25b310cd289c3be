//! Glob patterns for files, as `#[files]` and layers use them.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};
use std::{fmt, fs};

use glob::{MatchOptions, Pattern};

use super::error::SettingsError;
use crate::support::error::{Error, Result};

const OPTIONS: MatchOptions = MatchOptions {
    case_sensitive: true,
    require_literal_separator: true,
    require_literal_leading_dot: false,
};

/// `*` stays within a folder, and `**` crosses folders.
#[derive(Clone)]
pub(crate) struct FilePattern {
    text: String,
    pattern: Pattern,
}

impl FilePattern {
    pub(crate) fn new(text: &str) -> Result<FilePattern> {
        let mut glob = text.trim_start_matches("./").to_owned();
        // To the glob crate, `dir/**` means only the folders below `dir`.
        if glob.ends_with('/') {
            glob.push_str("**");
        }
        if glob.ends_with("**") {
            glob.push_str("/*");
        }
        let malformed = |error: glob::PatternError| SettingsError::MalformedPattern {
            pattern: text.to_owned(),
            cause: error.msg,
        };
        Ok(FilePattern { text: text.to_owned(), pattern: Pattern::new(&glob).map_err(malformed)? })
    }

    /// Whether the pattern, taken from `base`, matches the file at the full path `file`, or names its folder.
    pub(crate) fn matches(&self, base: &Path, file: &Path) -> bool {
        file.strip_prefix(base).is_ok_and(|file| {
            self.pattern.matches_path_with(file, OPTIONS) || file.starts_with(self.pattern.as_str())
        })
    }

    /// The full paths of the matching files, sorted. The plain name of a folder means all files below it.
    pub(crate) fn files(&self, base: &Path) -> impl Iterator<Item = Result<PathBuf>> {
        let mut full = Path::new(&Pattern::escape(&base.to_string_lossy())).join(self.pattern.as_str());
        if base.join(self.pattern.as_str()).is_dir() {
            full.push("**/*");
        }
        let paths = glob::glob_with(&full.to_string_lossy(), OPTIONS).into_iter().flatten();
        let files = paths.filter(|path| !path.as_ref().is_ok_and(|path| path.is_dir()));
        files.map(|path| path.map_err(Error::from))
    }

    /// The matching files whose path is not UTF-8, which [`files`](Self::files) passes over. They are sorted.
    pub(crate) fn undecodable_files(&self, base: &Path) -> Vec<PathBuf> {
        let glob = self.pattern.as_str();
        if !glob.contains(['*', '?', '[']) && !base.join(glob).is_dir() {
            return Vec::new();
        }
        let (top, depth) = match base.join(glob).is_dir() {
            true => (glob, usize::MAX),
            false if glob.contains("**") => (self.fixed_folder(), usize::MAX),
            false => (self.fixed_folder(), glob[self.fixed_folder().len()..].matches('/').count()),
        };
        let (mut folders, mut found) = (vec![(PathBuf::from(top), depth)], Vec::new());
        while let Some((folder, depth)) = folders.pop() {
            for entry in fs::read_dir(base.join(&folder)).into_iter().flatten().flatten() {
                let path = folder.join(entry.file_name());
                if entry.file_type().is_ok_and(|kind| kind.is_dir()) {
                    folders.extend(depth.checked_sub(1).map(|depth| (path, depth)));
                } else if path.to_str().is_none()
                    && (top == glob || self.pattern.matches_with(&path.to_string_lossy(), OPTIONS))
                {
                    found.push(base.join(path));
                }
            }
        }
        found.sort();
        // The glob crate does find some of them, such as those below `**`.
        if !found.is_empty() {
            let known: BTreeSet<PathBuf> = self.files(base).flatten().collect();
            found.retain(|file| !known.contains(file));
        }
        found
    }

    /// The folders that the pattern starts with, before any wildcard.
    pub(crate) fn fixed_folder(&self) -> &str {
        let glob = self.pattern.as_str();
        let fixed = &glob[..glob.find(['*', '?', '[']).unwrap_or(glob.len())];
        &fixed[..fixed.rfind('/').map_or(0, |slash| slash + 1)]
    }
}

impl fmt::Display for FilePattern {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.text)
    }
}
