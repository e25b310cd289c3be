//! Finds and ends the processes that descend from this one.

use std::mem::MaybeUninit;
use std::{process, ptr};

use super::processes::parents;

/// The processes that a run starts, daemons included.
#[derive(Clone)]
pub(crate) struct Descendants {
    /// The children that a script left this process before it became the test binary, such as a `tee`.
    spared: Vec<u32>,
}

impl Descendants {
    /// Those that start from now on.
    pub(crate) fn from_now() -> Descendants {
        let processes = if has_children() { parents() } else { Vec::new() };
        let children = processes.into_iter().filter(|(_, parent)| *parent == process::id());
        Descendants { spared: children.map(|(child, _)| child).collect() }
    }

    /// Has those whose parent ends become this process's children, so that [`kill`](Self::kill) finds them.
    /// Only Linux can.
    pub(crate) fn adopt_orphans(&self) {
        #[cfg(target_os = "linux")]
        // SAFETY: this option takes a number, and touches no memory.
        unsafe {
            libc::prctl(libc::PR_SET_CHILD_SUBREAPER, 1 as libc::c_ulong, 0_usize, 0_usize, 0_usize)
        };
    }

    /// Waits for the adopted orphans that have ended, which would otherwise still look alive to a test.
    pub(crate) fn reap_orphans(&self, is_worker: impl Fn(u32) -> bool) {
        while let Some(ended) = ended_child().filter(|ended| *ended != 0 && !is_worker(*ended)) {
            // SAFETY: a null status is allowed.
            unsafe { libc::waitpid(ended as libc::pid_t, ptr::null_mut(), libc::WNOHANG) };
        }
    }

    /// Reaches those too that left their process group.
    pub(crate) fn kill(&self) {
        let mut killed = Vec::new();
        // One of them may fork between the listing and its death.
        for _ in 0..100 {
            let before = killed.len();
            let (mut others, mut pending) =
                (if has_children() { parents() } else { return }, vec![process::id()]);
            while let Some(parent) = pending.pop() {
                let is_child = |(id, of): &mut (u32, u32)| *of == parent && !self.spared.contains(id);
                for (child, _) in others.extract_if(.., is_child) {
                    pending.push(child);
                    // SAFETY: `kill` touches no memory.
                    let kill = || unsafe { libc::kill(child as libc::pid_t, libc::SIGKILL) };
                    if !killed.contains(&child) && kill() == 0 {
                        killed.push(child);
                    }
                }
            }
            if killed.len() == before {
                return;
            }
        }
    }
}

/// Whether this process has a child, running or not yet waited for.
pub(crate) fn has_children() -> bool {
    ended_child().is_some()
}

/// `None` if there is no child, and 0 if none has ended.
fn ended_child() -> Option<u32> {
    let mut info = MaybeUninit::<libc::siginfo_t>::zeroed();
    // SAFETY: `info` has room for the answer, and all zeros is a valid one, which names no process.
    // `WNOWAIT` leaves the child to its owner.
    unsafe {
        if libc::waitid(libc::P_ALL, 0, info.as_mut_ptr(), libc::WEXITED | libc::WNOHANG | libc::WNOWAIT) != 0
        {
            return None;
        }
        Some(info.assume_init_ref().si_pid() as u32)
    }
}

/// Ends a worker with all that it started. `tidy` runs once its descendants are dead.
pub(crate) fn kill_own_tree(tidy: impl FnOnce()) -> ! {
    Descendants { spared: Vec::new() }.kill();
    tidy();
    // SAFETY: `kill` touches no memory. 0 means our process group, which the parent made for this worker.
    unsafe { libc::kill(0, libc::SIGKILL) };
    process::abort()
}

/// For a worker that no longer listens to its parent, and may yet hang in an `atexit` handler.
pub(crate) fn die_with_parent() {
    #[cfg(target_os = "linux")]
    // SAFETY: this option takes a number, and touches no memory.
    unsafe {
        libc::prctl(libc::PR_SET_PDEATHSIG, libc::SIGKILL as libc::c_ulong, 0_usize, 0_usize, 0_usize)
    };
}
