//! Working copies of the folders in `programs/`, and the programs that run in them.

use std::collections::BTreeMap;
use std::ffi::OsStr;
use std::path::{Path, PathBuf};
use std::process::{Command, Output, Stdio};
use std::sync::OnceLock;
use std::{env, fs};

/// Executables by the name of their target.
pub type Programs = BTreeMap<String, PathBuf>;

pub fn guard() -> PathBuf {
    PathBuf::from(env!("CARGO_MANIFEST_DIR"))
}

pub fn checkout() -> PathBuf {
    guard().ancestors().nth(2).expect("the guard is two folders deep").to_owned()
}

/// Other tests of the workspace build here too, so the dependencies are compiled once.
fn scratch() -> PathBuf {
    checkout().join("target").join("scratch")
}

/// The files in and below `dir`, sorted, with `/` between folders.
pub fn files_in(dir: &Path) -> Vec<String> {
    let mut files = Vec::new();
    for entry in fs::read_dir(dir).into_iter().flatten() {
        let entry = entry.expect("a folder's entry");
        let name = entry.file_name().to_string_lossy().into_owned();
        if entry.path().is_dir() {
            files.extend(files_in(&entry.path()).iter().map(|file| format!("{name}/{file}")));
        } else if name != ".DS_Store" {
            files.push(name);
        }
    }
    files.sort();
    files
}

pub fn write(path: &Path, content: &[u8]) {
    fs::create_dir_all(path.parent().expect("a file has a folder")).expect("a new folder");
    fs::write(path, content).expect("a new file");
}

/// A command free of the variables through which the outer test run could sway it.
fn clean(program: impl AsRef<OsStr>, dir: &Path) -> Command {
    let prefixes =
        "CROSSCHECK_ NEXTEST RUST_TEST_ GITHUB_ NO_COLOR CLICOLOR CARGO_MANIFEST_ CARGO_PKG_ GUARD_";
    let mut command = Command::new(program);
    for (name, _) in env::vars_os() {
        if prefixes.split(' ').any(|prefix| name.to_string_lossy().starts_with(prefix)) {
            command.env_remove(name);
        }
    }
    command.current_dir(dir).env("RUST_BACKTRACE", "0").env("CARGO_TERM_COLOR", "never").stdin(Stdio::null());
    command
}

pub fn cargo(dir: &Path) -> Command {
    clean(env!("CARGO"), dir)
}

pub fn output(command: &mut Command) -> Output {
    command.output().unwrap_or_else(|error| panic!("{command:?}: {error}"))
}

/// Runs a cargo command that builds.
pub fn build(cargo: &mut Command) -> Programs {
    let built = output(cargo.arg("--message-format=json-render-diagnostics"));
    assert!(built.status.success(), "{cargo:?}\n{}", String::from_utf8_lossy(&built.stderr));
    let program = |line: &str| {
        let message: serde_json::Value = line.parse().ok()?;
        Some((message["target"]["name"].as_str()?.to_owned(), message["executable"].as_str()?.into()))
    };
    String::from_utf8_lossy(&built.stdout).lines().filter_map(program).collect()
}

/// A program of the workspace. These flags give the features of `cargo test --workspace`, and reuse its build.
pub fn workspace_program(name: &str) -> &'static Path {
    static BUILT: OnceLock<Programs> = OnceLock::new();
    let flags = "build --workspace --profile test --bin cargo-crosscheck --test release_1_formats";
    BUILT.get_or_init(|| build(cargo(&checkout()).args(flags.split(' ')))).get(name).expect(name)
}

/// A fresh copy of a folder of `programs/`, which no other test uses meanwhile.
pub struct Folder {
    pub dir: PathBuf,
    _lock: fs::File,
}

impl Folder {
    pub fn copy_of(name: &str) -> Folder {
        let (source, dir) = (guard().join("programs").join(name), scratch().join("release-1").join(name));
        fs::create_dir_all(&dir).expect("a new folder");
        let lock = fs::File::create(dir.with_extension("lock")).expect("a lock file");
        lock.lock().expect("the lock");

        let mut wanted = BTreeMap::new();
        for file in files_in(&source) {
            let content = fs::read(source.join(&file)).expect(&file);
            if file == "Cargo.toml.stored" {
                let root = format!("\"{}/", checkout().display()).replace('\\', "/");
                let manifest = String::from_utf8(content).expect(&file).replace("\"../checkout/", &root);
                wanted.insert("Cargo.toml".to_owned(), manifest.into_bytes());
                wanted.insert(
                    "Cargo.lock".to_owned(),
                    fs::read(checkout().join("Cargo.lock")).expect("a lock file"),
                );
            } else {
                wanted.insert(file, content);
            }
        }
        remove_others(&dir, "", &wanted);
        for (file, content) in wanted {
            // An untouched file spares a rebuild.
            if fs::read(dir.join(&file)).ok().as_ref() != Some(&content) {
                write(&dir.join(file), &content);
            }
        }
        Folder { dir, _lock: lock }
    }

    /// Cargo, or a program that may start it.
    pub fn tool(&self, program: impl AsRef<OsStr>) -> Command {
        let mut command = clean(program, &self.dir);
        command.env("CARGO_TARGET_DIR", scratch()).env("CARGO_PROFILE_DEV_DEBUG", "false");
        command
    }

    /// A test binary, started as cargo would, which keeps its state in this folder's `target`.
    pub fn test_binary(&self, program: &Path) -> Command {
        let mut command = clean(program, &self.dir);
        command.env("CARGO_MANIFEST_DIR", &self.dir).env("CARGO_TARGET_DIR", self.dir.join("target"));
        command
    }
}

fn remove_others(dir: &Path, prefix: &str, wanted: &BTreeMap<String, Vec<u8>>) {
    for entry in fs::read_dir(dir).expect("a folder") {
        let entry = entry.expect("a folder's entry");
        let name = format!("{prefix}{}", entry.file_name().to_string_lossy());
        let inside = format!("{name}/");
        if !entry.path().is_dir() {
            if !wanted.contains_key(&name) {
                fs::remove_file(entry.path()).expect(&name);
            }
        } else if wanted.keys().any(|file| file.starts_with(&inside)) {
            remove_others(&entry.path(), &inside, wanted);
        } else {
            fs::remove_dir_all(entry.path()).expect(&name);
        }
    }
}
