//! A pipe whose reader can wait for it and for other things at once, which an anonymous pipe does not allow.

use std::cell::{Cell, UnsafeCell};
use std::fs::File;
use std::os::windows::io::{AsRawHandle, OwnedHandle};
use std::sync::atomic::{AtomicU64, Ordering};
use std::{io, process, ptr};

use windows_sys::Win32::Foundation::{ERROR_IO_PENDING, GetLastError, HANDLE};
use windows_sys::Win32::Storage::FileSystem::{
    FILE_FLAG_FIRST_PIPE_INSTANCE, FILE_FLAG_OVERLAPPED, PIPE_ACCESS_INBOUND, ReadFile,
};
use windows_sys::Win32::System::IO::{CancelIoEx, GetOverlappedResult, OVERLAPPED};
use windows_sys::Win32::System::Pipes::{CreateNamedPipeW, PIPE_REJECT_REMOTE_CLIENTS, PeekNamedPipe};
use windows_sys::Win32::System::Threading::CreateEventW;

use super::handle::{ends_within, own, wide};

const CAPACITY: u32 = 64 << 10;

pub(super) struct Reader {
    pipe: OwnedHandle,
    /// A read of no bytes, which ends when some have come. The system writes to it until then.
    watch: Box<UnsafeCell<OVERLAPPED>>,
    is_watching: Cell<bool>,
    watch_ended: OwnedHandle,
    read_ended: OwnedHandle,
}

/// Both ends. No other process can take the name first, or connect later.
pub(super) fn open(key: &str) -> io::Result<(Reader, File)> {
    static OPENED: AtomicU64 = AtomicU64::new(0);
    let name =
        format!(r"\\.\pipe\crosscheck-{key}-{}-{}", process::id(), OPENED.fetch_add(1, Ordering::Relaxed));
    let mode = PIPE_ACCESS_INBOUND | FILE_FLAG_OVERLAPPED | FILE_FLAG_FIRST_PIPE_INSTANCE;
    // SAFETY: the name ends with a zero, the last pointer may be null, and the call returns a new handle.
    let pipe = unsafe {
        own(CreateNamedPipeW(
            wide(&name).as_ptr(),
            mode,
            PIPE_REJECT_REMOTE_CLIENTS,
            1,
            CAPACITY,
            CAPACITY,
            0,
            ptr::null(),
        ))
    }?;
    let writer = File::options().write(true).open(name)?;
    // SAFETY: both pointers may be null, and the call returns a new handle.
    let event = || unsafe { own(CreateEventW(ptr::null(), 1, 0, ptr::null())) };
    let (watch, is_watching) = (Box::default(), Cell::new(false));
    Ok((Reader { pipe, watch, is_watching, watch_ended: event()?, read_ended: event()? }, writer))
}

impl Reader {
    pub(super) fn has_bytes(&self) -> bool {
        let (none, mut count) = (ptr::null_mut(), 0);
        // SAFETY: `count` has room for the answer, and the other pointers may be null.
        unsafe { PeekNamedPipe(self.pipe.as_raw_handle(), ptr::null_mut(), 0, none, &mut count, none) };
        count > 0
    }

    /// An event that is set once there may be bytes.
    pub(super) fn watch(&self) -> HANDLE {
        let event = self.watch_ended.as_raw_handle();
        if !self.is_watching.get() || ends_within(&self.watch_ended, 0) {
            // SAFETY: no read is using `watch`, whose box stays in place until `drop` has waited for this one.
            // A read of no bytes does not use its buffer.
            self.is_watching.set(unsafe {
                self.watch.get().write(OVERLAPPED { hEvent: event, ..OVERLAPPED::default() });
                ReadFile(self.pipe.as_raw_handle(), ptr::dangling_mut(), 0, ptr::null_mut(), self.watch.get())
                    == 0
                    && GetLastError() == ERROR_IO_PENDING
            });
        }
        event
    }

    /// Reads once, and returns how many bytes came. It blocks unless there are some.
    pub(super) fn read(&mut self, buffer: &mut [u8]) -> usize {
        let (pipe, length, mut count) =
            (self.pipe.as_raw_handle(), buffer.len().min(CAPACITY as usize) as u32, 0);
        let mut read = OVERLAPPED { hEvent: self.read_ended.as_raw_handle(), ..OVERLAPPED::default() };
        // SAFETY: `buffer` has room for `length` bytes. A read that has started is waited for, so the system is
        // done with `buffer` and `read` before they go.
        unsafe {
            if ReadFile(pipe, buffer.as_mut_ptr(), length, ptr::null_mut(), &raw mut read) != 0
                || GetLastError() == ERROR_IO_PENDING
            {
                GetOverlappedResult(pipe, &raw const read, &mut count, 1);
            }
        }
        count as usize
    }
}

impl Drop for Reader {
    fn drop(&mut self) {
        if self.is_watching.get() {
            // SAFETY: `watch` is that of a read on this pipe, and is freed only after the wait for its end.
            unsafe {
                CancelIoEx(self.pipe.as_raw_handle(), self.watch.get());
                GetOverlappedResult(self.pipe.as_raw_handle(), self.watch.get(), &mut 0, 1);
            }
        }
    }
}
