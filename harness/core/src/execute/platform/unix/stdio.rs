//! This process's standard input, output and error.

use std::fs::File;
use std::io::{self, Write};
use std::os::fd::{AsFd, AsRawFd, OwnedFd, RawFd};

/// Makes the standard descriptor `standard` another name for `file`.
pub(super) fn redirect(standard: RawFd, file: &impl AsRawFd) {
    // SAFETY: no Rust value owns a standard descriptor, and `dup2` replaces it in one step, so that
    // other threads never find it closed.
    unsafe { libc::dup2(file.as_raw_fd(), standard) };
}

/// From now on, reading stdin gives end-of-file, in any language.
pub(crate) fn empty_stdin() {
    if let Ok(null) = File::open("/dev/null") {
        redirect(0, &null);
    }
}

/// Writes out what Rust and C have buffered for stdout and stderr.
pub(crate) fn flush() {
    let _ = io::stdout().flush();
    flush_c();
}

/// Flushing all streams would wait for any that a thread is blocked in reading.
#[cfg(any(target_os = "linux", target_os = "freebsd", target_vendor = "apple"))]
fn flush_c() {
    // SAFETY: C's library defines both, with this type, on these systems.
    unsafe extern "C" {
        #[cfg_attr(not(target_os = "linux"), link_name = "__stdoutp")]
        static mut stdout: *mut libc::FILE;
        #[cfg_attr(not(target_os = "linux"), link_name = "__stderrp")]
        static mut stderr: *mut libc::FILE;
    }
    // SAFETY: C's library never frees its standard streams, and `fflush` locks them against other threads.
    unsafe {
        libc::fflush(stdout);
        libc::fflush(stderr);
    }
}

#[cfg(not(any(target_os = "linux", target_os = "freebsd", target_vendor = "apple")))]
fn flush_c() {
    // SAFETY: a null stream means all streams, each of which `fflush` locks.
    unsafe { libc::fflush(std::ptr::null_mut()) };
}

/// While it lives, what this process prints to stdout goes to stderr.
pub(crate) struct Redirect(Option<OwnedFd>);

impl Redirect {
    pub(crate) fn stdout_to_stderr() -> Redirect {
        flush();
        let saved = io::stdout().as_fd().try_clone_to_owned().ok();
        saved.iter().for_each(|_| redirect(1, &io::stderr()));
        Redirect(saved)
    }

    /// The real stdout.
    pub(crate) fn stdout(&self) -> Option<File> {
        Some(self.0.as_ref()?.try_clone().ok()?.into())
    }
}

impl Drop for Redirect {
    fn drop(&mut self) {
        flush();
        self.0.iter().for_each(|saved| redirect(1, saved));
    }
}
