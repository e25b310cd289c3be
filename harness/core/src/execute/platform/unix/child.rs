//! Starts a worker process, and connects it with its parent.

use std::ffi::c_int;
use std::fs::File;
use std::io::{self, Read, Write};
use std::os::fd::{AsFd, AsRawFd, FromRawFd, OwnedFd, RawFd};
use std::os::unix::net::UnixStream;
use std::os::unix::process::{CommandExt, ExitStatusExt};
use std::process::{self, Command, ExitStatus, Stdio};
use std::time::Duration;
use std::{env, net};

use super::{environment, stdio};
use crate::execute::platform::types::{Readiness, WORKER_VARIABLE, Wiring};

/// The parent's end. The process leads a group, which holds all that it starts.
pub(crate) struct Child {
    process: process::Child,
    socket: UnixStream,
    /// The pipe or, without capture, the socket again. `None` once it has closed.
    replies: Option<File>,
    wiring: Wiring,
}

impl Child {
    pub(crate) fn spawn(mut command: Command, key: &str, wiring: Wiring) -> io::Result<Child> {
        let (socket, theirs) = UnixStream::pair()?;
        widen(&socket);
        let theirs = OwnedFd::from(theirs);
        let number = if wiring.indirect {
            // A runner such as `sudo` passes on only the standard descriptors.
            command.stdin(theirs.try_clone()?);
            0
        } else {
            // Code that runs before the harness, such as a C constructor, must find stdin empty too.
            command.stdin(Stdio::null()).arg0(env::args_os().next().unwrap_or_default());
            // SAFETY: `fcntl` touches no memory. It lets the child inherit a descriptor that we own.
            unsafe { libc::fcntl(theirs.as_raw_fd(), libc::F_SETFD, 0) };
            theirs.as_raw_fd()
        };
        command.env(WORKER_VARIABLE, format!("{key}:{number}")).process_group(0);
        let replies: OwnedFd = if wiring.capture {
            let (ours, theirs) = io::pipe()?;
            command.stderr(theirs.try_clone()?).stdout(theirs);
            ours.into()
        } else {
            socket.try_clone()?.into()
        };
        Ok(Child { process: command.spawn()?, socket, replies: Some(replies.into()), wiring })
    }

    pub(crate) fn id(&self) -> u32 {
        self.process.id()
    }

    /// A worker that has died cannot be written to, which the next wait shows.
    pub(crate) fn send(&mut self, orders: &[u8]) {
        let _ = self.socket.write_all(orders);
    }

    /// Reads once, and returns how many bytes came. It blocks unless the child is readable.
    pub(crate) fn read(&mut self, buffer: &mut [u8]) -> usize {
        let count = match self.replies.as_mut().map_or(Ok(0), |replies| replies.read(buffer)) {
            Err(error) if error.kind() == io::ErrorKind::Interrupted => return 0,
            count => count.unwrap_or(0),
        };
        if count == 0 {
            self.replies = None;
        }
        count
    }

    /// [`Readiness::gone`] is quicker, but misses a worker whose forked child holds the socket.
    pub(crate) fn has_exited(&mut self) -> bool {
        !matches!(self.process.try_wait(), Ok(None))
    }

    /// Kills the worker and all that it started.
    pub(crate) fn kill(&self) {
        // SAFETY: `killpg` touches no memory.
        unsafe { libc::killpg(self.id() as libc::pid_t, libc::SIGKILL) };
    }

    pub(crate) fn wait(&mut self) -> io::Result<ExitStatus> {
        self.process.wait()
    }

    /// The replies, and a descriptor that becomes readable only at the worker's death. The pipe cannot
    /// show that, since the worker's children may hold it open. A runner may outlive the socket.
    fn descriptors(&self) -> [RawFd; 2] {
        let replies = self.replies.as_ref().map_or(-1, File::as_raw_fd);
        let shows_death = !self.wiring.indirect && (self.wiring.capture || replies < 0);
        [replies, if shows_death { self.socket.as_raw_fd() } else { -1 }]
    }
}

