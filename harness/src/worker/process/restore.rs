//! Undoes what a case did to its process, so that the next finds it as the first did.

use std::collections::HashMap;
use std::env;
use std::ffi::{OsString, c_char};
use std::io;
use std::os::fd::{AsFd, OwnedFd};
use std::path::PathBuf;

use super::system;

// SAFETY: POSIX gives `environ` this type.
unsafe extern "C" {
    static mut environ: *const *const c_char;
}

const WORD: usize = size_of::<*const c_char>();

pub(super) struct Original {
    variables: HashMap<OsString, OsString>,
    /// The addresses in `environ`. Any change shows in these, which are far quicker to compare.
    entries: Vec<*const c_char>,
    dir: Option<PathBuf>,
    standard: [OwnedFd; 3],
}

impl Original {
    pub(super) fn note() -> io::Result<Original> {
        let (input, output, error) = (io::stdin(), io::stdout(), io::stderr());
        let [input, output, error] =
            [input.as_fd(), output.as_fd(), error.as_fd()].map(|file| file.try_clone_to_owned());
        let (variables, dir) = (env::vars_os().collect(), env::current_dir().ok());
        Ok(Original { variables, entries: entries(), dir, standard: [input?, output?, error?] })
    }

    pub(super) fn restore(&mut self) {
        system::point(0, &self.standard[0]);
        system::point(1, &self.standard[1]);
        system::point(2, &self.standard[2]);
        if let Some(dir) = &self.dir {
            let _ = env::set_current_dir(dir);
        }
        if self.environment_changed() {
            let now: HashMap<OsString, OsString> = env::vars_os().collect();
            // SAFETY: the case's thread has ended, and ours read the environment only through `std`, which locks it.
            unsafe {
                now.keys()
                    .filter(|name| !self.variables.contains_key(*name))
                    .for_each(|name| env::remove_var(name));
                let changed = self.variables.iter().filter(|(name, value)| now.get(*name) != Some(value));
                changed.for_each(|(name, value)| env::set_var(name, value));
            }
            self.entries = entries();
        }
    }

    fn environment_changed(&self) -> bool {
        // SAFETY: `environ` is null or ends with a null entry, as `entries` does, so the loop stops at or before its end.
        unsafe {
            let (mut now, mut before) = (environ as usize, self.entries.as_ptr() as usize);
            // Plain arithmetic, since a debug build checks each call of a pointer's methods.
            while now != 0 && *(now as *const usize) == *(before as *const usize) {
                if *(before as *const usize) == 0 {
                    return false;
                }
                (now, before) = (now + WORD, before + WORD);
            }
            true
        }
    }
}

/// With the closing null.
fn entries() -> Vec<*const c_char> {
    // SAFETY: `environ` is null or ends with a null entry, and no case is running that could change it.
    let listed =
        (0..).map(|place| unsafe { if environ.is_null() { std::ptr::null() } else { *environ.add(place) } });
    listed.take_while(|entry| !entry.is_null()).chain([std::ptr::null()]).collect()
}
