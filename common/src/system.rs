//! Calls of the standard library that panic, fail or surprise on some system, in forms that work on all.

use std::fs::{self, File};
use std::hash::{BuildHasher, RandomState};
use std::path::{Path, PathBuf};
use std::sync::OnceLock;
use std::time::Duration;
use std::{env, io, process, thread};

/// WASI has none, so there it is a random number.
pub fn process_id() -> u32 {
    static RANDOM: OnceLock<u32> = OnceLock::new();
    if cfg!(target_family = "wasm") {
        *RANDOM.get_or_init(|| RandomState::new().hash_one(()) as u32)
    } else {
        process::id()
    }
}

/// WASI has none, so there it is `TMPDIR`, or else `/tmp`, which the runtime must have been given.
pub fn temp_dir() -> PathBuf {
    if cfg!(target_family = "wasm") {
        env::var_os("TMPDIR").unwrap_or("/tmp".into()).into()
    } else {
        env::temp_dir()
    }
}

/// Opens or creates a file that serves only to be locked. Windows may refuse to empty one that is.
pub fn lock_file(path: &Path) -> io::Result<File> {
    File::options().read(true).write(true).create(true).truncate(false).open(path)
}

/// Waits for the sole lock on `file`.
pub fn lock(file: &File) -> io::Result<()> {
    // WASI has no locks, and no second process or thread to keep out.
    if cfg!(target_os = "wasi") { Ok(()) } else { file.lock() }
}

pub trait Canonical {
    /// As [`Path::canonicalize`], in the form that [`plain`] gives.
    fn canonical(&self) -> io::Result<PathBuf>;
}

impl Canonical for Path {
    fn canonical(&self) -> io::Result<PathBuf> {
        self.canonicalize().map(plain)
    }
}

/// Without the `\\?\` of Windows, if the path then means the same. With it, a path is unequal to the same one from
/// cargo, and no shell takes it. Rust adds it again where a path is too long to do without.
pub fn plain(path: PathBuf) -> PathBuf {
    let short = path.to_str().filter(|_| cfg!(windows)).and_then(|text| text.strip_prefix(r"\\?\"));
    let short =
        short.map(|rest| rest.strip_prefix(r"UNC\").map_or(rest.to_owned(), |share| format!(r"\\{share}")));
    // Windows would change a name such as `NUL`, or one that ends with a dot.
    let is_kept = |short: &String| std::path::absolute(short).is_ok_and(|full| full.as_os_str() == &**short);
    short.filter(is_kept).map_or(path, PathBuf::from)
}

/// A relative path with `/` between its parts, for ids, patterns and reports that are the same on every system.
pub fn with_slashes(path: impl AsRef<Path>) -> String {
    let text = path.as_ref().to_string_lossy();
    if cfg!(windows) { text.replace('\\', "/") } else { text.into_owned() }
}

/// Renames `from` to `to` in one step, in place of any file there.
pub fn replace(from: &Path, to: &Path) -> io::Result<()> {
    /// `ERROR_ACCESS_DENIED` and `ERROR_SHARING_VIOLATION`.
    const IN_USE: [i32; 2] = [5, 32];
    let is_in_use =
        |error: &io::Error| cfg!(windows) && error.raw_os_error().is_some_and(|code| IN_USE.contains(&code));
    let mut renamed = fs::rename(from, to);
    if !renamed.as_ref().is_err_and(is_in_use) {
        return renamed;
    }
    // Windows refuses if `to` is read-only, and while a reader such as a virus scanner has either file open.
    let old = fs::metadata(to).map(|old| old.permissions()).ok().filter(fs::Permissions::readonly);
    if let Some(mut permissions) = old.clone() {
        #[allow(clippy::permissions_set_readonly_false, reason = "only Windows comes here")]
        permissions.set_readonly(false);
        fs::set_permissions(to, permissions)?;
    }
    // These add up to two seconds.
    for pause in (0..11).map(|step| Duration::from_millis(1 << step)) {
        thread::sleep(pause);
        renamed = fs::rename(from, to);
        if !renamed.as_ref().is_err_and(is_in_use) {
            break;
        }
    }
    renamed.inspect_err(|_| drop(old.map(|old| fs::set_permissions(to, old))))
}
