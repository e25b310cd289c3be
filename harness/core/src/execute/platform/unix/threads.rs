//! Finds the threads that cases leave running. Without `/proc` it finds none.

use std::fs::{self, File};
use std::mem::MaybeUninit;
use std::os::fd::AsRawFd;

use super::procfs::Stat;
use crate::protocol::worker::ThreadId;

const TASKS: &str = "/proc/self/task";

/// The calling thread's, or else a number that no list holds. It is safe in a signal handler.
pub(super) fn current() -> ThreadId {
    #[cfg(target_os = "linux")]
    // SAFETY: this system call takes no argument, and touches no memory.
    return unsafe { libc::syscall(libc::SYS_gettid) } as ThreadId;
    #[cfg(not(target_os = "linux"))]
    return ThreadId::MAX;
}

pub(crate) struct ThreadList {
    folder: Option<File>,
    /// Those that were there before any case.
    original: Vec<ThreadId>,
    /// The others, when last listed, in order of their numbers.
    added: Vec<ThreadId>,
    /// The folder's number of links while it holds only the original threads, if that number counts threads.
    links: Option<u64>,
}

impl ThreadList {
    pub(crate) fn new() -> ThreadList {
        let (folder, original) = (File::open(TASKS).ok(), all().unwrap_or_default());
        let links = folder.as_ref().and_then(links).filter(|links| *links == original.len() as u64 + 2);
        ThreadList { folder, original, added: Vec::new(), links }
    }

    /// The threads that have started since this list was made and still run, if they are not those of last
    /// time. While there are none, this takes one system call.
    pub(crate) fn changed(&mut self) -> Option<&[ThreadId]> {
        let folder = self.folder.as_ref()?;
        if self.added.is_empty() && self.links.is_some() && links(folder) == self.links {
            return None;
        }
        let mut now = all()?;
        now.retain(|thread| {
            self.added.binary_search(thread).is_ok()
                || (!self.original.contains(thread) && is_running(*thread))
        });
        now.sort_unstable();
        (now != self.added).then(|| {
            self.added = now;
            &*self.added
        })
    }
}

fn all() -> Option<Vec<ThreadId>> {
    let entries = fs::read_dir(TASKS).ok()?.flatten();
    Some(entries.filter_map(|entry| entry.file_name().to_str()?.parse().ok()).collect())
}

/// A thread is still listed for a moment after it has been joined.
fn is_running(thread: ThreadId) -> bool {
    Stat::read(&format!("{TASKS}/{thread}")).is_some_and(|stat| !stat.is_exiting)
}

fn links(folder: &File) -> Option<u64> {
    let mut status = MaybeUninit::<libc::stat>::uninit();
    // SAFETY: `status` has room for the answer, and is read only once the call has filled it in.
    unsafe {
        if libc::fstat(folder.as_raw_fd(), status.as_mut_ptr()) != 0 {
            return None;
        }
        Some(status.assume_init_ref().st_nlink as _)
    }
}
