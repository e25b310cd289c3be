//! A suite from the calling package's `suites/` folder, built once and run in a folder of its own.

use std::collections::BTreeMap;
use std::ops::Deref;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::sync::{Mutex, PoisonError};
use std::{env, fs};

use crate::project::{command_in, manifest, scratch};
use crate::{Platform, Project, Run, checkout};

/// A built test binary, and an empty [`Project`] that it takes for its package.
pub struct Suite {
    binary: PathBuf,
    platform: Platform,
    project: Project,
}

impl Suite {
    /// Builds `suites/{name}.rs` as the test `name` of the package `suite-{name}`.
    pub fn named(name: &str) -> Suite {
        Suite::with(name, &[], "")
    }

    /// The same, with features of the harness and more lines for `[dev-dependencies]`.
    pub fn with(name: &str, features: &[&str], dependencies: &str) -> Suite {
        Suite::new(Platform::usual(), name, features, dependencies)
    }

    /// As [`named`](Self::named), for one platform.
    pub fn on(platform: Platform, name: &str) -> Suite {
        Suite::new(platform, name, &[], "")
    }

    fn new(platform: Platform, name: &str, features: &[&str], dependencies: &str) -> Suite {
        static BUILT: Mutex<BTreeMap<(Platform, String), PathBuf>> = Mutex::new(BTreeMap::new());
        let package = [&["suite", name], features].concat().join("-");
        let source = Path::new(&env::var_os("CARGO_MANIFEST_DIR").expect("cargo sets this"))
            .join(format!("suites/{name}.rs"));
        let rest = format!(
            "{dependencies}\n[[test]]\nname = {name:?}\npath = \"tests/{name}.rs\"\nharness = false\n"
        );
        let manifest = manifest(&package, features, &rest);
        let mut built = BUILT.lock().unwrap_or_else(PoisonError::into_inner);
        let binary = built
            .entry((platform, package.clone()))
            .or_insert_with(|| build(platform, &package, &manifest, &source));
        let project = Project::empty();
        project.write("Cargo.toml", manifest).pin_versions();
        project.write(&format!("tests/{name}.rs"), fs::read(&source).expect("the suite's source"));
        Suite { binary: binary.clone(), platform, project }
    }

    /// Writes `crosscheck.toml`.
    pub fn configured(self, config: &str) -> Suite {
        self.write("crosscheck.toml", config);
        self
    }

    /// The test binary.
    pub fn binary(&self) -> &Path {
        &self.binary
    }

    /// The command that runs the binary as cargo would, with `target/` inside the project.
    pub fn prepare(&self, args: &[&str]) -> Command {
        let mut command = self.platform.command(self.dir(), &self.binary);
        command.args(args).env("CARGO_MANIFEST_DIR", self.platform.path(self.dir()));
        command.env("CARGO_TARGET_DIR", self.platform.path(&self.path("target")));
        command
    }

    /// Runs the binary to its end.
    pub fn run(&self, args: &[&str]) -> Run {
        Run::of(&mut self.prepare(args))
    }
}

impl Deref for Suite {
    type Target = Project;

    fn deref(&self) -> &Project {
        &self.project
    }
}

fn build(platform: Platform, package: &str, manifest: &str, source: &Path) -> PathBuf {
    let dir = scratch().join("packages").join(package);
    let copy = dir.join("tests").join(source.file_name().expect("a file"));
    fs::create_dir_all(dir.join("tests")).expect("a new folder");
    // Under nextest each test is a process, and several may want this package at once.
    let lock = fs::File::create(dir.join("lock")).expect("a lock file");
    lock.lock().expect("the lock");
    fs::write(dir.join("Cargo.toml"), manifest).expect("a manifest");
    fs::copy(checkout().join("Cargo.lock"), dir.join("Cargo.lock")).expect("the lock file");
    let text = fs::read(source).unwrap_or_else(|error| panic!("{}: {error}", source.display()));
    // An untouched file spares a rebuild.
    if fs::read(&copy).ok().as_ref() != Some(&text) {
        fs::write(&copy, text).expect("a copy of the suite");
    }
    let args = ["test", "--no-run", "--message-format=json-render-diagnostics"];
    let run = Run::of(command_in(&dir, env!("CARGO")).args(args).args(platform.target_flag())).exits(0);
    let mut messages = run.stdout.lines().filter_map(|line| line.parse::<serde_json::Value>().ok());
    messages.find_map(|message| message["executable"].as_str().map(PathBuf::from)).expect("a test binary")
}
