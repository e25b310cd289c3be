//! A lock on a folder. Windows can lock only files, so a named mutex stands in, and leaves nothing on disk.

use std::os::windows::io::{AsRawHandle, OwnedHandle};
use std::path::Path;
use std::ptr;

use windows_sys::Win32::System::Threading::{CreateMutexW, INFINITE, ReleaseMutex};

use super::handle::{ends_within, own, wide};

/// The system releases it if the process dies.
struct Held(OwnedHandle);

/// Waits until no other process has this lock on the folder, and holds it while the result lives. That must be
/// dropped on the same thread.
pub(crate) fn lock_folder(folder: &Path) -> Option<impl Sized + use<>> {
    let path = folder.canonicalize().ok()?.to_string_lossy().to_lowercase();
    let hash = u128::from_le_bytes(*hmac_sha256::Hash::hash(path.as_bytes()).first_chunk()?);
    // SAFETY: the name ends with a zero, the first pointer may be null, and the call returns a new handle.
    let mutex =
        unsafe { own(CreateMutexW(ptr::null(), 0, wide(format!("crosscheck-{hash:032x}")).as_ptr())) }
            .ok()?;
    ends_within(&mutex, INFINITE);
    Some(Held(mutex))
}

impl Drop for Held {
    fn drop(&mut self) {
        // SAFETY: the call touches no memory.
        unsafe { ReleaseMutex(self.0.as_raw_handle()) };
    }
}
