//! Finds and ends the processes that descend from this one.
//!
//! Each worker is in a job that kills its processes when its last handle closes. The parent has one handle and
//! the worker another, so a worker whose parent is killed can still tidy up, and takes the job with it.

use std::sync::{Arc, Mutex};

use super::ending::terminate;
use super::job::{Job, KILLED};
use crate::support::sync::lock;

/// In a worker: its job, and the other processes that were in that at first, such as a target runner.
static OWN: Mutex<Option<(Job, Vec<u32>)>> = Mutex::new(None);

/// The processes that a run starts, daemons included.
#[derive(Clone)]
pub(crate) struct Descendants(Option<Arc<Job>>);

impl Descendants {
    /// Those that start from now on.
    pub(crate) fn from_now() -> Descendants {
        Descendants(Job::new().ok().filter(|job| job.join().is_ok()).map(Arc::new))
    }

    /// A process stays in its job when its parent ends.
    pub(crate) fn adopt_orphans(&self) {}

    /// A process that has ended needs no one to wait for it.
    pub(crate) fn reap_orphans(&self, _is_worker: impl Fn(u32) -> bool) {}

    pub(crate) fn kill(&self) {
        self.0.iter().for_each(|job| job.kill_others());
    }
}

pub(super) fn keep_own(job: Job) {
    let earlier = job.others();
    *lock(&OWN) = Some((job, earlier));
}

/// Whether a process that this worker started, or one of theirs, is running.
pub(crate) fn has_children() -> bool {
    lock(&OWN).as_ref().is_some_and(|(job, earlier)| !job.running(earlier).is_empty())
}

/// Ends a worker with all that it started. `tidy` runs once its descendants are dead.
pub(crate) fn kill_own_tree(tidy: impl FnOnce()) -> ! {
    lock(&OWN).iter().for_each(|(job, _)| job.kill_others());
    tidy();
    terminate(KILLED)
}

/// For a worker that no longer listens to its parent, and may yet hang on its way out.
pub(crate) fn die_with_parent() {
    lock(&OWN).take();
}
