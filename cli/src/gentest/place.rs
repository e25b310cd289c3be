//! Where a generated test and its references go, and what may be overwritten there.

use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};
use std::{env, fs, io};

use anyhow::{Context, Result, anyhow, bail, ensure};
use crosscheck::__private::gentest::{Backup, IN_TMP, reference_folder};
use crosscheck_common::atomic;
use crosscheck_common::system::Canonical;

use super::args::Args;
use super::{generated, scan};
use crate::cargo::origin::Origin;
use crate::cargo::workspace::{Package, Workspace};
use crate::init::manifest::Manifest;

/// Names that a test crate cannot have, or that would hide one which it uses.
const RESERVED: [&str; 10] =
    ["alloc", "build", "core", "crate", "crosscheck", "deps", "examples", "self", "std", "super"];

pub(super) struct Place {
    /// The name of the test target, and of its folder of references.
    pub(super) name: String,
    pub(super) test: PathBuf,
    pub(super) cwd: PathBuf,
    /// The package's folder of references.
    pub(super) references: PathBuf,
    /// What an earlier test of the same command says that it creates.
    pub(super) made_before: BTreeMap<String, PathBuf>,
    workspace: Workspace,
    package: usize,
    origin: Option<Origin>,
}

/// What `save` did besides writing the test.
pub(super) struct Saved {
    pub(super) added_dependency: bool,
    /// Whether the test that was there ran another command.
    pub(super) replaced_another: bool,
    /// Where the test that was there went, if somebody had edited it.
    pub(super) backup: Option<PathBuf>,
}

impl Place {
    pub(super) fn find(command: &str, args: &Args) -> Result<Place> {
        let workspace = Workspace::read(None).context("a test needs a cargo package")?;
        let cwd = env::current_dir()?.canonical()?;
        let around =
            workspace.packages.iter().enumerate().filter(|(_, package)| cwd.starts_with(package.dir()));
        let (index, package) = around
            .max_by_key(|(_, package)| package.dir())
            .context("this folder is in no package; start in the one that is to hold the test")?;
        if let Some(lean) = package.lean_dependency() {
            ensure!(
                lean.features.iter().any(|feature| feature == "command"),
                "a generated test needs the cargo feature `command` of {}\n\
                 help: add `features = [\"command\"]` to that dependency in Cargo.toml",
                lean.name
            );
        }
        let test = match args.test.as_deref().filter(|test| !matches!(*test, "" | "-")) {
            Some(given) => given_path(given, &cwd, package.dir())?,
            None => default_path(command, package.dir()),
        };
        let name = test.file_stem().unwrap_or_default().to_string_lossy().into_owned();
        let is_plain = name.chars().all(|c| c.is_ascii_alphanumeric() || matches!(c, '_' | '-'));
        ensure!(
            is_plain && !name.is_empty(),
            "`{name}` cannot name a test: use letters, digits, `_` and `-`"
        );
        ensure!(!RESERVED.contains(&name.as_str()), "`{name}` cannot name a test: cargo or Rust reserves it");
        let mut rivals =
            package.targets.iter().filter(|target| target.kind() == "test" && target.name == name);
        if let Some(other) = rivals.find(|target| scan::normal(&target.src_path) != test) {
            bail!("the package has a test named `{name}` already, in {}", other.src_path.display());
        }
        let references = reference_folder(package.dir(), &workspace.root).map_err(|error| anyhow!(error))?;

        let earlier = replaceable(&test, &references.join(&name), args)?;
        // To another command, or from another folder, those files may be input.
        let folder = pathdiff::diff_paths(&cwd, package.dir()).unwrap_or_default();
        let is_same = generated::runs(&earlier, command, &folder.to_string_lossy());
        let made = generated::creations(&earlier).filter(|name| is_same && !name.starts_with(IN_TMP));
        let made_before = made.map(|name| (name.to_owned(), cwd.join(name))).collect();
        Ok(Place {
            name,
            test,
            cwd,
            references,
            made_before,
            workspace,
            package: index,
            origin: args.origin.read()?,
        })
    }

    pub(super) fn package(&self) -> &Package {
        &self.workspace.packages[self.package]
    }

    /// `path` as seen from the working folder.
    pub(super) fn relative(&self, path: &Path) -> PathBuf {
        pathdiff::diff_paths(path, &self.cwd).unwrap_or_else(|| path.to_owned())
    }

    /// `path` as the user wants it printed.
    pub(super) fn show(&self, path: &Path, args: &Args) -> PathBuf {
        if args.relative_paths { self.relative(path) } else { path.to_owned() }
    }

    /// A new place for files that are in the command's way.
    pub(super) fn backup(&self) -> Result<Backup> {
        let target = &self.workspace.target_directory;
        // Cargo tags its folder only if it makes that itself.
        if !target.exists() {
            let tag = "Signature: 8a477f597d28d172789f06886806bc55\n";
            let made = fs::create_dir_all(target).and_then(|()| fs::write(target.join("CACHEDIR.TAG"), tag));
            made.with_context(|| format!("cannot make {}", target.display()))?;
        }
        Ok(Backup::new(&target.join("crosscheck"), &self.cwd))
    }

