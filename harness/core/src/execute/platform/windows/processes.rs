//! What the system says of this process and of others.

use std::ffi::OsString;
use std::os::windows::ffi::OsStringExt;
use std::os::windows::io::AsRawHandle;
use std::path::PathBuf;
use std::{env, io, ptr};

use windows_sys::Wdk::System::Threading::{NtQueryInformationProcess, ProcessBasicInformation};
use windows_sys::Win32::Foundation::FILETIME;
use windows_sys::Win32::System::Diagnostics::Debug::IsDebuggerPresent;
use windows_sys::Win32::System::ProcessStatus::{K32GetProcessMemoryInfo, PROCESS_MEMORY_COUNTERS};
use windows_sys::Win32::System::Threading::{
    GetCurrentProcess, GetProcessTimes, PROCESS_BASIC_INFORMATION, PROCESS_QUERY_LIMITED_INFORMATION,
    PROCESS_SYNCHRONIZE, QueryFullProcessImageNameW,
};

use super::handle::{check, ends_within, is_wine, open_process};
use crate::execute::platform::types::{CargoCall, Process};

/// The longest path, in units of UTF-16.
const LONGEST_PATH: u32 = 1 << 15;

pub(crate) fn process(id: u32) -> Option<Process> {
    let process = open_process(id, PROCESS_QUERY_LIMITED_INFORMATION | PROCESS_SYNCHRONIZE).ok();
    let process = process.filter(|process| !ends_within(process, 0))?;
    let (handle, mut basic) = (process.as_raw_handle(), PROCESS_BASIC_INFORMATION::default());
    let [mut started, mut ended, mut kernel, mut user] = [FILETIME::default(); 4];
    let (mut path, mut length) = (vec![0; LONGEST_PATH as usize], LONGEST_PATH);
    let size = size_of_val(&basic) as u32;
    // SAFETY: each pointer leads to a value of the type that the call fills in, and each size is that value's.
    let has_path = unsafe {
        if NtQueryInformationProcess(
            handle,
            ProcessBasicInformation,
            (&raw mut basic).cast(),
            size,
            ptr::null_mut(),
        ) < 0
        {
            return None;
        }
        check(GetProcessTimes(handle, &mut started, &mut ended, &mut kernel, &mut user)).ok()?;
        QueryFullProcessImageNameW(handle, 0, path.as_mut_ptr(), &mut length) != 0
    };
    let program = has_path.then(|| PathBuf::from(OsString::from_wide(&path[..length as usize])));
    let name = program.as_ref().and_then(|program| program.file_stem()).unwrap_or_default();
    Some(Process {
        id,
        parent: basic.InheritedFromUniqueProcessId as u32,
        started: u64::from(started.dwHighDateTime) << 32 | u64::from(started.dwLowDateTime),
        name: name.to_string_lossy().to_lowercase(),
        program,
    })
}

pub(crate) fn parent_id() -> Option<u32> {
    let own = process(std::process::id())?;
    process(own.parent).filter(|parent| parent.started <= own.started).map(|parent| parent.id)
}

/// No documented call gives the folder or the arguments of another process.
pub(crate) fn cargo_call(_id: u32) -> CargoCall {
    CargoCall::default()
}

pub(crate) fn is_debugged() -> bool {
    // SAFETY: the call touches no memory.
    unsafe { IsDebuggerPresent() != 0 }
}

pub(crate) fn is_emulated() -> bool {
    false
}

/// Whether cargo runs on another system, which hosts this one and all its processes: here, through Wine.
pub(crate) fn is_guest() -> bool {
    // Wine shows the host's paths, such as this one, as they are.
    let has_foreign_cargo =
        env::var_os("CARGO").is_some_and(|cargo| cargo.as_encoded_bytes().starts_with(b"/"));
    has_foreign_cargo && is_wine()
}

/// Windows does not let a rebuild replace a program that is running.
pub(crate) fn own_binary() -> io::Result<PathBuf> {
    env::current_exe()
}

/// The memory that this process has claimed.
pub(crate) fn claimed_bytes() -> usize {
    let mut counters = PROCESS_MEMORY_COUNTERS::default();
    // SAFETY: the pointer and size are those of `counters`.
    unsafe {
        K32GetProcessMemoryInfo(
            GetCurrentProcess(),
            &mut counters,
            size_of::<PROCESS_MEMORY_COUNTERS>() as u32,
        )
    };
    counters.PagefileUsage
}
