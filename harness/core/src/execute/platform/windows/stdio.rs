//! This process's standard input, output and error. Each is a handle to Rust, and a descriptor to C.

use std::ffi::{c_int, c_uint};
use std::fs::File;
use std::io::{self, Write};
use std::os::windows::io::{AsHandle, BorrowedHandle, IntoRawHandle, OwnedHandle};
use std::ptr;

use windows_sys::Win32::Foundation::HANDLE;
use windows_sys::Win32::System::Console::{
    GetStdHandle, STD_ERROR_HANDLE, STD_HANDLE, STD_INPUT_HANDLE, STD_OUTPUT_HANDLE, SetStdHandle,
};

// SAFETY: this is the signature that C's library gives it. Its `stdout` and `stderr` stand for calls of it.
unsafe extern "C" {
    fn __acrt_iob_func(descriptor: c_uint) -> *mut libc::FILE;
}

/// Its number is C's descriptor.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Stream {
    Input,
    Output,
    Error,
}

impl Stream {
    pub(super) const ALL: [Stream; 3] = [Stream::Input, Stream::Output, Stream::Error];

    fn name(self) -> STD_HANDLE {
        [STD_INPUT_HANDLE, STD_OUTPUT_HANDLE, STD_ERROR_HANDLE][self as usize]
    }
}

pub(super) fn handle(stream: Stream) -> HANDLE {
    // SAFETY: the call touches no memory.
    unsafe { GetStdHandle(stream.name()) }
}

/// Makes `stream` another name for `file`.
fn redirect(stream: Stream, file: BorrowedHandle<'_>) {
    let Ok(copy) = file.try_clone_to_owned().map(OwnedHandle::into_raw_handle) else { return };
    // C's library closes the old handle, which a parent may have given us for two streams.
    let is_shared = Stream::ALL.iter().any(|other| *other != stream && handle(*other) == handle(stream));
    // SAFETY: no Rust value owns `copy` or a standard handle. The stream names `copy` before the old handle is
    // closed, and its last handle before `copy` is. Only a print that another thread has begun can miss them, and
    // that fails or goes astray without touching memory.
    unsafe {
        SetStdHandle(stream.name(), copy);
        let descriptor = if is_shared || copy.is_null() {
            -1
        } else {
            libc::open_osfhandle(copy.addr() as isize, libc::O_TEXT)
        };
        if descriptor > Stream::Error as c_int && libc::dup2(descriptor, stream as c_int) >= 0 {
            SetStdHandle(
                stream.name(),
                ptr::without_provenance_mut(libc::get_osfhandle(stream as c_int) as usize),
            );
            libc::close(descriptor);
        }
    }
}

/// From now on, reading stdin gives end-of-file, in any language.
pub(crate) fn empty_stdin() {
    if let Ok(null) = File::open(r"\\.\NUL") {
        redirect(Stream::Input, null.as_handle());
    }
}

/// Writes out what Rust and C have buffered for stdout and stderr.
pub(crate) fn flush() {
    let _ = io::stdout().flush();
    for stream in [Stream::Output, Stream::Error] {
        // SAFETY: C's library never frees its standard streams, and `fflush` locks them against other threads.
        unsafe { libc::fflush(__acrt_iob_func(stream as c_uint)) };
    }
}

/// While it lives, what this process prints to stdout goes to stderr.
pub(crate) struct Redirect(Option<OwnedHandle>);

impl Redirect {
    pub(crate) fn stdout_to_stderr() -> Redirect {
        flush();
        let saved = io::stdout().as_handle().try_clone_to_owned().ok();
        saved.iter().for_each(|_| redirect(Stream::Output, io::stderr().as_handle()));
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
        self.0.iter().for_each(|saved| redirect(Stream::Output, saved.as_handle()));
    }
}
