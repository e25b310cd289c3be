//! Job objects. A job holds a process and all that it starts, and no process can leave one.

use std::os::windows::io::{AsRawHandle, OwnedHandle};
use std::{io, process, ptr};

use windows_sys::Win32::Foundation::HANDLE;
use windows_sys::Win32::System::JobObjects::{
    AssignProcessToJobObject, CreateJobObjectW, IsProcessInJob, JOB_OBJECT_LIMIT_DIE_ON_UNHANDLED_EXCEPTION,
    JOB_OBJECT_LIMIT_KILL_ON_JOB_CLOSE, JOBOBJECT_EXTENDED_LIMIT_INFORMATION, JobObjectBasicProcessIdList,
    JobObjectExtendedLimitInformation, QueryInformationJobObject, SetInformationJobObject,
    TerminateJobObject,
};
use windows_sys::Win32::System::Threading::{
    GetCurrentProcess, PROCESS_SYNCHRONIZE, PROCESS_TERMINATE, TerminateProcess,
};

use super::handle::{check, ends_within, open_process, own};

/// The exit status of a process that we kill: Unix shells give the same for `SIGKILL`.
pub(super) const KILLED: u32 = 137;
/// How many processes one look at a job finds.
const LISTED: usize = 256;

pub(super) struct Job(pub(super) OwnedHandle);

impl Job {
    pub(super) fn new() -> io::Result<Job> {
        // SAFETY: both pointers may be null, and the call returns a new handle.
        unsafe { own(CreateJobObjectW(ptr::null(), ptr::null())) }.map(Job)
    }

    /// Its processes die once no process has a handle of it, and show no dialog when they crash.
    pub(super) fn fatal() -> io::Result<Job> {
        let (job, mut limits) = (Job::new()?, JOBOBJECT_EXTENDED_LIMIT_INFORMATION::default());
        limits.BasicLimitInformation.LimitFlags =
            JOB_OBJECT_LIMIT_KILL_ON_JOB_CLOSE | JOB_OBJECT_LIMIT_DIE_ON_UNHANDLED_EXCEPTION;
        let (class, size) = (JobObjectExtendedLimitInformation, size_of_val(&limits) as u32);
        // SAFETY: the pointer and size are those of the struct that goes with the class.
        check(unsafe { SetInformationJobObject(job.raw(), class, (&raw const limits).cast(), size) })?;
        Ok(job)
    }

    pub(super) fn raw(&self) -> HANDLE {
        self.0.as_raw_handle()
    }

    pub(super) fn add(&self, process: &impl AsRawHandle) -> io::Result<()> {
        self.add_raw(process.as_raw_handle())
    }

    pub(super) fn join(&self) -> io::Result<()> {
        // SAFETY: the call only returns a constant.
        self.add_raw(unsafe { GetCurrentProcess() })
    }

    fn add_raw(&self, process: HANDLE) -> io::Result<()> {
        // SAFETY: the call touches no memory.
        let added = check(unsafe { AssignProcessToJobObject(self.raw(), process) });
        if added.is_err() && self.holds(process) { Ok(()) } else { added }
    }

    fn holds(&self, process: HANDLE) -> bool {
        let mut holds = 0;
        // SAFETY: `holds` has room for the answer.
        unsafe { IsProcessInJob(process, self.raw(), &mut holds) };
        holds != 0
    }

    pub(super) fn kill(&self) {
        // SAFETY: the call touches no memory.
        unsafe { TerminateJobObject(self.raw(), KILLED) };
    }

    /// The ids of its processes, except this one.
    pub(super) fn others(&self) -> Vec<u32> {
        /// `JOBOBJECT_BASIC_PROCESS_ID_LIST`, with a longer list.
        #[repr(C)]
        struct List {
            assigned: u32,
            listed: u32,
            ids: [usize; LISTED],
        }
        let mut list = List { assigned: 0, listed: 0, ids: [0; LISTED] };
        let (class, size) = (JobObjectBasicProcessIdList, size_of::<List>() as u32);
        // SAFETY: the pointer and size are those of `list`. If there are more, the call lists those that fit.
        unsafe {
            QueryInformationJobObject(self.raw(), class, (&raw mut list).cast(), size, ptr::null_mut())
        };
        list.ids
            .iter()
            .take(list.listed as usize)
            .map(|id| *id as u32)
            .filter(|id| *id != process::id())
            .collect()
    }

    /// Its processes that have not ended, except this one and those `spared`.
    pub(super) fn running(&self, spared: &[u32]) -> Vec<OwnedHandle> {
        let access = PROCESS_TERMINATE | PROCESS_SYNCHRONIZE;
        let ids = self.others().into_iter().filter(|id| !spared.contains(id));
        let opened: Vec<_> = ids.filter_map(|id| Some((id, open_process(id, access).ok()?))).collect();
        // An id may have passed to a stranger before it was opened, but cannot since.
        let still = if opened.is_empty() { Vec::new() } else { self.others() };
        let ours = opened.into_iter().filter(|(id, process)| still.contains(id) && !ends_within(process, 0));
        ours.map(|(_, process)| process).collect()
    }

    /// Kills its processes, except this one, and waits until they have let go of their files.
    pub(super) fn kill_others(&self) {
        // One of them may start another between the listing and its death.
        for _ in 0..100 {
            let others = self.running(&[]);
            for process in &others {
                // SAFETY: the call touches no memory.
                unsafe { TerminateProcess(process.as_raw_handle(), KILLED) };
            }
            if others.is_empty() || !others.iter().all(|process| ends_within(process, 2000)) {
                return;
            }
        }
    }
}
