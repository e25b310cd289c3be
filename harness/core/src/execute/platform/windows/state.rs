//! Undoes what a case did to its process, so that the next finds it as the first did.
//!
//! Threads that cases left may be running. Windows locks its variables and the current folder, so those are
//! restored. It cannot replace a standard handle or C's copy of a variable in one step, so a worker in which one
//! of those has changed is given up.

use std::collections::BTreeMap;
use std::ffi::{OsStr, OsString};
use std::os::windows::io::{AsRawHandle, BorrowedHandle, OwnedHandle};
use std::path::PathBuf;
use std::{env, io, slice};

use windows_sys::Win32::Foundation::CompareObjectHandles;
use windows_sys::Win32::System::Environment::{FreeEnvironmentStringsW, GetEnvironmentStringsW};

use super::handle::wide;
use super::stdio::{self, Stream};
use crate::execute::platform::types::Found;

// SAFETY: this is the signature that C's library gives it.
unsafe extern "C" {
    fn _wgetenv(name: *const u16) -> *const u16;
}

/// The state in which each case should find the process.
pub(crate) struct Baseline {
    /// The variables as the system keeps them, which is quick to compare.
    block: Vec<u16>,
    /// Each value, and where C's library has its copy of that.
    variables: BTreeMap<OsString, (OsString, usize)>,
    dir: Option<PathBuf>,
    standard: [Option<OwnedHandle>; 3],
}

/// The part of the state that a `once` fixture may set up for all later cases: here, none.
pub(crate) struct Inheritance;

impl Inheritance {
    pub(crate) fn read() -> Inheritance {
        Inheritance
    }
}

impl Baseline {
    pub(crate) fn save() -> io::Result<Baseline> {
        let with_copy = |(name, value): (OsString, OsString)| (name.clone(), (value, copy_in_c(&name)));
        Ok(Baseline {
            block: with_block(<[u16]>::to_vec),
            variables: variables().map(with_copy).collect(),
            dir: env::current_dir().ok(),
            standard: Stream::ALL.map(|stream| {
                // SAFETY: no case has run yet, so a standard handle is open or null, which may both be borrowed.
                unsafe { BorrowedHandle::borrow_raw(stdio::handle(stream)) }.try_clone_to_owned().ok()
            }),
        })
    }

    /// Restores the folder and the variables, and returns whether the process is now as it was.
    pub(crate) fn restore(&mut self) -> bool {
        let moved = self.dir.as_ref().filter(|dir| env::current_dir().ok().as_ref() != Some(dir));
        let has_dir = moved.is_none_or(|dir| env::set_current_dir(dir).is_ok());
        let has_variables = with_block(|block| block == self.block) || self.restore_variables();
        let has_streams = Stream::ALL.into_iter().zip(&self.standard).all(|(stream, saved)| {
            let saved = saved.as_ref().map(AsRawHandle::as_raw_handle).filter(|saved| !saved.is_null());
            // SAFETY: the call touches no memory, and finds a handle that a case has closed to be different.
            saved.is_none_or(|saved| unsafe { CompareObjectHandles(stdio::handle(stream), saved) } != 0)
        });
        has_dir && has_variables && has_streams
    }

    fn restore_variables(&mut self) -> bool {
        let now: BTreeMap<OsString, OsString> = variables().collect();
        let mut complete = true;
        for name in now.keys().filter(|name| !self.variables.contains_key(*name)) {
            complete &= copy_in_c(name) == 0;
            // SAFETY: Windows locks its environment, so this is sound beside any other thread.
            unsafe { env::remove_var(name) };
        }
        for (name, (value, copy)) in
            self.variables.iter().filter(|(name, (value, _))| now.get(*name) != Some(value))
        {
            complete &= copy_in_c(name) == *copy;
            // SAFETY: as above.
            unsafe { env::set_var(name, value) };
        }
        self.block = with_block(<[u16]>::to_vec);
        complete
    }

    /// Windows has no limits or signal handlers to compare.
    pub(crate) fn audit(&self) -> Found {
        Found::Unchanged
    }

    pub(crate) fn adopt_changes(&mut self, _before: &Inheritance) {}
}

/// Without those such as `=C:`, in which the system keeps each drive's current folder.
fn variables() -> impl Iterator<Item = (OsString, OsString)> {
    env::vars_os().filter(|(name, _)| !name.as_encoded_bytes().starts_with(b"="))
}

/// The address of a variable's value in C's library, or 0. `putenv` changes it, and Rust's `set_var` does not.
fn copy_in_c(name: &OsStr) -> usize {
    // SAFETY: the name ends with a zero. The library locks its list, and the value is not read.
    unsafe { _wgetenv(wide(name).as_ptr()) }.addr()
}

fn with_block<T>(look: impl FnOnce(&[u16]) -> T) -> T {
    // SAFETY: the call returns null or a copy of our own: texts that end with a zero, and then an empty one.
    unsafe {
        let block = GetEnvironmentStringsW();
        if block.is_null() {
            return look(&[]);
        }
        let mut length = 0;
        while *block.add(length) != 0 {
            length += libc::wcslen(block.add(length)) + 1;
        }
        let result = look(slice::from_raw_parts(block, length));
        FreeEnvironmentStringsW(block);
        result
    }
}
