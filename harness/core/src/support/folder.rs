//! Removes a temporary folder, whatever a test did to its permissions.

use std::path::Path;
use std::{fs, io};

/// Links are removed and not followed.
pub(crate) fn remove(folder: &Path) -> io::Result<()> {
    match fs::remove_dir_all(folder) {
        Err(error) if error.kind() == io::ErrorKind::PermissionDenied => {
            make_writable(folder);
            fs::remove_dir_all(folder)
        }
        done => done,
    }
}

fn make_writable(root: &Path) {
    let mut paths = vec![root.to_owned()];
    while let Some(path) = paths.pop() {
        let Ok(found) = path.symlink_metadata() else { continue };
        // Only its folder's permissions keep a file, which may be a hard link to one that is not ours.
        if !found.is_dir() {
            continue;
        }
        let mut permissions = found.permissions();
        #[cfg(unix)]
        std::os::unix::fs::PermissionsExt::set_mode(&mut permissions, 0o700);
        #[cfg(not(unix))]
        #[allow(clippy::permissions_set_readonly_false, reason = "its warning is about Unix")]
        permissions.set_readonly(false);
        let _ = fs::set_permissions(&path, permissions);
        paths.extend(fs::read_dir(&path).into_iter().flatten().flatten().map(|entry| entry.path()));
    }
}
