//! Runs ordinary code when this process crashes or is told to end.
//!
//! A signal handler may not lock or allocate, so ours write to a pipe, and a thread does the work.

use std::ffi::{c_int, c_void};
use std::io::{self, Read, Write};
use std::os::fd::IntoRawFd;
use std::sync::OnceLock;
use std::sync::atomic::{AtomicBool, AtomicI32, AtomicU32, Ordering};
use std::thread::{self, JoinHandle};
use std::time::Duration;
use std::{mem, process, ptr};

use super::threads;
use crate::protocol::worker::ThreadId;

/// Not `SIGTERM`: a test may handle that, and libraries that do so call the earlier handler too.
const CRASHES: [c_int; 6] = [libc::SIGABRT, libc::SIGSEGV, libc::SIGBUS, libc::SIGILL, libc::SIGFPE, TRAP];
/// What ARM raises where x86 raises `SIGILL`, for code that must not be reached.
const TRAP: c_int = libc::SIGTRAP;
const TERMINATIONS: [c_int; 4] = [libc::SIGTERM, libc::SIGINT, libc::SIGHUP, libc::SIGQUIT];

/// The process whose thread reads the pipe, or 0. A forked child has the handlers, but not the thread.
static LISTENING: AtomicU32 = AtomicU32::new(0);
/// It is never closed, so a late handler cannot write to another file of the same number.
static PIPE: AtomicI32 = AtomicI32::new(-1);
static HANDLED: AtomicBool = AtomicBool::new(false);
/// For each of `CRASHES`. Rust's own handler is the one that recognises a stack overflow.
static EARLIER: OnceLock<[libc::sigaction; CRASHES.len()]> = OnceLock::new();

/// The thread that works for the handlers. A process has at most one, and joins it, for valgrind's sake.
struct Helper(Option<JoinHandle<()>>);

impl Helper {
    fn start(mut work: impl FnMut(u32) + Send + 'static) -> io::Result<Helper> {
        let (mut reader, writer) = io::pipe()?;
        let thread = thread::Builder::new().spawn(move || {
            let mut number = [0; 4];
            while reader.read_exact(&mut number).is_ok() && number != [0; 4] {
                work(u32::from_ne_bytes(number));
                HANDLED.store(true, Ordering::SeqCst);
            }
        })?;
        PIPE.store(writer.into_raw_fd(), Ordering::SeqCst);
        LISTENING.store(process::id(), Ordering::SeqCst);
        Ok(Helper(Some(thread)))
    }

    /// Whether the thread will get `number`. 0 ends it.
    fn wake(number: u32) -> bool {
        let (pipe, bytes) = (PIPE.load(Ordering::SeqCst), number.to_ne_bytes());
        // SAFETY: the pointer and length are those of `bytes`, and `write` is async-signal-safe. The pipe is
        // never closed, so this holds for a thread that crashes after the helper has gone.
        LISTENING.load(Ordering::SeqCst) == process::id()
            && unsafe { libc::write(pipe, bytes.as_ptr().cast(), 4) } == 4
    }
}

impl Drop for Helper {
    fn drop(&mut self) {
        let woken = Helper::wake(0);
        LISTENING.store(0, Ordering::SeqCst);
        if let Some(thread) = self.0.take().filter(|_| woken) {
            let _ = thread.join();
        }
    }
}

/// While it lives, a crash or a call of `exit` first waits, for up to two seconds, for a function.
pub(crate) struct CrashHandler {
    _helper: Helper,
}

impl CrashHandler {
    /// `before_death` is told which thread is ending the process.
    pub(crate) fn install(before_death: impl FnMut(ThreadId) + Send + 'static) -> io::Result<CrashHandler> {
        let helper = Helper::start(before_death)?;
        // SAFETY: all zeros is a valid `sigaction`, both pointers outlive the call, and the handler has the
        // signature that `SA_SIGINFO` asks for.
        let earlier = CRASHES.map(|signal| unsafe {
            let (mut ours, mut earlier): (libc::sigaction, libc::sigaction) = (mem::zeroed(), mem::zeroed());
            ours.sa_sigaction = on_crash as *const () as libc::sighandler_t;
            ours.sa_flags = libc::SA_SIGINFO | libc::SA_ONSTACK;
            libc::sigaction(signal, &ours, &mut earlier);
            earlier
        });
        let _ = EARLIER.set(earlier);
        at_exit(wait_for_helper);
        Ok(CrashHandler { _helper: helper })
    }
}

