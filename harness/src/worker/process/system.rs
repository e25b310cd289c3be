//! The few system calls that the standard library lacks.

use std::ffi::c_int;
use std::io::{self, Write};
use std::os::fd::{AsFd, AsRawFd, OwnedFd, RawFd};
use std::os::unix::process::ExitStatusExt;
use std::process::ExitStatus;
use std::time::Duration;

/// Makes the standard descriptor `standard` another name for `file`.
pub(super) fn point(standard: RawFd, file: &impl AsRawFd) {
    // SAFETY: no Rust value owns a standard descriptor, and `dup2` leaves it open.
    unsafe { libc::dup2(file.as_raw_fd(), standard) };
}

/// Makes an open folder the working one, which spares the look-up of its path.
pub(super) fn enter(folder: &impl AsRawFd) {
    // SAFETY: `fchdir` touches no memory.
    unsafe { libc::fchdir(folder.as_raw_fd()) };
}

/// Writes out what Rust and C have buffered.
pub(super) fn flush() {
    let _ = io::stdout().flush();
    // SAFETY: a null stream means all streams.
    unsafe { libc::fflush(std::ptr::null_mut()) };
}

/// While it lives, what this process prints to stdout goes to stderr.
pub(crate) struct Redirect(Option<OwnedFd>);

impl Redirect {
    pub(crate) fn stdout_to_stderr() -> Redirect {
        flush();
        let saved = io::stdout().as_fd().try_clone_to_owned().ok();
        saved.iter().for_each(|_| point(1, &io::stderr()));
        Redirect(saved)
    }

    /// The real stdout.
    pub(crate) fn stdout(&self) -> Option<std::fs::File> {
        Some(self.0.as_ref()?.try_clone().ok()?.into())
    }
}

impl Drop for Redirect {
    fn drop(&mut self) {
        flush();
        self.0.iter().for_each(|saved| point(1, saved));
    }
}

/// Waits until one of these can be read or has closed, and says which. A negative descriptor is passed over.
pub(super) fn poll(files: &[RawFd], timeout: Duration) -> Vec<bool> {
    let mut polled: Vec<libc::pollfd> =
        files.iter().map(|&fd| libc::pollfd { fd, events: libc::POLLIN, revents: 0 }).collect();
    // SAFETY: the pointer and length are those of one live vector.
    unsafe { libc::poll(polled.as_mut_ptr(), polled.len() as libc::nfds_t, timeout.as_millis() as c_int) };
    polled.iter().map(|file| file.revents != 0).collect()
}

fn kill(process: u32) {
    // SAFETY: `kill` touches no memory.
    unsafe { libc::kill(process as libc::pid_t, libc::SIGKILL) };
}

/// Kills the process group that `leader` started.
pub(super) fn kill_group(leader: u32) {
    // SAFETY: `killpg` touches no memory.
    unsafe { libc::killpg(leader as libc::pid_t, libc::SIGKILL) };
}

/// Whether this process has a child, running or not yet waited for.
pub(super) fn has_children() -> bool {
    let mut info = std::mem::MaybeUninit::<libc::siginfo_t>::zeroed();
    // SAFETY: `info` has room for the answer, and `WNOWAIT` leaves every child to its owner.
    unsafe {
        libc::waitid(libc::P_ALL, 0, info.as_mut_ptr(), libc::WEXITED | libc::WNOHANG | libc::WNOWAIT) == 0
    }
}

/// Has the orphans of workers become this process's children, so that [`kill_descendants`] finds them.
pub(super) fn adopt_orphans() {
    #[cfg(target_os = "linux")]
    // SAFETY: this option takes a number, and touches no memory.
    unsafe {
        libc::prctl(libc::PR_SET_CHILD_SUBREAPER, 1 as libc::c_ulong)
    };
}

/// Waits for the adopted orphans that have ended, which would otherwise still look alive to a test.
pub(super) fn reap_orphans(is_worker: impl Fn(u32) -> bool) {
    loop {
        let mut info = std::mem::MaybeUninit::<libc::siginfo_t>::zeroed();
        // SAFETY: `info` has room for the answer, and all zeros is a valid one, which names no process.
        let ended = unsafe {
            libc::waitid(libc::P_ALL, 0, info.as_mut_ptr(), libc::WEXITED | libc::WNOHANG | libc::WNOWAIT);
            info.assume_init().si_pid()
        };
        if ended == 0 || is_worker(ended as u32) {
            return;
        }
        // SAFETY: a null status is allowed.
        unsafe { libc::waitpid(ended, std::ptr::null_mut(), libc::WNOHANG) };
    }
}

/// Reaches those too that left their process group, where `/proc` lists processes.
pub(super) fn kill_descendants() {
    if !has_children() {
        return;
    }
    let processes = std::fs::read_dir("/proc").into_iter().flatten().flatten().filter_map(|entry| {
        let process: u32 = entry.file_name().to_str()?.parse().ok()?;
        let stat = std::fs::read(entry.path().join("stat")).ok()?;
        let parent: u32 =
            String::from_utf8_lossy(&stat).rsplit_once(')')?.1.split_whitespace().nth(1)?.parse().ok()?;
        Some((process, parent))
    });
    let (mut processes, mut family): (Vec<_>, _) = (processes.collect(), vec![std::process::id()]);
    while let Some(elder) = family.pop() {
        for (child, _) in processes.extract_if(.., |(_, parent)| *parent == elder) {
            kill(child);
            family.push(child);
        }
    }
}

/// How a process ended, in words.
pub(super) fn describe(status: ExitStatus) -> String {
    let Some(signal) = status.signal() else {
        return format!("exited with status {}", status.code().unwrap_or_default());
    };
    let name = match signal {
        libc::SIGABRT => return "aborted (SIGABRT)".to_owned(),
        libc::SIGSEGV => "SIGSEGV: invalid memory reference",
        libc::SIGBUS => "SIGBUS: invalid memory reference",
        libc::SIGILL => "SIGILL: illegal instruction",
        libc::SIGFPE => "SIGFPE: arithmetic error",
        libc::SIGKILL => "SIGKILL, as when memory runs out",
        libc::SIGTERM => "SIGTERM",
        libc::SIGINT => "SIGINT",
        libc::SIGHUP => "SIGHUP",
        libc::SIGPIPE => "SIGPIPE",
        libc::SIGTRAP => "SIGTRAP",
        _ => return format!("was killed by signal {signal}"),
    };
    format!("was killed by signal {signal} ({name})")
}