    pub(super) fn save(
        &self,
        command: &str,
        source: &str,
        references: &[(&str, &[u8])],
        args: &Args,
    ) -> Result<Saved> {
        // Read again: the runs may have been long enough for an edit.
        let own = self.references.join(&self.name);
        let earlier = replaceable(&self.test, &own, args)?;
        let is_edited = !earlier.is_empty() && generated::is_edited(&earlier);
        let replaced = generated::references(&earlier).map(|name| scan::normal(&self.references.join(name)));
        let replaced: BTreeSet<PathBuf> = replaced.filter(|path| path.starts_with(&own)).collect();

        let package = self.package();
        let mut manifest = Manifest::read(&package.manifest_path)?;
        let original = manifest.text();
        let is_shared = Manifest::read(&self.workspace.root.join("Cargo.toml"))?.shares_the_dependency();
        let usual = if is_shared { Origin::Workspace } else { Origin::Registry };
        manifest.add_dependency(package, self.origin.as_ref().unwrap_or(&usual), false)?;
        let added_dependency = manifest.text() != original;
        manifest.register_test(package, &self.name, self.test.strip_prefix(package.dir())?)?;
        let manifest = manifest.text();

        let mut files: Vec<(PathBuf, &[u8])> =
            references.iter().map(|(name, content)| (self.references.join(name), *content)).collect();
        for (path, content) in &files {
            let is_foreign = !replaced.contains(path) && fs::read(path).is_ok_and(|old| old != *content);
            ensure!(
                !is_foreign,
                "{} belongs to no generated test; remove it, or name another test",
                path.display()
            );
        }
        let backup = is_edited.then(|| back_up(&self.test)).transpose()?;
        files.push((self.test.clone(), source.as_bytes()));
        files.extend((manifest != original).then(|| (package.manifest_path.clone(), manifest.as_bytes())));
        for (path, content) in &files {
            let write = || {
                fs::create_dir_all(path.parent().unwrap_or(path)).and_then(|()| atomic::write(path, content))
            };
            write().with_context(|| format!("cannot write {}", path.display()))?;
        }
        // An edited test may name references that the user wrote.
        for old in replaced.iter().filter(|old| !is_edited && files.iter().all(|(path, _)| path != *old)) {
            let _ = fs::remove_file(old);
        }
        // This fails, as it should, unless the folder is now empty.
        let _ = fs::remove_dir(own.join("files"));
        let replaced_another = !earlier.is_empty() && !generated::has_command(&earlier, command);
        Ok(Saved { added_dependency, backup, replaced_another })
    }
}

/// The source of the test that a new one may replace, which is empty if there is none.
fn replaceable(test: &Path, references: &Path, args: &Args) -> Result<String> {
    let earlier = match fs::read(test) {
        Ok(bytes) => {
            let text = String::from_utf8_lossy(&bytes).into_owned();
            ensure!(!args.no_clobber, "{} exists, and --no-clobber keeps it", test.display());
            ensure!(
                generated::is_generated(&text),
                "{} was not written by gentest; name another file or, if it is part of the command, put that in quotes",
                test.display()
            );
            text
        }
        Err(error) if error.kind() == io::ErrorKind::NotFound => String::new(),
        Err(error) => return Err(error).with_context(|| format!("cannot read {}", test.display())),
    };
    let is_used = fs::read_dir(references).is_ok_and(|mut entries| entries.next().is_some());
    ensure!(
        !(args.no_clobber && is_used),
        "{} holds references, and --no-clobber keeps them",
        references.display()
    );
    Ok(earlier)
}

/// Copies a test to a new name, which cargo does not compile.
fn back_up(test: &Path) -> Result<PathBuf> {
    let endings = (1..).map(|n| if n == 1 { "rs.bak".to_owned() } else { format!("rs.{n}.bak") });
    let mut paths = endings.map(|ending| test.with_extension(ending));
    let backup = paths.find(|path| path.symlink_metadata().is_err()).expect("there is no end of numbers");
    fs::copy(test, &backup).with_context(|| format!("cannot write {}", backup.display()))?;
    Ok(backup)
}

/// `NAME`, `NAME.rs` and `tests/NAME.rs` all mean the package's `tests` folder.
fn given_path(given: &str, cwd: &Path, package: &Path) -> Result<PathBuf> {
    let given = Path::new(given);
    ensure!(
        given.extension().is_none_or(|extension| extension == "rs"),
        "`{}` is no Rust file: the test comes first (`-` for the default), then files and folders",
        given.display()
    );
    let base = match given.components().count() {
        1 => package.join("tests"),
        _ if given.starts_with("tests") => package.to_owned(),
        _ => cwd.to_owned(),
    };
    let path = scan::normal(&base.join(given).with_extension("rs"));
    ensure!(path.starts_with(package), "{} is outside the package in {}", path.display(), package.display());
    Ok(path)
}

/// Unlike commands can give one name, and then each keeps its own test.
fn default_path(command: &str, package: &Path) -> PathBuf {
    let name = default_name(command);
    let names =
        (1..).map(|n| if n == 1 { format!("tests/{name}.rs") } else { format!("tests/{name}_{n}.rs") });
    let is_anothers =
        |text: String| generated::is_generated(&text) && !generated::has_command(&text, command);
    let mut paths = names.map(|name| package.join(name));
    paths.find(|path| !fs::read_to_string(path).is_ok_and(is_anothers)).expect("there is no end of numbers")
}

pub(super) fn default_name(command: &str) -> String {
    let name = identifier(command, 40);
    let is_usable = name.starts_with(char::is_alphabetic) && !RESERVED.contains(&name.as_str());
    if is_usable { name } else { identifier(&format!("command {name}"), 48) }
}

/// The letters and digits of `text` in snake case, cut to `limit`.
pub(super) fn identifier(text: &str, limit: usize) -> String {
    let words: Vec<&str> =
        text.split(|c: char| !c.is_ascii_alphanumeric()).filter(|word| !word.is_empty()).collect();
    let joined = words.join("_").to_ascii_lowercase();
    joined[..limit.min(joined.len())].trim_end_matches('_').to_owned()
}
