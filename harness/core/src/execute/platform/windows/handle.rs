//! Turns the handles, statuses and texts of the system's calls into Rust's.

use std::ffi::{CStr, OsStr};
use std::io;
use std::os::windows::ffi::OsStrExt;
use std::os::windows::io::{AsRawHandle, FromRawHandle, OwnedHandle};

use windows_sys::Win32::Foundation::{FARPROC, HANDLE, HMODULE, INVALID_HANDLE_VALUE, WAIT_OBJECT_0};
use windows_sys::Win32::System::LibraryLoader::{GetModuleHandleW, GetProcAddress};
use windows_sys::Win32::System::Threading::{OpenProcess, WaitForSingleObject};
use windows_sys::core::BOOL;

/// # Safety
///
/// `handle` is what a call has just returned: a new handle that nothing else owns, or the sign of its failure.
pub(super) unsafe fn own(handle: HANDLE) -> io::Result<OwnedHandle> {
    if handle.is_null() || handle == INVALID_HANDLE_VALUE {
        return Err(io::Error::last_os_error());
    }
    // SAFETY: the caller promises it.
    Ok(unsafe { OwnedHandle::from_raw_handle(handle) })
}

pub(super) fn check(succeeded: BOOL) -> io::Result<()> {
    if succeeded == 0 { Err(io::Error::last_os_error()) } else { Ok(()) }
}

/// With the zero that ends it.
pub(super) fn wide(text: impl AsRef<OsStr>) -> Vec<u16> {
    text.as_ref().encode_wide().chain([0]).collect()
}

pub(super) fn open_process(id: u32, access: u32) -> io::Result<OwnedHandle> {
    // SAFETY: the call touches no memory, and returns a new handle.
    unsafe { own(OpenProcess(access, 0, id)) }
}

/// Whether a process or thread ends within so many milliseconds.
pub(super) fn ends_within(handle: &impl AsRawHandle, milliseconds: u32) -> bool {
    // SAFETY: the handle is borrowed, and so stays open during the wait.
    unsafe { WaitForSingleObject(handle.as_raw_handle(), milliseconds) == WAIT_OBJECT_0 }
}

/// Every process has this library, from its start to its end.
pub(super) fn ntdll() -> HMODULE {
    // SAFETY: the name ends with a zero.
    unsafe { GetModuleHandleW(windows_sys::w!("ntdll.dll")) }
}

pub(super) fn is_wine() -> bool {
    ntdll_function(c"wine_get_version").is_some()
}

/// For a function that not every system has.
pub(super) fn ntdll_function(name: &CStr) -> FARPROC {
    // SAFETY: the library is loaded, and the name ends with a zero.
    unsafe { GetProcAddress(ntdll(), name.as_ptr().cast()) }
}
