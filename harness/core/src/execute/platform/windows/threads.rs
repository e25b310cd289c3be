//! Finds the threads that cases leave running.

use std::ffi::c_void;
use std::os::windows::io::{AsRawHandle, OwnedHandle};
use std::{iter, mem, ptr};

use windows_sys::Wdk::System::Threading::{NtQueryInformationThread, ThreadQuerySetWin32StartAddress};
use windows_sys::Win32::Foundation::{HANDLE, NTSTATUS};
use windows_sys::Win32::System::LibraryLoader::{
    GET_MODULE_HANDLE_EX_FLAG_FROM_ADDRESS, GET_MODULE_HANDLE_EX_FLAG_UNCHANGED_REFCOUNT, GetModuleHandleExW,
};
use windows_sys::Win32::System::Threading::{
    GetCurrentProcess, GetThreadId, THREAD_QUERY_INFORMATION, THREAD_SYNCHRONIZE,
};

use super::handle::{ends_within, ntdll, ntdll_function, own};
use crate::protocol::worker::ThreadId;

/// `NtGetNextThread`: a process, the thread before, the access wanted, two sets of flags, and the answer.
type NextThread = unsafe extern "system" fn(HANDLE, HANDLE, u32, u32, u32, *mut HANDLE) -> NTSTATUS;

pub(crate) struct ThreadList {
    /// The documented way lists every thread of the system, which takes longer than most cases.
    next: Option<NextThread>,
    /// Those that were there before any case. While we hold their handles, no other thread gets their ids.
    original: Vec<(ThreadId, OwnedHandle)>,
    /// The others, when last listed, in order of their numbers.
    added: Vec<ThreadId>,
}

impl ThreadList {
    pub(crate) fn new() -> ThreadList {
        // SAFETY: the function has this signature.
        let next = ntdll_function(c"NtGetNextThread")
            .map(|next| unsafe { mem::transmute::<unsafe extern "system" fn() -> isize, NextThread>(next) });
        ThreadList { next, original: next.map(all).unwrap_or_default(), added: Vec::new() }
    }

    /// The threads that have started since this list was made and still run, if they are not those of last time.
    pub(crate) fn changed(&mut self) -> Option<&[ThreadId]> {
        let others =
            all(self.next?).into_iter().filter(|(id, _)| self.original.iter().all(|(other, _)| other != id));
        let left = others.filter(|(_, thread)| !ends_within(thread, 0) && !is_the_systems(thread));
        let mut now: Vec<ThreadId> = left.map(|(id, _)| id).collect();
        now.sort_unstable();
        (now != self.added).then(|| {
            self.added = now;
            &*self.added
        })
    }
}

fn all(next: NextThread) -> Vec<(ThreadId, OwnedHandle)> {
    let after = |before: HANDLE| {
        let (access, mut thread) = (THREAD_QUERY_INFORMATION | THREAD_SYNCHRONIZE, ptr::null_mut());
        // SAFETY: `before` is null or open. If the call succeeds, it has put a new handle in `thread`.
        unsafe {
            if next(GetCurrentProcess(), before, access, 0, 0, &mut thread) < 0 {
                return None;
            }
            Some((GetThreadId(thread), own(thread).ok()?))
        }
    };
    iter::successors(after(ptr::null_mut()), |(_, before)| after(before.as_raw_handle())).collect()
}

/// Windows starts and ends the threads of its own pool as it likes.
fn is_the_systems(thread: &OwnedHandle) -> bool {
    let (mut start, mut module): (*const c_void, _) = (ptr::null(), ptr::null_mut());
    let (class, size) = (ThreadQuerySetWin32StartAddress, size_of_val(&start) as u32);
    let flags = GET_MODULE_HANDLE_EX_FLAG_FROM_ADDRESS | GET_MODULE_HANDLE_EX_FLAG_UNCHANGED_REFCOUNT;
    // SAFETY: `start` and `module` have room for the answers. With these flags, the address is not read.
    unsafe {
        NtQueryInformationThread(
            thread.as_raw_handle(),
            class,
            (&raw mut start).cast(),
            size,
            ptr::null_mut(),
        ) >= 0
            && GetModuleHandleExW(flags, start.cast(), &mut module) != 0
            && module == ntdll()
    }
}
