//! Starts a worker process, and connects it with its parent.
//!
//! Orders go down a pipe that the worker inherits. It copies its job and the pipe of replies out of the parent,
//! which works through a target runner too.

use std::fs::File;
use std::io::{self, Read, Write};
use std::os::windows::io::{AsHandle, AsRawHandle, FromRawHandle, OwnedHandle};
use std::os::windows::process::CommandExt;
use std::process::{self, Command, ExitStatus, Stdio};
use std::time::Duration;
use std::{env, ptr};

use windows_sys::Win32::Foundation::{
    self, DUPLICATE_SAME_ACCESS, DuplicateHandle, HANDLE, HANDLE_FLAG_INHERIT, SetHandleInformation,
};
use windows_sys::Win32::System::Pipes::CreatePipe;
use windows_sys::Win32::System::Threading::{
    CREATE_NEW_PROCESS_GROUP, GetCurrentProcess, PROCESS_DUP_HANDLE, WaitForMultipleObjects,
};

use super::handle::{check, ends_within, open_process, own};
use super::job::Job;
use super::{pipe, stdio, tree};
use crate::execute::platform::types::{Readiness, WORKER_VARIABLE, Wiring};
use crate::support::sync::forever;

/// A batch of orders must fit in their pipe.
const ORDERS_CAPACITY: u32 = 256 << 10;
/// The most handles that one call can wait for.
const MOST_WAITED: usize = 64;

/// The parent's end.
pub(crate) struct Child {
    process: process::Child,
    /// Holds the process and all that it starts.
    job: Job,
    orders: File,
    replies: pipe::Reader,
    /// For the worker to copy. So the pipe never ends, and only the process shows that it has gone.
    _replies_writer: File,
}

impl Child {
    pub(crate) fn spawn(mut command: Command, key: &str, wiring: Wiring) -> io::Result<Child> {
        let (job, (replies, writer), (theirs, orders)) = (Job::fatal()?, pipe::open(key)?, orders_pipe()?);
        let inherited = if wiring.indirect {
            // A runner may pass on only the standard handles.
            command.stdin(theirs.try_clone()?);
            ptr::null_mut()
        } else {
            // Code that runs before the harness, such as a C constructor, must find stdin empty too.
            command.stdin(Stdio::null());
            // SAFETY: the call touches no memory. It lets the child inherit a handle that we own.
            check(unsafe {
                SetHandleInformation(theirs.as_raw_handle(), HANDLE_FLAG_INHERIT, HANDLE_FLAG_INHERIT)
            })?;
            theirs.as_raw_handle()
        };
        if wiring.capture {
            command.stdout(writer.try_clone()?).stderr(writer.try_clone()?);
        }
        let [job_number, replies_number, orders_number] =
            [job.raw(), writer.as_raw_handle(), inherited].map(HANDLE::addr);
        command.env(
            WORKER_VARIABLE,
            format!("{key}:{}:{job_number}:{replies_number}:{orders_number}", process::id()),
        );
        // In a group of its own it does not get Ctrl-C, which is for the parent to handle.
        let mut process = command.creation_flags(CREATE_NEW_PROCESS_GROUP).spawn()?;
        // It runs already, but joins the job by itself before it runs a case.
        if let Err(error) = job.add(&process)
            && !ends_within(&process, 100)
        {
            let _ = process.kill();
            return Err(error);
        }
        Ok(Child { process, job, orders, replies, _replies_writer: writer })
    }

    pub(crate) fn id(&self) -> u32 {
        self.process.id()
    }

    /// A worker that has died cannot be written to, which the next wait shows.
    pub(crate) fn send(&mut self, orders: &[u8]) {
        let _ = self.orders.write_all(orders);
    }

    /// Reads once, and returns how many bytes came. It blocks unless the child is readable.
    pub(crate) fn read(&mut self, buffer: &mut [u8]) -> usize {
        self.replies.read(buffer)
    }

    pub(crate) fn has_exited(&mut self) -> bool {
        ends_within(&self.process, 0)
    }

    /// Kills the worker and all that it started.
    pub(crate) fn kill(&self) {
        // A process that is still dying holds its files, which could then not be removed.
        self.job.kill_others();
        self.job.kill();
    }

    pub(crate) fn wait(&mut self) -> io::Result<ExitStatus> {
        self.process.wait()
    }

    fn readiness(&self) -> Readiness {
        Readiness { gone: ends_within(&self.process, 0), readable: self.replies.has_bytes() }
    }
}

fn orders_pipe() -> io::Result<(OwnedHandle, File)> {
    let (mut reader, mut writer) = (ptr::null_mut(), ptr::null_mut());
    // SAFETY: both have room for a handle. If the call succeeds, those are new and nothing else owns them.
    unsafe {
        check(CreatePipe(&mut reader, &mut writer, ptr::null(), ORDERS_CAPACITY))?;
        Ok((OwnedHandle::from_raw_handle(reader), File::from_raw_handle(writer)))
    }
}

/// Waits until one of the children can be read or has gone.
pub(crate) fn wait_for_any<'a>(
    children: impl Iterator<Item = &'a Child>,
    timeout: Duration,
) -> Vec<Readiness> {
    let children: Vec<&Child> = children.collect();
    let look = || children.iter().map(|child| child.readiness()).collect::<Vec<_>>();
    let found = look();
    if timeout.is_zero() || found.iter().any(|child| child.readable || child.gone) {
        return found;
    }
    let handles: Vec<HANDLE> =
        children.iter().flat_map(|child| [child.replies.watch(), child.process.as_raw_handle()]).collect();
    // Those that do not fit are looked at often.
    let milliseconds = if handles.len() > MOST_WAITED { 1 } else { timeout.as_millis() as u32 };
    // SAFETY: `handles` has at least that many, and the children keep them open.
    unsafe {
        WaitForMultipleObjects(handles.len().min(MOST_WAITED) as u32, handles.as_ptr(), 0, milliseconds)
    };
    look()
}

