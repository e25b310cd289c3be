//! A temporary folder outside the checkout, in which a test plays the user.

use std::ffi::OsStr;
use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use tempfile::TempDir;

use crate::{Run, checkout, clean_command};

/// A temporary folder, often a cargo package.
pub struct Project {
    dir: TempDir,
}

impl Project {
    /// An empty folder.
    pub fn empty() -> Project {
        Project { dir: tempfile::tempdir().expect("a temporary folder") }
    }

    /// A package with the harness as a dev-dependency; `rest` continues `[dev-dependencies]`.
    ///
    /// All packages build in one folder, so each needs a `name` that no other test uses.
    pub fn package(name: &str, features: &[&str], rest: &str) -> Project {
        let project = Project::empty();
        project.write("Cargo.toml", manifest(name, features, rest)).pin_versions();
        project
    }

    /// Copies the workspace's lock file here, so that no newer dependency changes a result.
    pub fn pin_versions(&self) -> &Project {
        self.write("Cargo.lock", fs::read(checkout().join("Cargo.lock")).expect("the lock file"))
    }

    /// The folder.
    pub fn dir(&self) -> &Path {
        self.dir.path()
    }

    /// A path inside the folder.
    pub fn path(&self, path: &str) -> PathBuf {
        self.dir().join(path)
    }

    /// Writes a file, and the folders that lead to it.
    pub fn write(&self, path: &str, content: impl AsRef<[u8]>) -> &Project {
        let path = self.path(path);
        fs::create_dir_all(path.parent().expect("a file has a folder")).expect("a new folder");
        fs::write(path, content).expect("a new file");
        self
    }

    /// Reads a text file.
    #[track_caller]
    pub fn read(&self, path: &str) -> String {
        fs::read_to_string(self.path(path)).unwrap_or_else(|error| panic!("{path}: {error}"))
    }

    /// A command that runs in the folder. Any cargo that it starts uses the common build folder.
    pub fn command(&self, program: impl AsRef<OsStr>) -> Command {
        command_in(self.dir(), program)
    }

    /// Runs cargo in the folder.
    pub fn cargo(&self, args: &[&str]) -> Run {
        Run::of(self.command(env!("CARGO")).args(args))
    }
}

pub(crate) fn scratch() -> PathBuf {
    checkout().join("target/scratch")
}

pub(crate) fn command_in(dir: &Path, program: impl AsRef<OsStr>) -> Command {
    let mut command = clean_command(program);
    command.current_dir(dir).env("CARGO_TARGET_DIR", scratch()).env("CARGO_PROFILE_DEV_DEBUG", "false");
    command
}

pub(crate) fn manifest(name: &str, features: &[&str], rest: &str) -> String {
    format!(
        "[package]\nname = {name:?}\nversion = \"0.0.0\"\nedition = \"2024\"\n\n[workspace]\n\n\
         [dev-dependencies]\ncrosscheck = {{ path = {:?}, features = {features:?} }}\n{rest}",
        checkout().join("harness")
    )
}
