//! The package and binary under test, and the folders around them.

use std::path::{Component, Path, PathBuf};
use std::sync::OnceLock;
use std::{env, fs};

use toml::de::DeTable;

/// What `main!` saw when the test crate was compiled.
#[doc(hidden)]
pub struct Origin {
    pub manifest_dir: Option<&'static str>,
    pub package: Option<&'static str>,
    pub module: &'static str,
    pub bin: Option<&'static str>,
    pub integration: bool,
}

pub(crate) struct Package {
    pub(crate) name: &'static str,
    /// The folder of `Cargo.toml`.
    pub(crate) dir: PathBuf,
    /// The workspace's root, or else the package's.
    pub(crate) root: PathBuf,
    /// `target/crosscheck`, which may not exist yet.
    pub(crate) state_dir: PathBuf,
    crate_name: &'static str,
    bin: Option<&'static str>,
    pub(crate) integration: bool,
    binary: OnceLock<String>,
}

impl Package {
    pub(crate) fn locate(origin: &Origin) -> Package {
        // The run-time value comes first, so that a nextest archive works where it is unpacked.
        let dir =
            env::var_os("CARGO_MANIFEST_DIR").map(PathBuf::from).or(origin.manifest_dir.map(PathBuf::from));
        let dir = dir.and_then(|dir| std::path::absolute(dir).ok());
        let dir = dir.unwrap_or_else(|| env::current_dir().unwrap_or_default());
        let root = dir.ancestors().find(|dir| is_workspace(dir)).unwrap_or(&dir).to_owned();
        let crate_name = origin.module.split("::").next().unwrap_or_default();
        Package {
            name: origin.package.unwrap_or(crate_name),
            state_dir: target_dir().unwrap_or_else(|| root.join("target")).join("crosscheck"),
            dir,
            root,
            crate_name,
            bin: origin.bin,
            integration: origin.integration,
            binary: OnceLock::new(),
        }
    }

    /// The binary's name as cargo spells it.
    pub(crate) fn binary(&self) -> &str {
        self.binary.get_or_init(|| {
            let listed =
                || self.test_targets().into_iter().map(|(name, _)| name).find(|name| self.is_binary(name));
            self.bin.map(str::to_owned).or_else(listed).unwrap_or_else(|| self.crate_name.to_owned())
        })
    }

    /// Tells this binary from the package's others, even from a library of the same name.
    pub(crate) fn suite(&self) -> String {
        match (self.bin, self.integration) {
            (Some(bin), _) => format!("{}::bin/{bin}", self.name),
            (None, true) => format!("{}::{}", self.name, self.binary()),
            (None, false) => self.name.to_owned(),
        }
    }

    /// Whether `name`, from the configuration, means this binary.
    pub(crate) fn is_binary(&self, name: &str) -> bool {
        name.replace('-', "_") == self.crate_name
    }

    /// The name and root file of each `[[test]]` in the manifest.
    pub(crate) fn test_targets(&self) -> Vec<(String, PathBuf)> {
        Package::test_targets_in(&self.dir)
    }

    /// The same for the package in `dir`.
    pub(crate) fn test_targets_in(dir: &Path) -> Vec<(String, PathBuf)> {
        targets_in(dir, "test")
    }

    /// The arguments with which `cargo test` picks this binary.
    pub(crate) fn cargo_selector(&self) -> String {
        // Cargo tells an example just what it tells a program, and a benchmark what it tells a test.
        let kinds = match (self.bin, self.integration) {
            (Some(_), _) => ["bin", "example"],
            (None, true) => ["test", "bench"],
            (None, false) => return format!("-p {} --lib", self.name),
        };
        let listed = kinds.iter().find_map(|kind| {
            let mut names = targets_in(&self.dir, kind).into_iter().map(|(name, _)| name);
            Some(format!("--{kind} {}", names.find(|name| self.is_binary(name))?))
        });
        let usual = || format!("--{} {}", kinds[0], self.binary());
        format!("-p {} {}", self.name, listed.unwrap_or_else(usual))
    }

    /// The full path of a file as `file!()` names it.
    pub(crate) fn source(&self, file: &str) -> PathBuf {
        let bases = [&self.root, &self.dir];
        let base = bases.into_iter().find(|base| base.join(file).exists()).unwrap_or(&self.root);
        let mut path = PathBuf::new();
        for part in base.join(file).components() {
            match part {
                Component::ParentDir => drop(path.pop()),
                part => path.push(part),
            }
        }
        path
    }
}

/// The name and root file of each target of a kind that the manifest lists.
fn targets_in(dir: &Path, kind: &str) -> Vec<(String, PathBuf)> {
    let text = fs::read_to_string(dir.join("Cargo.toml")).unwrap_or_default();
    let Ok(manifest) = DeTable::parse(&text) else { return Vec::new() };
    let tests = manifest.get_ref().get(kind).and_then(|tests| tests.get_ref().as_array());
    let targets = tests.into_iter().flatten().filter_map(|test| {
        let text = |key: &str| test.get_ref().get(key)?.get_ref().as_str();
        let name = text("name")?;
        let usual = [format!("{kind}s/{name}.rs"), format!("{kind}s/{name}/main.rs")];
        let mut paths = text("path").into_iter().chain(usual.iter().map(String::as_str));
        let path = paths.find(|path| dir.join(path).is_file()).unwrap_or(&usual[0]);
        Some((name.to_owned(), dir.join(path)))
    });
    targets.collect()
}

pub(super) fn is_workspace(dir: &Path) -> bool {
    let manifest = fs::read_to_string(dir.join("Cargo.toml")).unwrap_or_default();
    manifest.lines().any(|line| line.trim_start().starts_with("[workspace"))
}

fn target_dir() -> Option<PathBuf> {
    let given = env::var_os("CARGO_TARGET_DIR").map(PathBuf::from).filter(|dir| dir.is_absolute());
    given.or_else(|| {
        // The binary is in `target/debug/deps`, or `target/TRIPLE/debug/deps`; cargo tags both roots.
        let binary = env::current_exe().ok()?;
        let roots: Vec<&Path> = binary.ancestors().skip(3).take(2).collect();
        let tagged =
            roots.iter().rfind(|dir| dir.join("CACHEDIR.TAG").exists() && dir.join("debug").exists());
        let built_by_cargo = binary.parent()?.ends_with("deps");
        tagged.or(roots.first().filter(|_| built_by_cargo)).map(|dir| dir.to_path_buf())
    })
}