/// How a process ended, in words.
pub(crate) fn describe(status: ExitStatus) -> String {
    let code = status.code().unwrap_or_default();
    let name = match code {
        // Despite its name, this is the status of every `abort` in Rust.
        Foundation::STATUS_STACK_BUFFER_OVERRUN => {
            return format!("aborted ({code:#010X}: STATUS_STACK_BUFFER_OVERRUN)");
        }
        Foundation::STATUS_FATAL_APP_EXIT => return format!("aborted ({code:#010X}: STATUS_FATAL_APP_EXIT)"),
        Foundation::STATUS_STACK_OVERFLOW => return format!("aborted ({code:#010X}: STATUS_STACK_OVERFLOW)"),
        Foundation::STATUS_ACCESS_VIOLATION => "STATUS_ACCESS_VIOLATION: invalid memory reference",
        Foundation::STATUS_IN_PAGE_ERROR => "STATUS_IN_PAGE_ERROR: invalid memory reference",
        Foundation::STATUS_ILLEGAL_INSTRUCTION => "STATUS_ILLEGAL_INSTRUCTION",
        Foundation::STATUS_INTEGER_DIVIDE_BY_ZERO => "STATUS_INTEGER_DIVIDE_BY_ZERO",
        Foundation::STATUS_INTEGER_OVERFLOW => "STATUS_INTEGER_OVERFLOW",
        Foundation::STATUS_HEAP_CORRUPTION => "STATUS_HEAP_CORRUPTION",
        Foundation::STATUS_NO_MEMORY => "STATUS_NO_MEMORY",
        Foundation::STATUS_BREAKPOINT => "STATUS_BREAKPOINT",
        Foundation::STATUS_CONTROL_C_EXIT => "STATUS_CONTROL_C_EXIT",
        Foundation::STATUS_DLL_NOT_FOUND => "STATUS_DLL_NOT_FOUND",
        Foundation::STATUS_DLL_INIT_FAILED => "STATUS_DLL_INIT_FAILED",
        Foundation::STATUS_ENTRYPOINT_NOT_FOUND => "STATUS_ENTRYPOINT_NOT_FOUND",
        -0xffff.. => return format!("exited with status {code}"),
        _ => return format!("crashed with status {code:#010X}"),
    };
    format!("crashed with status {code:#010X} ({name})")
}

/// The worker's end.
pub(crate) struct Parent {
    pub(crate) key: String,
    pub(crate) channel: Channel,
}

#[derive(Clone, Copy)]
pub(crate) struct Channel {
    orders: &'static File,
    replies: &'static File,
}

impl Parent {
    /// `None` unless this process is a worker.
    pub(crate) fn connect() -> Option<io::Result<Parent>> {
        let value = env::var(WORKER_VARIABLE).ok()?;
        // Without the variable, a copy that a test spawns is no worker.
        // SAFETY: Windows locks its environment.
        unsafe { env::remove_var(WORKER_VARIABLE) };
        Some(Parent::read(&value))
    }

    fn read(value: &str) -> io::Result<Parent> {
        let (key, numbers) = value.split_once(':').unwrap_or_default();
        let numbers: Vec<usize> = numbers.split(':').map_while(|number| number.parse().ok()).collect();
        let [parent, job, replies, orders] = numbers[..] else {
            return Err(io::ErrorKind::InvalidInput.into());
        };
        let parent = open_process(parent as u32, PROCESS_DUP_HANDLE)?;
        let (job, replies) =
            (Job(copy(parent.as_raw_handle(), job)?), copy(parent.as_raw_handle(), replies)?);
        job.join()?;
        tree::keep_own(job);
        let orders = take_orders(orders)?;
        let [orders, replies] = [orders, replies].map(|pipe| forever(File::from(pipe)));
        Ok(Parent { key: key.to_owned(), channel: Channel { orders, replies } })
    }
}

/// A handle of our own for what `process` knows by `number`. Children do not inherit it.
fn copy(process: HANDLE, number: usize) -> io::Result<OwnedHandle> {
    let (theirs, mut ours) = (ptr::without_provenance_mut(number), ptr::null_mut());
    // SAFETY: the call refuses a number that is not open, and otherwise puts a new handle in `ours`.
    unsafe {
        check(DuplicateHandle(process, theirs, GetCurrentProcess(), &mut ours, 0, 0, DUPLICATE_SAME_ACCESS))?;
        own(ours)
    }
}

/// 0 stands for stdin.
fn take_orders(number: usize) -> io::Result<OwnedHandle> {
    if number == 0 {
        return io::stdin().as_handle().try_clone_to_owned().inspect(|_| stdio::empty_stdin());
    }
    let handle = ptr::without_provenance_mut(number);
    // SAFETY: the first call refuses a number that is not open. It is then the pipe that the parent left open for
    // us, which no Rust value owns.
    unsafe { check(SetHandleInformation(handle, HANDLE_FLAG_INHERIT, 0)).and_then(|()| own(handle)) }
}

impl Channel {
    pub(crate) fn orders(self) -> impl Read {
        self.orders
    }

    /// With capture, it is the same pipe as stdout.
    pub(crate) fn replies(self, _capture: bool) -> io::Result<File> {
        self.replies.try_clone()
    }

    /// The reader of orders cannot be given an end-of-file. It ends with the process.
    pub(crate) fn stop_orders(self) -> bool {
        false
    }
}
