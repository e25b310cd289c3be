//! Undoes what a case did to its process, so that the next finds it as the first did.

use std::collections::HashMap;
use std::env;
use std::ffi::{OsString, c_char};
use std::fs::File;
use std::os::fd::{AsFd, OwnedFd};
use std::{io, ptr};

use super::system;

// SAFETY: POSIX gives `environ` this type.
unsafe extern "C" {
    static mut environ: *const *const c_char;
}

pub(super) struct Original {
    variables: HashMap<OsString, OsString>,
    entries: Entries,
    dir: Option<File>,
    standard: [OwnedFd; 3],
}

impl Original {
    pub(super) fn note() -> io::Result<Original> {
        let (input, output, error) = (io::stdin(), io::stdout(), io::stderr());
        let [input, output, error] =
            [input.as_fd(), output.as_fd(), error.as_fd()].map(|file| file.try_clone_to_owned());
        let (variables, dir) = (env::vars_os().collect(), File::open(".").ok());
        Ok(Original { variables, entries: Entries::note(), dir, standard: [input?, output?, error?] })
    }

    pub(super) fn restore(&mut self) {
        system::point(0, &self.standard[0]);
        system::point(1, &self.standard[1]);
        system::point(2, &self.standard[2]);
        if let Some(dir) = &self.dir {
            system::enter(dir);
        }
        if self.entries.changed() {
            let now: HashMap<OsString, OsString> = env::vars_os().collect();
            // SAFETY: the case's thread has ended, and ours read the environment only through `std`, which locks it.
            unsafe {
                now.keys()
                    .filter(|name| !self.variables.contains_key(*name))
                    .for_each(|name| env::remove_var(name));
                let changed = self.variables.iter().filter(|(name, value)| now.get(*name) != Some(value));
                changed.for_each(|(name, value)| env::set_var(name, value));
            }
            self.entries = Entries::note();
        }
    }
}

/// The addresses in `environ`. Any change shows in these, which are far quicker to compare than the text.
struct Entries {
    /// The list that `environ` was made to point at. It is ours, so no library can free or shorten it.
    live: *const *const c_char,
    noted: Vec<*const c_char>,
}

impl Entries {
    fn note() -> Entries {
        // SAFETY: `environ` is null or ends with a null entry, and no case is running that could change it.
        // POSIX lets a program point it at another such list, and ours lasts for ever.
        unsafe {
            let listed = (0..).map(|place| if environ.is_null() { ptr::null() } else { *environ.add(place) });
            let noted: Vec<_> = listed.take_while(|entry| !entry.is_null()).chain([ptr::null()]).collect();
            let live = noted.clone().leak().as_mut_ptr().cast_const();
            environ = live;
            Entries { live, noted }
        }
    }

    fn changed(&self) -> bool {
        // SAFETY: both lists are alive, and of one length.
        unsafe {
            environ != self.live
                || libc::memcmp(self.live.cast(), self.noted.as_ptr().cast(), size_of_val(&*self.noted)) != 0
        }
    }
}
