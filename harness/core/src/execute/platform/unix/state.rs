//! Undoes what a case did to its process, so that the next finds it as the first did.
//!
//! Threads that cases left may be running. So each change here is one system call, or one atomic store, and frees
//! nothing: such a thread sees the old state or the new.

use std::ffi::c_int;
use std::fs::File;
use std::os::fd::{AsFd, AsRawFd, OwnedFd};
use std::{array, io, mem, ptr};

use super::environment::Environment;
use super::stdio;
use crate::execute::platform::types::Found;

/// No system has more. A number that this one lacks is refused, and so never differs.
const SIGNALS: usize = 65;
const LIMITS: usize = 16;

/// The state in which each case should find the process.
pub(crate) struct Baseline {
    environment: Environment,
    dir: Option<File>,
    standard: [OwnedFd; 3],
    /// The flags of stdout, which a case may make non-blocking.
    flags: c_int,
    inheritance: Inheritance,
}

/// The part of the state that a `once` fixture may set up for all later cases.
pub(crate) struct Inheritance {
    umask: libc::mode_t,
    actions: [libc::sigaction; SIGNALS],
    limits: [libc::rlimit; LIMITS],
    /// The effective user and group.
    owner: (libc::uid_t, libc::gid_t),
}

impl Baseline {
    pub(crate) fn save() -> io::Result<Baseline> {
        let (input, output, error) = (io::stdin(), io::stdout(), io::stderr());
        let [input, output, error] =
            [input.as_fd(), output.as_fd(), error.as_fd()].map(|file| file.try_clone_to_owned());
        Ok(Baseline {
            environment: Environment::save(),
            dir: File::open(".").ok(),
            standard: [input?, output?, error?],
            flags: stdout_flags(),
            inheritance: Inheritance::read(),
        })
    }

    /// Restores what takes one system call each: the standard streams, folder, umask and variables.
    /// Returns whether it could.
    pub(crate) fn restore(&mut self) -> bool {
        stdio::redirect(0, &self.standard[0]);
        stdio::redirect(1, &self.standard[1]);
        stdio::redirect(2, &self.standard[2]);
        if let Some(dir) = &self.dir {
            // SAFETY: `fchdir` touches no memory, and refuses a descriptor that a case has closed.
            unsafe { libc::fchdir(dir.as_raw_fd()) };
        }
        set_umask(self.inheritance.umask);
        self.environment.restore();
        true
    }

    /// Compares the rest, in some ninety system calls, and restores what it can.
    pub(crate) fn audit(&self) -> Found {
        let (wanted, mut found) = (&self.inheritance, Found::Unchanged);
        for (number, wanted) in wanted.limits.iter().enumerate() {
            found = found.max(restore_limit(number, wanted));
        }
        for (number, wanted) in wanted.actions.iter().enumerate() {
            found = found.max(restore_action(number as c_int, wanted));
        }
        // SAFETY: `alarm` touches no memory.
        let had_alarm = unsafe { libc::alarm(0) } != 0;
        if had_alarm || stdout_flags() != self.flags {
            // SAFETY: this command of `fcntl` takes a number, and touches no memory.
            unsafe { libc::fcntl(1, libc::F_SETFL, self.flags) };
            found = found.max(Found::Restored);
        }
        if owner() == wanted.owner { found } else { Found::Unrestorable }
    }

    /// Takes over whatever has changed since `before`.
    pub(crate) fn adopt_changes(&mut self, before: &Inheritance) {
        let (ours, now) = (&mut self.inheritance, Inheritance::read());
        if now.umask != before.umask {
            ours.umask = now.umask;
        }
        if now.owner != before.owner {
            ours.owner = now.owner;
        }
        for number in
            (0..SIGNALS).filter(|&at| now.actions[at].sa_sigaction != before.actions[at].sa_sigaction)
        {
            ours.actions[number] = now.actions[number];
        }
        for number in (0..LIMITS).filter(|&at| !is_same(&now.limits[at], &before.limits[at])) {
            ours.limits[number] = now.limits[number];
        }
    }
}

impl Inheritance {
    pub(crate) fn read() -> Inheritance {
        // The mask can be read only by setting it. A file that another thread makes just then is private.
        let umask = set_umask(0o077);
        set_umask(umask);
        let actions = array::from_fn(|number| action(number as c_int));
        Inheritance { umask, actions, limits: array::from_fn(limit), owner: owner() }
    }
}

fn restore_limit(number: usize, wanted: &libc::rlimit) -> Found {
    let now = limit(number);
    if is_same(&now, wanted) {
        return Found::Unchanged;
    }
    // Code that raises a limit often does so once for the process, and would not do it again.
    // SAFETY: `setrlimit` only reads the value.
    let restored = now.rlim_cur <= wanted.rlim_cur && unsafe { libc::setrlimit(number as _, wanted) } == 0;
    if restored { Found::Restored } else { Found::Unrestorable }
}

fn restore_action(signal: c_int, wanted: &libc::sigaction) -> Found {
    match action(signal).sa_sigaction {
        now if now == wanted.sa_sigaction => Found::Unchanged,
        libc::SIG_DFL | libc::SIG_IGN => {
            // SAFETY: `sigaction` only reads the action. Its handler was installed before the first case or by
            // a `once` fixture, which both outlast every case, so it is as fit to run on any thread as it was.
            unsafe { libc::sigaction(signal, wanted, ptr::null_mut()) };
            Found::Restored
        }
        // Async runtimes install this one to wait for children. It takes no effect away from the signal.
        _ if signal == libc::SIGCHLD => Found::Unchanged,
        // A library installs its handler once, and would go on relying on one that we had removed.
        _ => Found::Unrestorable,
    }
}

fn action(signal: c_int) -> libc::sigaction {
    // SAFETY: all zeros is a valid `sigaction`, and with no new action the call only fills in the old.
    unsafe {
        let mut action = mem::zeroed();
        if signal > 0 {
            libc::sigaction(signal, ptr::null(), &mut action);
        }
        action
    }
}

fn limit(number: usize) -> libc::rlimit {
    let mut limit = libc::rlimit { rlim_cur: 0, rlim_max: 0 };
    // SAFETY: `limit` has room for the answer.
    unsafe { libc::getrlimit(number as _, &mut limit) };
    limit
}

fn is_same(one: &libc::rlimit, other: &libc::rlimit) -> bool {
    one.rlim_cur == other.rlim_cur && one.rlim_max == other.rlim_max
}

/// Returns the earlier one.
fn set_umask(mask: libc::mode_t) -> libc::mode_t {
    // SAFETY: `umask` touches no memory.
    unsafe { libc::umask(mask) }
}

fn owner() -> (libc::uid_t, libc::gid_t) {
    // SAFETY: neither call touches memory.
    unsafe { (libc::geteuid(), libc::getegid()) }
}

/// Only those that a case can set: macOS adds one of its own at the first write.
fn stdout_flags() -> c_int {
    // SAFETY: this command of `fcntl` touches no memory.
    let flags = unsafe { libc::fcntl(1, libc::F_GETFL) };
    flags & (libc::O_NONBLOCK | libc::O_APPEND | libc::O_ASYNC)
}
