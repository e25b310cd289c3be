//! Writing a file so that it is always whole: the old content or the new, even after a kill.

use std::ffi::OsString;
use std::fs::{self, File, OpenOptions};
use std::io::{self, BufWriter, ErrorKind, Write};
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicU64, Ordering};

use crate::system;

/// How the name of an unfinished file ends. Only a kill leaves one behind.
pub const UNFINISHED_SUFFIX: &str = ".crosscheck-tmp";

/// As many links as Linux follows.
const MAX_LINKS: usize = 40;

/// Replaces the file at `path` with `content`. See [`AtomicFile`].
pub fn write(path: impl AsRef<Path>, content: impl AsRef<[u8]>) -> io::Result<()> {
    let mut file = AtomicFile::create(path)?;
    file.write_all(content.as_ref())?;
    file.commit()
}

/// Replaces the file at `path` with a copy of the one at `source`.
pub fn copy(source: &Path, path: &Path) -> io::Result<()> {
    let mut file = AtomicFile::create(path)?;
    io::copy(&mut File::open(source)?, file.writer.get_mut())?;
    file.commit()
}

/// A file that appears at its path on [`commit`](Self::commit), and not at all if it is dropped before.
///
/// An old file's permissions are kept, a symbolic link is written through, and a device or pipe is written
/// directly. The folder must exist.
#[derive(Debug)]
pub struct AtomicFile {
    // Declared first, so that it is closed before the unfinished file is removed.
    writer: BufWriter<File>,
    unfinished: Unfinished,
    destination: PathBuf,
}

#[derive(Debug)]
struct Unfinished(Option<PathBuf>);

impl AtomicFile {
    /// Starts a replacement for `path`.
    pub fn create(path: impl AsRef<Path>) -> io::Result<AtomicFile> {
        let path = path.as_ref();
        let old = fs::metadata(path).ok();
        if old.as_ref().is_some_and(|old| !old.is_file()) {
            let writer = BufWriter::new(OpenOptions::new().write(true).open(path)?);
            return Ok(AtomicFile { writer, unfinished: Unfinished(None), destination: path.into() });
        }
        let destination = follow_links(path)?;
        let (file, unfinished) = create_beside(&destination)?;
        if let Some(old) = old {
            // WASI has no permissions.
            file.set_permissions(old.permissions())
                .or_else(|error| if cfg!(target_os = "wasi") { Ok(()) } else { Err(error) })?;
        }
        Ok(AtomicFile { writer: BufWriter::new(file), unfinished, destination })
    }

    /// Puts the file in place.
    pub fn commit(self) -> io::Result<()> {
        let AtomicFile { writer, mut unfinished, destination } = self;
        drop(writer.into_inner().map_err(io::IntoInnerError::into_error)?);
        if let Some(path) = &unfinished.0 {
            system::replace(path, &destination)?;
        }
        unfinished.0 = None;
        Ok(())
    }
}

impl Write for AtomicFile {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.writer.write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.writer.flush()
    }
}

impl Drop for Unfinished {
    fn drop(&mut self) {
        if let Some(path) = &self.0 {
            let _ = fs::remove_file(path);
        }
    }
}

// Unlike `canonicalize`, this also follows a link whose target does not exist yet.
fn follow_links(path: &Path) -> io::Result<PathBuf> {
    let mut path = path.to_path_buf();
    for _ in 0..MAX_LINKS {
        let Ok(target) = fs::read_link(&path) else { return Ok(path) };
        path.pop();
        path.push(target);
    }
    Err(io::Error::other("too many levels of symbolic links"))
}

fn create_beside(destination: &Path) -> io::Result<(File, Unfinished)> {
    static NEXT: AtomicU64 = AtomicU64::new(0);
    loop {
        // The destination's own name is left out: it may already be as long as a name can be.
        let number = NEXT.fetch_add(1, Ordering::Relaxed);
        let name = OsString::from(format!(".{}-{number}{UNFINISHED_SUFFIX}", system::process_id()));
        let path = destination.with_file_name(name);
        match File::create_new(&path) {
            Ok(file) => return Ok((file, Unfinished(Some(path)))),
            Err(error) if error.kind() == ErrorKind::AlreadyExists => {}
            Err(error) => return Err(error),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_old_content_stays_until_the_commit() {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("a.txt");
        write(&path, "old").unwrap();
        let mut file = AtomicFile::create(&path).unwrap();
        file.write_all(b"new").and_then(|()| file.flush()).unwrap();
        assert_eq!(fs::read(&path).unwrap(), b"old");
        drop(file);
        assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 1);
        write(&path, "new").unwrap();
        assert_eq!(fs::read(&path).unwrap(), b"new");
    }

    #[cfg(unix)]
    #[test]
    fn links_and_permissions_survive() {
        use std::os::unix::fs::{PermissionsExt, symlink};
        let folder = tempfile::tempdir().unwrap();
        let (real, link) = (folder.path().join("real"), folder.path().join("link"));
        symlink("real", &link).unwrap();
        write(&link, "old").unwrap();
        fs::set_permissions(&real, fs::Permissions::from_mode(0o750)).unwrap();
        write(&link, "new").unwrap();
        assert!(link.is_symlink());
        assert_eq!(fs::read(&real).unwrap(), b"new");
        assert_eq!(fs::metadata(&real).unwrap().permissions().mode() & 0o777, 0o750);
    }
}