/// Has a call of `exit` run `handler`.
pub(crate) fn at_exit(handler: extern "C" fn()) {
    // SAFETY: the function lasts as long as the process, and cannot unwind.
    unsafe { libc::atexit(handler) };
}

/// Prints `message` and ends the process, also from within `exit`.
pub(crate) fn fail_at_once(message: &str, status: u8) -> ! {
    let _ = io::stderr().write_all(message.as_bytes());
    // SAFETY: `_exit` runs no further code.
    unsafe { libc::_exit(status.into()) }
}

extern "C" fn wait_for_helper() {
    if Helper::wake(threads::current()) {
        for _ in 0..2000 {
            if HANDLED.swap(false, Ordering::SeqCst) {
                return;
            }
            // Not `poll`, which without descriptors returns at once on some versions of macOS.
            thread::sleep(Duration::from_millis(1));
        }
    }
}

extern "C" fn on_crash(signal: c_int, info: *mut libc::siginfo_t, context: *mut c_void) {
    wait_for_helper();
    let earlier = EARLIER.get().zip(CRASHES.iter().position(|crash| *crash == signal));
    if let Some(earlier) = earlier.map(|(all, place)| &all[place])
        && earlier.sa_flags & libc::SA_SIGINFO != 0
        && earlier.sa_sigaction > libc::SIG_IGN
    {
        // SAFETY: it was installed as a handler of this signal, with the signature that its flags say, and
        // gets the arguments that the system gave us. `signal` is async-signal-safe.
        unsafe {
            let earlier: extern "C" fn(c_int, *mut libc::siginfo_t, *mut c_void) =
                mem::transmute(earlier.sa_sigaction);
            // It aborts at a stack overflow, and there is no room on this stack for a second handler.
            libc::signal(libc::SIGABRT, libc::SIG_DFL);
            earlier(signal, info, context);
        }
    }
    die_of(signal);
}

/// While it lives, Ctrl-C, `SIGTERM` and their like first run a function, and then end the process as usual.
pub(crate) struct TerminationHandler {
    _helper: Helper,
}

impl TerminationHandler {
    pub(crate) fn install(mut before_death: impl FnMut() + Send + 'static) -> io::Result<TerminationHandler> {
        let helper = Helper::start(move |signal| {
            before_death();
            die_of(signal as c_int);
            // The first process of a container does not die of a signal.
            // SAFETY: `_exit` runs no further code.
            unsafe { libc::_exit(128 + signal as c_int) }
        })?;
        for signal in TERMINATIONS {
            // SAFETY: all zeros is a valid `sigaction`, the pointers outlive the calls, and the handler has
            // the signature that goes without `SA_SIGINFO`.
            unsafe {
                let mut action: libc::sigaction = mem::zeroed();
                // `nohup`, or the program's own `main`, may have chosen otherwise.
                if libc::sigaction(signal, ptr::null(), &mut action) == 0
                    && action.sa_sigaction == libc::SIG_DFL
                {
                    action.sa_sigaction = on_termination as *const () as libc::sighandler_t;
                    action.sa_flags = libc::SA_RESTART;
                    libc::sigaction(signal, &action, ptr::null_mut());
                }
            }
        }
        Ok(TerminationHandler { _helper: helper })
    }
}

extern "C" fn on_termination(signal: c_int) {
    if !Helper::wake(signal as u32) {
        die_of(signal);
    }
}

/// In a handler of that signal, it takes effect when the handler returns.
fn die_of(signal: c_int) {
    // SAFETY: both calls are async-signal-safe, and touch no memory.
    unsafe {
        libc::signal(signal, libc::SIG_DFL);
        libc::raise(signal);
    }
}