/// A batch of orders must fit in the socket, which on macOS holds only 8 kB at first.
fn widen(socket: &UnixStream) {
    let (bytes, length): (c_int, _) = (256 << 10, size_of::<c_int>() as libc::socklen_t);
    // SAFETY: the pointer and length are those of `bytes`, which the call only reads.
    unsafe {
        libc::setsockopt(
            socket.as_raw_fd(),
            libc::SOL_SOCKET,
            libc::SO_SNDBUF,
            (&raw const bytes).cast(),
            length,
        )
    };
}

/// Waits until one of the children can be read or has gone.
pub(crate) fn wait_for_any<'a>(
    children: impl Iterator<Item = &'a Child>,
    timeout: Duration,
) -> Vec<Readiness> {
    // `poll` passes over a negative descriptor.
    let mut polled: Vec<libc::pollfd> = children
        .flat_map(Child::descriptors)
        .map(|fd| libc::pollfd { fd, events: libc::POLLIN, revents: 0 })
        .collect();
    // SAFETY: the pointer and length are those of one live vector.
    unsafe { libc::poll(polled.as_mut_ptr(), polled.len() as libc::nfds_t, timeout.as_millis() as c_int) };
    polled
        .chunks(2)
        .map(|two| Readiness { readable: two[0].revents != 0, gone: two[1].revents != 0 })
        .collect()
}

/// How a process ended, in words.
pub(crate) fn describe(status: ExitStatus) -> String {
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

/// The worker's end.
pub(crate) struct Parent {
    pub(crate) key: String,
    pub(crate) channel: Channel,
}

/// It stays open until the process ends, which is how the parent sees that end.
#[derive(Clone, Copy)]
pub(crate) struct Channel(&'static UnixStream);

impl Parent {
    /// `None` unless this process is a worker.
    pub(crate) fn connect() -> Option<io::Result<Parent>> {
        let value = env::var(WORKER_VARIABLE).ok()?;
        // Without the variable, a copy that a test spawns is no worker.
        environment::remove(WORKER_VARIABLE);
        let (key, number) = value.split_once(':').unwrap_or((&value, "0"));
        Some(take_socket(number.parse().unwrap_or(-1)).map(|socket| Parent {
            key: key.to_owned(),
            channel: Channel(crate::support::sync::forever(socket)),
        }))
    }
}

fn take_socket(number: RawFd) -> io::Result<UnixStream> {
    // SAFETY: `fcntl` touches no memory, and refuses a number that is not open.
    let copy = unsafe { libc::fcntl(number, libc::F_DUPFD_CLOEXEC, 3) };
    if copy < 0 {
        return Err(io::Error::last_os_error());
    }
    // SAFETY: the descriptor is open, and so new that nothing else owns it.
    let socket = unsafe { UnixStream::from_raw_fd(copy) };
    socket.local_addr()?;
    if number == 0 {
        stdio::empty_stdin();
    } else {
        // SAFETY: this is the socket that the parent left open for us, which no Rust value owns. No case
        // has run yet.
        unsafe { libc::close(number) };
    }
    Ok(socket)
}

impl Channel {
    pub(crate) fn orders(self) -> impl Read {
        self.0
    }

    /// Where replies go: see [`Wiring::capture`].
    pub(crate) fn replies(self, capture: bool) -> io::Result<File> {
        let copy = if capture {
            io::stdout().as_fd().try_clone_to_owned()
        } else {
            self.0.as_fd().try_clone_to_owned()
        };
        copy.map(File::from)
    }

    /// Gives the reader of orders an end-of-file, and returns whether it could.
    pub(crate) fn stop_orders(self) -> bool {
        self.0.shutdown(net::Shutdown::Read).is_ok()
    }
}
