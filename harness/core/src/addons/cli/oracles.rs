//! A package's oracles, for `cargo crosscheck oracles`.

use std::io;
use std::path::{Path, PathBuf};

use crate::addons::features::FEATURES;
use crate::addons::references::oracle;
use crate::addons::references::settings::Folders;
use crate::settings::config::Config;

pub struct Oracle {
    oracle: oracle::Oracle,
    /// The folder of `crosscheck.toml`.
    pub dir: PathBuf,
    /// The reference folder.
    pub folder: PathBuf,
}

impl Oracle {
    /// `root` is the workspace's folder.
    pub fn read_all(package: &Path, root: &Path) -> io::Result<Vec<Oracle>> {
        let config = Config::find_in(package, root, FEATURES)?;
        let folder = Folders::read(&config)?.usual(package);
        let placed = |oracle| Oracle { oracle, dir: config.dir.clone(), folder: folder.clone() };
        Ok(oracle::Oracle::read_all(&config)?.into_iter().map(placed).collect())
    }

    pub fn command(&self) -> &str {
        &self.oracle.command
    }

    /// Each pattern, and the files that it matches now.
    pub fn files(&self) -> io::Result<Vec<(String, Vec<PathBuf>)>> {
        let patterns = self.oracle.references.iter();
        patterns.map(|it| Ok((it.to_string(), it.files(&self.folder).collect::<Result<_, _>>()?))).collect()
    }

    /// Makes the folders that the patterns name, so that a script need not.
    pub fn make_folders(&self) -> io::Result<()> {
        let mut patterns = self.oracle.references.iter();
        patterns.try_for_each(|pattern| std::fs::create_dir_all(self.folder.join(pattern.fixed_folder())))
    }
}
