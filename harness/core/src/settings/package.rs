//! The package and binary under test, and the folders around them.

use std::env;
use std::path::{Component, Path, PathBuf};
use std::sync::OnceLock;

use crosscheck_common::system;

use super::manifest::{CargoTarget, Manifest};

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
    pub(crate) crate_name: &'static str,
    bin: Option<&'static str>,
    pub(crate) integration: bool,
    binary: OnceLock<String>,
    manifest: OnceLock<Manifest>,
}

impl Package {
    pub(crate) fn locate(origin: &Origin) -> Package {
        // The run-time value comes first, so that a nextest archive works where it is unpacked.
        let dir =
            env::var_os("CARGO_MANIFEST_DIR").map(PathBuf::from).or(origin.manifest_dir.map(PathBuf::from));
        let dir = dir.and_then(|dir| std::path::absolute(dir).ok()).map(system::plain);
        let dir = dir.unwrap_or_else(|| env::current_dir().unwrap_or_default());
        let root = dir.ancestors().find(|dir| Manifest::is_workspace(dir)).unwrap_or(&dir).to_owned();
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
            manifest: OnceLock::new(),
        }
    }

    /// The binary's name as cargo spells it.
    pub(crate) fn binary(&self) -> &str {
        self.binary.get_or_init(|| {
            let listed = || Some(self.listed_target(["test", "bench"])?.name);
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

    pub(crate) fn manifest(&self) -> &Manifest {
        self.manifest.get_or_init(|| Manifest::read(&self.dir))
    }

    /// This binary, if the manifest lists it under one of these kinds.
    fn listed_target(&self, kinds: [&str; 2]) -> Option<CargoTarget> {
        self.manifest()
            .targets()
            .into_iter()
            .find(|target| kinds.contains(&target.kind) && self.is_binary(&target.name))
    }

    /// The arguments with which `cargo test` picks this binary.
    pub(crate) fn cargo_selector(&self) -> String {
        // Cargo tells an example just what it tells a program, and a benchmark what it tells a test.
        let kinds = match (self.bin, self.integration) {
            (Some(_), _) => ["bin", "example"],
            (None, true) => ["test", "bench"],
            (None, false) => return format!("-p {} --lib", self.name),
        };
        let listed = self.listed_target(kinds).map(|target| format!("--{} {}", target.kind, target.name));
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

fn target_dir() -> Option<PathBuf> {
    let given =
        env::var_os("CARGO_TARGET_DIR").map(PathBuf::from).filter(|dir| dir.is_absolute()).map(system::plain);
    given.or_else(|| {
        // The binary is in `target/debug/deps`, or `target/TRIPLE/debug/deps`; cargo tags both roots.
        let binary = system::plain(env::current_exe().ok()?);
        let roots: Vec<&Path> = binary.ancestors().skip(3).take(2).collect();
        let tagged =
            roots.iter().rfind(|dir| dir.join("CACHEDIR.TAG").exists() && dir.join("debug").exists());
        let built_by_cargo = binary.parent()?.ends_with("deps");
        tagged.or(roots.first().filter(|_| built_by_cargo)).map(|dir| dir.to_path_buf())
    })
}
