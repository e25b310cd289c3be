//! What the system says of this process and of others.

use std::path::PathBuf;
use std::{env, fs, io};

#[cfg(target_os = "macos")]
pub(crate) use super::apple::{cargo_call, claimed_bytes, is_debugged, parents, process};
#[cfg(not(target_os = "macos"))]
pub(crate) use super::procfs::{cargo_call, claimed_bytes, is_debugged, parents, process};

pub(crate) fn parent_id() -> Option<u32> {
    Some(std::os::unix::process::parent_id())
}

/// Whether a program such as valgrind or qemu runs this one's code, and so would not see a child's.
pub(crate) fn is_emulated() -> bool {
    // They answer for the first link with our binary, and leave the second to the kernel, which names them.
    let links = ["/proc/self/exe", "/proc/thread-self/exe"].map(fs::read_link);
    matches!(links, [Ok(claimed), Ok(real)] if claimed != real)
}

/// Whether cargo runs on another system, which hosts this one and all its processes.
pub(crate) fn is_guest() -> bool {
    false
}

/// A path by which another process can start this one's binary.
pub(crate) fn own_binary() -> io::Result<PathBuf> {
    let binary = env::current_exe()?;
    // On Linux, this link still leads to it after a rebuild has replaced the file.
    let link = PathBuf::from(format!("/proc/{}/exe", std::process::id()));
    Ok(if binary.exists() || !link.is_symlink() { binary } else { link })
}
