//! Changes the environment while threads that cases left may be reading it.
//!
//! `setenv` and `unsetenv` may free or shift the list under such a reader. So nothing here edits or frees
//! a list: `environ` is pointed at a new one, in one store, and a reader finds either list whole.

use std::ffi::{CStr, CString, c_char};
use std::os::unix::ffi::OsStrExt;
use std::sync::atomic::{AtomicPtr, Ordering};
use std::{env, ptr};

use crate::support::sync::forever;

type Entry = AtomicPtr<c_char>;

#[cfg(not(target_vendor = "apple"))]
fn list() -> &'static AtomicPtr<Entry> {
    // SAFETY: POSIX makes `environ` a pointer to pointers, and `AtomicPtr` has the layout of a pointer.
    unsafe extern "C" {
        safe static environ: AtomicPtr<Entry>;
    }
    &environ
}

/// Apple's systems let only a program name `environ`, and no shared library.
#[cfg(target_vendor = "apple")]
fn list() -> &'static AtomicPtr<Entry> {
    // SAFETY: this is the address of `environ`, a pointer to pointers that lasts as long as the process.
    unsafe { AtomicPtr::from_ptr(libc::_NSGetEnviron().cast()) }
}

/// The variables as they once were.
pub(super) struct Environment {
    /// Our own copies, which no library frees, and then null.
    entries: Vec<Entry>,
    /// The list that `environ` was made to point at. `setenv` and `unsetenv` edit it in place.
    live: &'static [Entry],
}

impl Environment {
    pub(super) fn save() -> Environment {
        let entries = copy_without(None);
        Environment { live: install(&entries), entries }
    }

    pub(super) fn restore(&mut self) {
        // Any change shows in the addresses, which are far quicker to compare than the text.
        // A thread that a case left may be in `setenv` now, so each address is read atomically.
        let mut same = list().load(Ordering::Acquire).cast_const() == self.live.as_ptr();
        let (live, saved, mut place) = (self.live, &self.entries[..], 0);
        // In a debug build, an iterator would take longer than an empty case.
        while same && place < saved.len() {
            same = live[place].load(Ordering::Relaxed) == saved[place].load(Ordering::Relaxed);
            place += 1;
        }
        if !same {
            self.live = install(&self.entries);
        }
    }
}

pub(super) fn remove(name: &str) {
    install(&copy_without(Some(name)));
}

fn copy_without(omitted: Option<&str>) -> Vec<Entry> {
    let kept = env::vars_os().filter(|(name, _)| omitted.is_none_or(|omitted| name != omitted));
    let texts = kept
        .filter_map(|(name, value)| CString::new([name.as_bytes(), b"=", value.as_bytes()].concat()).ok());
    let texts: &[CString] = forever(texts.collect::<Vec<_>>());
    let addresses = texts.iter().map(|text| CStr::as_ptr(text).cast_mut());
    addresses.chain([ptr::null_mut()]).map(Entry::new).collect()
}

/// POSIX lets a program point `environ` at a list of its own, which must end with null and stay alive.
fn install(entries: &[Entry]) -> &'static [Entry] {
    let copy: Vec<Entry> = entries.iter().map(|entry| Entry::new(entry.load(Ordering::Relaxed))).collect();
    let live: &[Entry] = forever(copy);
    list().store(live.as_ptr().cast_mut(), Ordering::Release);
    live
}
